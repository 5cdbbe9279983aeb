#include "schedule/time_skew.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace seamwave::schedule {

namespace {

/// Where the rows are few, tiles are worth a pass as shallow as this.
constexpr int shallowest_pass = 4;
/// In nodes. A pass over a cheaper tile would take little longer than handing it to another thread.
constexpr double cheapest_tile = 8000;
/// A thread takes more than one tile only if each costs this much. The others can then relieve it when it is
/// held up, but each wedge brings its rows into cache once more.
constexpr double ample_tile = 25000;
constexpr int most_tiles_a_thread = 8;
/// Neighbouring rows of one step read mostly the same rows, which are then in the nearest caches.
constexpr int rows_together = 8;

/// The wedges at the two ends of a tile must stay out of each other's reach, and out of a slab.
int least_height(const SkewedRows& rows, int steps, bool has_slab) {
  return std::max(2 * rows.reach * (steps + 1), has_slab ? rows.slab + rows.reach * steps : 0);
}

std::vector<grid::Tile> make_tiles(const SkewedRows& rows, int threads) {
  std::vector<double> cost_until(rows.costs.size());
  std::partial_sum(rows.costs.begin(), rows.costs.end(), cost_until.begin());
  const double cost = cost_until.back();
  const int inner = least_height(rows, shallowest_pass, false);
  const int outer = least_height(rows, shallowest_pass, true);
  const int height = rows.all.end - rows.all.begin;
  if (threads == 1 || height < 2 * outer) return {rows.all};

  // Two tiles for each thread are worth half the depth.
  const int depth = height / least_height(rows, TimeSkew::deepest_pass, true) >= 2 * threads
                        ? TimeSkew::deepest_pass
                        : TimeSkew::deepest_pass / 2;
  const int deep_tiles = height / least_height(rows, depth, true);
  const int each = std::clamp(static_cast<int>(std::min<double>(cost / ample_tile, deep_tiles)) / threads, 1,
                              most_tiles_a_thread);
  const int count =
      std::min({each * threads, 2 + (height - 2 * outer) / inner, static_cast<int>(cost / cheapest_tile)});
  // The lowest tile limits the depth of every pass, so none is lower than it need be.
  const bool is_deep = count <= deep_tiles;
  const int least = is_deep ? least_height(rows, depth, false) : inner;
  const int least_outer = is_deep ? least_height(rows, depth, true) : outer;
  std::vector<grid::Tile> tiles;
  int begin = rows.all.begin;
  for (int k = 1; k < count; ++k) {
    const auto even =
        static_cast<int>(std::ranges::lower_bound(cost_until, cost * k / count) - cost_until.begin()) + 1;
    const int end = std::clamp(rows.all.begin + even, begin + (k == 1 ? least_outer : least),
                               rows.all.end - least_outer - (count - 1 - k) * least);
    tiles.push_back({begin, end});
    begin = end;
  }
  tiles.push_back({begin, rows.all.end});
  return tiles;
}

}  // namespace

TimeSkew::TimeSkew(SkewedRows rows, const Workers& workers)
    : rows_(std::move(rows)), graph_(workers, make_tasks(make_tiles(rows_, workers.count()))) {}

std::vector<Task> TimeSkew::make_tasks(const std::vector<grid::Tile>& tiles) {
  const int count = static_cast<int>(tiles.size());
  most_steps_ = deepest_pass;
  // One thread waits while the other fills a lone wedge, so that is kept to about a sixth of a tile.
  if (count == 2 && !rows_.is_periodic)
    most_steps_ =
        std::clamp((rows_.all.end - rows_.all.begin) / (12 * rows_.reach), shallowest_pass, deepest_pass);
  // Resources 2 k and 2 k + 1 are the two ends of tile k.
  std::vector<Task> tasks;
  for (int k = 0; k < count; ++k) {
    const grid::Tile tile = tiles[k];
    while ((count > 1 || rows_.is_periodic) && most_steps_ > 1 &&
           tile.end - tile.begin < least_height(rows_, most_steps_, k == 0 || k + 1 == count)) {
      --most_steps_;
    }
    tasks.push_back({"sweep", [this, tile] { sweep_tile(tile); }, {}, {2 * k, 2 * k + 1}});
    if (k > 0)
      tasks.push_back({"join", [this, tile] { fill_wedge(tile.begin, tile.begin); }, {}, {2 * k - 1, 2 * k}});
  }
  if (rows_.is_periodic)
    tasks.push_back({"join", [this] { fill_wedge(rows_.all.end, rows_.all.begin); }, {}, {0, 2 * count - 1}});
  return tasks;
}

void TimeSkew::sweep_tile(grid::Tile tile) const {
  const auto [bottom, top] = rows_.all;
  const int low_slope = tile.begin > bottom || rows_.is_periodic ? rows_.reach : 0;
  const int high_slope = tile.end < top || rows_.is_periodic ? rows_.reach : 0;
  const auto last_of = [&](int step) { return tile.end - step * high_slope; };
  // The first row that has not taken each step.
  std::array<int, deepest_pass> fronts{};
  for (int step = 0; step < steps_; ++step) fronts[step] = tile.begin + step * low_slope;

  for (int lead = tile.begin + rows_together; fronts[steps_ - 1] < last_of(steps_ - 1);
       lead += rows_together) {
    int limit = lead;
    for (int step = 0; step < steps_; ++step) {
      int end = std::min(limit, last_of(step));
      if (end < bottom + rows_.slab) end = bottom;
      if (end < top) end = std::min(end, top - rows_.slab);
      if (end > fronts[step]) rows_.advance({std::exchange(fronts[step], end), end}, step);
      limit = fronts[step] == last_of(step) ? top : fronts[step] - rows_.reach;
    }
  }
}

void TimeSkew::fill_wedge(int low_edge, int high_edge) const {
  for (int step = 1; step < steps_; ++step) {
    const int depth = step * rows_.reach;
    rows_.advance({low_edge - depth, low_edge}, step);
    rows_.advance({high_edge, high_edge + depth}, step);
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
