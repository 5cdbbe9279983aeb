#pragma once

#include <functional>
#include <vector>

#include "grid/tiles.hpp"
#include "schedule/task_graph.hpp"

namespace seamwave::schedule {

/// The rows of a two-level scheme, as its schedule sees them.
struct SkewedRows {
  grid::Tile all;
  int reach = 0;              ///< a step of a row reads the step before of the rows within this many
  bool is_periodic = false;   ///< so that the last rows are within reach of the first
  int slab = 0;               ///< so many rows at each end must take a step together; none if periodic
  std::vector<double> costs;  ///< the time of a step of each row, in nodes of the bulk
  /// advance(rows, s) takes some rows through step s of a pass.
  std::function<void(grid::Tile, int)> advance;
};

/// Takes several steps of a two-level scheme in one pass over memory.
///
/// Each tile takes its steps as a wavefront while the rows are in cache. Toward another tile it gives up
/// `reach` rows with each step, and a "join" task then fills the wedge between the two. The tiles are of
/// equal cost, and as many for each thread. One thread has one tile.
class TimeSkew {
 public:
  /// By then the memory takes a small part of a pass.
  static constexpr int deepest_pass = 16;

  TimeSkew(SkewedRows rows, const Workers& workers);

  [[nodiscard]] int most_steps() const { return most_steps_; }
  void run(int steps);
  std::vector<TraceEvent> run_traced(int steps);

 private:
  [[nodiscard]] std::vector<Task> make_tasks(const std::vector<grid::Tile>& tiles);
  void sweep_tile(grid::Tile tile) const;
  /// The wedge below `low_edge`, and that above `high_edge`.
  void fill_wedge(int low_edge, int high_edge) const;

  SkewedRows rows_;
  int most_steps_ = 1;
  int steps_ = 0;
  TaskGraph graph_;
};

}  // namespace seamwave::schedule
