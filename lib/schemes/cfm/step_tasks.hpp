#pragma once

#include <span>
#include <vector>

#include "schedule/step_pipeline.hpp"
#include "schemes/cfm/row_updater.hpp"

namespace seamwave::schemes::cfm {

/// What the tasks of a step work on. All of it must outlive them.
struct StepContext {
  const grid::Lattice& lattice;
  const RowUpdater& updater;
  Closure& closure;
  grid::FieldStore& fields;
  int radius;
};

/// One step, after the signals are filled, as three kinds of task:
///   - "patches" fills a batch of slots from the old fields;
///   - "sweep" advances H on a tile and, a few rows behind while they are still in cache, Ez;
///   - "join" advances Ez where two tiles meet, once both have their new H.
std::vector<schedule::StepTask> make_step_tasks(const StepContext& context,
                                                std::span<const grid::Tile> tiles);

}  // namespace seamwave::schemes::cfm
