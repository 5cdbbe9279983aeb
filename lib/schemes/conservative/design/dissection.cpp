#include "schemes/conservative/design/dissection.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr int smallest_halved = 12;

/// Some blocks, with the links among them as positions in `blocks`.
struct Graph {
  std::vector<int> blocks;
  std::vector<Holders> links;
};

/// Splits a graph by the label of each block, dropping the links between labels.
std::vector<Graph> split(const Graph& graph, const std::vector<int>& labels, int count) {
  std::vector<Graph> parts(count);
  std::vector<int> positions(labels.size());
  for (std::size_t k = 0; k < labels.size(); ++k) {
    positions[k] = static_cast<int>(parts[labels[k]].blocks.size());
    parts[labels[k]].blocks.push_back(graph.blocks[k]);
  }
  for (const auto& [a, b] : graph.links) {
    if (labels[a] == labels[b]) parts[labels[a]].links.push_back({positions[a], positions[b]});
  }
  return parts;
}

std::vector<Graph> connected_groups(const Graph& graph) {
  std::vector<int> roots(graph.blocks.size());
  std::iota(roots.begin(), roots.end(), 0);
  const auto root_of = [&](int k) {
    while (roots[k] != k) k = roots[k] = roots[roots[k]];
    return k;
  };
  for (const auto& [a, b] : graph.links) {
    const int first = root_of(a);
    const int second = root_of(b);
    roots[std::max(first, second)] = std::min(first, second);
  }
  std::vector<int> labels(roots.size());
  int count = 0;
  for (int k = 0; k < static_cast<int>(roots.size()); ++k)
    labels[k] = root_of(k) == k ? count++ : labels[root_of(k)];
  return split(graph, labels, count);
}

/// The side, 0 or 1, of each block for the best cut near the middle.
std::vector<int> best_cut(const Graph& graph, std::span<const Block> blocks) {
  const int size = static_cast<int>(graph.blocks.size());
  constexpr int directions = 4;
  std::vector<int> best_ranks;
  int best_place = 0;
  double best_cost = std::numeric_limits<double>::infinity();
  std::vector<std::pair<double, int>> order(size);
  std::vector<int> ranks(size);
  std::vector<int> changes(size + 1);
  for (int direction = 0; direction < directions; ++direction) {
    const double angle = std::numbers::pi * (direction + 1e-3) / directions;
    const Point along{std::cos(angle), std::sin(angle)};
    for (int k = 0; k < size; ++k) order[k] = {geometry::dot(along, blocks[graph.blocks[k]].position), k};
    std::ranges::sort(order);
    for (int rank = 0; rank < size; ++rank) ranks[order[rank].second] = rank;
    std::ranges::fill(changes, 0);
    for (const auto& [a, b] : graph.links) {
      ++changes[std::min(ranks[a], ranks[b]) + 1];
      --changes[std::max(ranks[a], ranks[b]) + 1];
    }
    bool is_better = false;
    for (int place = 1, severed = 0; place <= size - size / 3; ++place) {
      severed += changes[place];
      const double cost = (severed + 1.0) / place / (size - place);
      if (place < size / 3 || cost >= best_cost) continue;
      best_cost = cost;
      best_place = place;
      is_better = true;
    }
    if (is_better) best_ranks = ranks;
  }
  for (int& rank : best_ranks) rank = rank < best_place ? 0 : 1;
  return best_ranks;
}

std::unique_ptr<Dissection> halve(Graph graph, std::span<const Block> blocks,
                                  const schedule::Workers& workers) {
  auto part = std::make_unique<Dissection>();
  part->size = static_cast<int>(graph.blocks.size());
  if (part->size < smallest_halved) {
    part->blocks = std::move(graph.blocks);
    return part;
  }
  std::vector<Graph> halves = split(graph, best_cut(graph, blocks), 2);
  graph = {};
  for_both_halves(*part, workers,
                  [&](std::size_t k) { part->halves[k] = halve(std::move(halves[k]), blocks, workers); });
  return part;
}

}  // namespace

void for_both_halves(const Dissection& part, const schedule::Workers& workers,
                     const std::function<void(std::size_t)>& body) {
  constexpr int worth_a_task = 64;
  if (part.size >= worth_a_task) return workers.for_each(2, body);
  body(0);
  body(1);
}

std::vector<std::unique_ptr<Dissection>> dissect(std::span<const Block> blocks,
                                                 std::span<const Holders> holders,
                                                 const schedule::Workers& workers) {
  Graph whole{std::vector<int>(blocks.size()), {}};
  std::iota(whole.blocks.begin(), whole.blocks.end(), 0);
  std::ranges::copy_if(holders, std::back_inserter(whole.links),
                       [](const Holders& h) { return h[0] != h[1]; });
  std::vector<Graph> groups = connected_groups(whole);
  std::vector<std::unique_ptr<Dissection>> parts(groups.size());
  workers.for_each(groups.size(),
                   [&](std::size_t k) { parts[k] = halve(std::move(groups[k]), blocks, workers); });
  return parts;
}

}  // namespace seamwave::schemes::conservative
