#pragma once

#include <functional>
#include <optional>
#include <string>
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
  /// Called now and then with the share of the run that is done.
  std::function<void(double)> progress;
};

/// Throws InputError for a bad scene, and RunError if the run fails.
Results run(const Scene& scene, const RunOptions& options = {});

}  // namespace seamwave
