#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "seamwave/monitors.hpp"
#include "seamwave/problem.hpp"
#include "seamwave/results.hpp"
#include "seamwave/settings.hpp"

namespace seamwave {

/// When a run ends: at `time`, or when the fields have decayed, whichever of those given comes first.
struct Stop {
  std::optional<double> time;
  /// Once the sources have ended and the energy is below this share of its peak.
  std::optional<double> decay;
};

/// All that a scene file describes.
struct Scene {
  Problem problem;
  std::vector<Monitor> monitors;
  Stop stop;
  Settings settings;
};

struct RunOptions {
  /// Called now and then with the share of the work that is done, from 0 to 1. It may throw to end the run.
  std::function<void(double)> progress;
  bool final_fields = true;  ///< whether to fill Results::final_fields
};

/// Looks a scene over without running it or allocating its fields. Throws InputError for a bad scene.
Forecast check(const Scene& scene);

/// Throws InputError for a bad scene, and RunError if the run fails. The warnings include those of `check`.
Results run(const Scene& scene, const RunOptions& options = {});

/// Runs a scene on `grids` grids, 3 to 6: its own, and each next one about 1.5 times as fine. It also runs
/// the coarsest for longer, with thicker absorbing layers, and with a wider margin inside them. The error
/// bars cover all four causes, and name the largest.
Convergence converge(const Scene& scene, const RunOptions& options = {}, int grids = 3);

}  // namespace seamwave
