#include "schemes/conservative/operator/node_set.hpp"

#include <algorithm>

namespace seamwave::schemes::conservative {

NodeSet::NodeSet(const grid::Lattice& lattice, const std::vector<grid::Node>& nodes)
    : lattice_(lattice), domain_(lattice.updated(Component::z)) {
  std::vector<std::vector<int>> rows(lattice.y().cells);
  for (const grid::Node& node : nodes) {
    if (const grid::Node image = image_of(node); domain_.contains(image)) rows[image.j].push_back(image.i);
  }
  for (std::vector<int>& columns : rows) {
    const int j = static_cast<int>(row_starts_.size());
    row_starts_.push_back(size());
    std::ranges::sort(columns);
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    for (const int i : columns) nodes_.push_back({i, j});
  }
  row_starts_.push_back(size());
}

grid::Node NodeSet::image_of(grid::Node node) const {
  return domain_.contains(node) ? node : lattice_.fold(Component::z, node).node;
}

int NodeSet::find(grid::Node node) const {
  const grid::Node image = image_of(node);
  if (!domain_.contains(image)) return absent;
  const auto end = nodes_.begin() + row_starts_[image.j + 1];
  const auto found =
      std::ranges::lower_bound(nodes_.begin() + row_starts_[image.j], end, image.i, {}, &grid::Node::i);
  return found != end && found->i == image.i ? static_cast<int>(found - nodes_.begin()) : absent;
}

std::array<int, kernels::band_points> NodeSet::find_around(grid::Node node) const {
  std::array<int, kernels::band_points> numbers{};
  int last = absent;
  for (int point = 0; point < kernels::band_points; ++point) {
    const grid::Node wanted{node.i + kernels::band_offsets[point].i, node.j + kernels::band_offsets[point].j};
    last = numbers[point] = find_after(last, wanted);
  }
  return numbers;
}

}  // namespace seamwave::schemes::conservative
