// What `run` and `converge` do, with a hold on their state.
#pragma once

#include <functional>

#include "schemes/archive.hpp"
#include "schemes/revision.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::simulation {

using schemes::Archive;
using VisitState = std::function<void(const Archive&)>;

/// A run between two steps.
struct RunSoFar {
  const Solver& solver;
  /// What a monitor would give if the run ended now. Only for one of spectra, and of no frames.
  std::function<MonitorResult(std::size_t monitor)> result_of;
};

struct Control {
  /// Called before the first step and then between steps, with the share of the work that is done. During the
  /// call, `state` gives all that the run needs to continue from there. It may throw to end the run.
  std::function<void(double share, const VisitState& state)> pause;
  const Archive* stored = nullptr;  ///< what an earlier `state` gave, to continue from
  bool final_fields = true;
  /// For a run that is not stored, but belongs to a study that is.
  schemes::Revision revision = schemes::Revision::current;
  std::function<void(const RunSoFar&)> watch;  ///< if given, called before each pause
};

/// That of the stored run, if there is one, and otherwise the control's.
schemes::Revision revision_for(const Control& control);

/// It only reports progress. The options must outlive it.
Control control_for(const RunOptions& options);

Results controlled_run(const Scene& scene, const Control& control);
Convergence controlled_convergence(const Scene& scene, const Control& control, int grids);

}  // namespace seamwave::simulation
