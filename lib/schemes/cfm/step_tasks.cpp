#include "schemes/cfm/step_tasks.hpp"

#include <algorithm>
#include <set>

namespace seamwave::schemes::cfm {

namespace {

using RowList = std::vector<std::pair<Component, int>>;

class TaskList {
 public:
  explicit TaskList(const StepContext& context)
      : context_(context), is_listed_(context.closure.batches().size()) {}

  /// A task that advances these rows in order, after every batch that feeds them or reads their old values.
  void add_sweep(std::string_view kind, RowList rows) {
    std::set<schedule::Resource> reads;
    std::set<schedule::Resource> writes;
    std::set<int> batches;
    for (const auto& [component, j] : rows) {
      if (context_.lattice.y().fold(j, component == Component::x).index != j) continue;
      writes.insert(resource_of(component, j));
      if (context_.lattice.updated(component).contains({context_.lattice.updated(component).i_begin, j})) {
        for (const Arm& arm : arms_of(component, context_.radius))
          reads.insert(resource_of(arm.source, j + arm.dj));
      }
      const Closure::Row& sums = context_.closure.row(component, j);
      for (const auto* entries : {&sums.increments, &sums.values}) {
        for (const Closure::Entry& entry : *entries) batches.insert(context_.closure.batch_of(entry.slot));
      }
    }
    batches.erase(-1);
    reads.insert(batches.begin(), batches.end());
    for (int batch = 0; batch < static_cast<int>(is_listed_.size()); ++batch) {
      if (is_listed_[batch]) continue;
      const auto is_written = [&](const auto& row) {
        return writes.contains(resource_of(row.first, row.second));
      };
      if (batches.contains(batch) ||
          std::ranges::any_of(context_.closure.batches()[batch].rows_read, is_written)) {
        add_batch(batch);
      }
    }
    auto body = [context = context_, rows = std::move(rows)](int pass_step) {
      for (const auto& [component, j] : rows)
        context.updater.advance(component, j, context.fields, context.fields, pass_step);
    };
    tasks_.push_back({kind, std::move(body), {reads.begin(), reads.end()}, {writes.begin(), writes.end()}});
  }

  std::vector<schedule::StepTask> take() { return std::move(tasks_); }

 private:
  /// The batches are the first resources, and the rows follow. A ghost row counts as its image.
  [[nodiscard]] schedule::Resource resource_of(Component component, int j) const {
    const int row = context_.lattice.y().fold(j, component == Component::x).index + grid::Lattice::halo;
    return static_cast<int>(is_listed_.size()) + 3 * row + grid::number_of(component);
  }

  void add_batch(int batch) {
    is_listed_[batch] = true;
    auto body = [context = context_, batch](int pass_step) {
      context.closure.fill_batch(batch, context.fields, pass_step);
    };
    schedule::StepTask& task = tasks_.emplace_back(schedule::StepTask{"patches", body, {}, {batch}});
    for (const auto& [component, j] : context_.closure.batches()[batch].rows_read) {
      task.reads.push_back(resource_of(component, j));
    }
  }

  StepContext context_;
  std::vector<bool> is_listed_;
  std::vector<schedule::StepTask> tasks_;
};

}  // namespace

std::vector<schedule::StepTask> make_step_tasks(const StepContext& context,
                                                std::span<const grid::Tile> tiles) {
  // Row k of Ez reads, and is read by, the rows k - radius + 1 to k + radius of H.
  const int radius = context.radius;
  TaskList list(context);
  RowList at_walls;
  RowList at_join;
  for (const grid::Tile& tile : tiles) {
    RowList rows;
    for (int j = tile.begin; j < tile.end; ++j) {
      rows.insert(rows.end(), {{Component::x, j}, {Component::y, j}});
      if (j - radius >= tile.begin + radius) rows.emplace_back(Component::z, j - radius);
    }
    list.add_sweep("sweep", std::move(rows));

    const int low_end = std::min(tile.begin + radius, tile.end);
    const bool is_first = &tile == &tiles.front();
    for (int j = tile.begin; j < low_end; ++j) (is_first ? at_walls : at_join).emplace_back(Component::z, j);
    if (!is_first) list.add_sweep("join", std::exchange(at_join, {}));
    for (int j = std::max(low_end, tile.end - radius); j < tile.end; ++j)
      at_join.emplace_back(Component::z, j);
  }
  at_walls.insert(at_walls.end(), at_join.begin(), at_join.end());
  list.add_sweep("join", std::move(at_walls));
  std::vector<schedule::StepTask> tasks = list.take();
  // One tile is too little work to share, so its tasks all claim one resource.
  for (schedule::StepTask& task : tasks) {
    if (tiles.size() == 1) task.writes.push_back(0);
  }
  return tasks;
}

}  // namespace seamwave::schemes::cfm
