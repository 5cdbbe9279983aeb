// What `run` and `converge` do, with a hold on their state.
#pragma once

#include <functional>

#include "schemes/archive.hpp"
#include "schemes/revision.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::simulation {

using schemes::Archive;
using VisitState = std::function<void(const Archive&)>;

struct Control {
  /// Called before the first step and then between steps, with the share of the work that is done. During the
  /// call, `state` gives all that the run needs to continue from there. It may throw to end the run.
  std::function<void(double share, const VisitState& state)> pause;
  const Archive* stored = nullptr;  ///< what an earlier `state` gave, to continue from
  bool final_fields = true;
};

/// That of the stored run, if there is one.
schemes::Revision revision_for(const Control& control);

/// It only reports progress. The options must outlive it.
Control control_for(const RunOptions& options);

Results controlled_run(const Scene& scene, const Control& control);
Convergence controlled_convergence(const Scene& scene, const Control& control, int grids);

}  // namespace seamwave::simulation
