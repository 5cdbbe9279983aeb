#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "grid/lattice.hpp"
#include "kernels/wave.hpp"

namespace seamwave::schemes::conservative {

/// Some z nodes of the domain, numbered row by row.
class NodeSet {
 public:
  static constexpr int absent = -1;

  /// The nodes may repeat and may lie beyond a wall, where they stand for their images.
  NodeSet(const grid::Lattice& lattice, const std::vector<grid::Node>& nodes);

  [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }
  [[nodiscard]] grid::Node operator[](int index) const { return nodes_[index]; }
  /// The number of a node, or of its image.
  [[nodiscard]] int find(grid::Node node) const;
  /// The same, and quicker if the node is the next after number `last`, which may be absent.
  [[nodiscard]] int find_after(int last, grid::Node node) const {
    const bool follows =
        last != absent && last + 1 < size() && nodes_[last + 1].i == node.i && nodes_[last + 1].j == node.j;
    return follows ? last + 1 : find(node);
  }
  /// find() for each of band_offsets about a node.
  [[nodiscard]] std::array<int, kernels::band_points> find_around(grid::Node node) const;
  /// The nodes of row j are first_in_row(j) to first_in_row(j + 1) - 1.
  [[nodiscard]] int first_in_row(int j) const {
    return row_starts_[std::clamp(j, bounds_.j_begin, bounds_.j_end) - bounds_.j_begin];
  }

 private:
  static constexpr int word = 64;
  [[nodiscard]] std::size_t word_of(grid::Node node) const {
    return static_cast<std::size_t>(node.j - bounds_.j_begin) * words_in_row_ +
           (node.i - bounds_.i_begin) / word;
  }
  [[nodiscard]] std::uint64_t bit_of(grid::Node node) const {
    return std::uint64_t{1} << static_cast<unsigned>(node.i - bounds_.i_begin) % word;
  }
  [[nodiscard]] grid::Node image_of(grid::Node node) const;

  grid::Lattice lattice_;
  grid::NodeRange domain_;
  std::vector<grid::Node> nodes_;
  std::vector<int> row_starts_;  // from the first row of `bounds_`, with one more entry at the end
  // A bit for each node of the box about the set, and how many bits are set before each word.
  grid::NodeRange bounds_;
  int words_in_row_ = 0;
  std::vector<std::uint64_t> words_;
  std::vector<int> counts_;
};

}  // namespace seamwave::schemes::conservative
