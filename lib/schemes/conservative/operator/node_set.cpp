#include "schemes/conservative/operator/node_set.hpp"

#include <algorithm>
#include <bit>

namespace seamwave::schemes::conservative {

NodeSet::NodeSet(const grid::Lattice& lattice, const std::vector<grid::Node>& nodes)
    : lattice_(lattice), domain_(lattice.updated(Component::z)) {
  std::vector<grid::Node> images;
  images.reserve(nodes.size());
  for (const grid::Node& node : nodes) {
    if (const grid::Node image = image_of(node); domain_.contains(image)) images.push_back(image);
  }
  if (!images.empty()) {
    const auto [left, right] = std::ranges::minmax(images, {}, &grid::Node::i);
    const auto [bottom, top] = std::ranges::minmax(images, {}, &grid::Node::j);
    bounds_ = {left.i, right.i + 1, bottom.j, top.j + 1};
  }
  words_in_row_ = (bounds_.i_end - bounds_.i_begin + word - 1) / word;
  words_.resize(static_cast<std::size_t>(words_in_row_) * (bounds_.j_end - bounds_.j_begin));
  for (const grid::Node& image : images) words_[word_of(image)] |= bit_of(image);

  counts_.reserve(words_.size());
  for (int j = bounds_.j_begin; j < bounds_.j_end; ++j) {
    row_starts_.push_back(size());
    for (int first = bounds_.i_begin; first < bounds_.i_end; first += word) {
      counts_.push_back(size());
      for (std::uint64_t bits = words_[word_of({first, j})]; bits != 0; bits &= bits - 1)
        nodes_.push_back({first + std::countr_zero(bits), j});
    }
  }
  row_starts_.push_back(size());
}

grid::Node NodeSet::image_of(grid::Node node) const {
  return domain_.contains(node) ? node : lattice_.fold(Component::z, node).node;
}

int NodeSet::find(grid::Node node) const {
  const grid::Node image = image_of(node);
  if (!bounds_.contains(image)) return absent;
  const std::uint64_t bits = words_[word_of(image)];
  const std::uint64_t bit = bit_of(image);
  return (bits & bit) == 0 ? absent : counts_[word_of(image)] + std::popcount(bits & (bit - 1));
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
