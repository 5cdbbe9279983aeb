#pragma once

#include <functional>
#include <vector>

#include "grid/tiles.hpp"
#include "schedule/task_graph.hpp"

namespace seamwave::schedule {

/// Takes several steps of a two-level scheme in one pass over memory.
///
/// Step s of a row reads step s - 1 of the rows within `reach`. So each tile takes its steps as a wavefront
/// while the rows are in cache, giving up `reach` rows at each end with each step. A "join" task then fills
/// the wedge between two tiles, and one more fills the wedges at the walls, which a periodic axis joins.
class TimeSkew {
 public:
  /// advance_row(j, s) takes row j through step s of the pass.
  TimeSkew(const grid::Lattice& lattice, grid::Tile rows, int reach,
           std::function<void(int, int)> advance_row, const Workers& workers);

  [[nodiscard]] int most_steps() const { return most_steps_; }
  void run(int steps);
  std::vector<TraceEvent> run_traced(int steps);

 private:
  [[nodiscard]] std::vector<Task> make_tasks(const std::vector<grid::Tile>& tiles);
  void sweep_tile(grid::Tile tile) const;
  /// The wedge below `low_edge`, and that above `high_edge`.
  void fill_wedge(int low_edge, int high_edge) const;

  int reach_;
  std::function<void(int, int)> advance_row_;
  int most_steps_ = 1;
  int steps_ = 0;
  TaskGraph graph_;
};

}  // namespace seamwave::schedule
