#include "schedule/time_skew.hpp"

#include <algorithm>

namespace seamwave::schedule {

namespace {

constexpr int deepest_pass = 8;

}  // namespace

TimeSkew::TimeSkew(const grid::Lattice& lattice, grid::Tile rows, int reach,
                   std::function<void(int, int)> advance_row, const Workers& workers)
    : reach_(reach),
      advance_row_(std::move(advance_row)),
      graph_(workers, make_tasks(grid::make_tiles(lattice, rows, 2 * reach * (deepest_pass + 2)))) {}

std::vector<Task> TimeSkew::make_tasks(const std::vector<grid::Tile>& tiles) {
  // The wedges at the two ends of a tile must stay out of each other's reach.
  most_steps_ = std::clamp((tiles[0].end - tiles[0].begin) / (2 * reach_) - 1, 1, deepest_pass);
  // Resources 2 k and 2 k + 1 are the two ends of tile k.
  std::vector<Task> tasks;
  const int count = static_cast<int>(tiles.size());
  for (int k = 0; k < count; ++k) {
    const grid::Tile tile = tiles[k];
    tasks.push_back({"sweep", [this, tile] { sweep_tile(tile); }, {}, {2 * k, 2 * k + 1}});
    if (k > 0)
      tasks.push_back({"join", [this, tile] { fill_wedge(tile.begin, tile.begin); }, {}, {2 * k - 1, 2 * k}});
  }
  tasks.push_back({"join",
                   [this, top = tiles.back().end, bottom = tiles[0].begin] { fill_wedge(top, bottom); },
                   {},
                   {0, 2 * count - 1}});
  return tasks;
}

void TimeSkew::sweep_tile(grid::Tile tile) const {
  // Neighbouring rows of one step read mostly the same rows, which are then in the nearest caches.
  constexpr int rows_together = 8;
  for (int first = tile.begin; first < tile.end; first += rows_together) {
    const int end = std::min(first + rows_together, tile.end);
    for (int step = 0; step < steps_; ++step) {
      for (int front = std::max(first, tile.begin + 2 * step * reach_); front < end; ++front)
        advance_row_(front - step * reach_, step);
    }
  }
}

void TimeSkew::fill_wedge(int low_edge, int high_edge) const {
  for (int step = 1; step < steps_; ++step) {
    for (int j = low_edge - step * reach_; j < low_edge; ++j) advance_row_(j, step);
    for (int j = high_edge; j < high_edge + step * reach_; ++j) advance_row_(j, step);
  }
}

void TimeSkew::run(int steps) {
  steps_ = steps;
  graph_.run();
}

std::vector<TraceEvent> TimeSkew::run_traced(int steps) {
  steps_ = steps;
  return graph_.run_traced();
}

}  // namespace seamwave::schedule
