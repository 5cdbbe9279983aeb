#pragma once

#include <array>
#include <vector>

#include "grid/lattice.hpp"

namespace seamwave::schemes::conservative {

/// Partitions of unity on the domain: each tile has a weight that is 1 in its middle and fades out over its
/// edges, and at any point the weights add up to 1.
class OverlappingTiles {
 public:
  /// Along one axis: a tile's weight at the middle between a node and each node up to `reach` away. The slow
  /// fade ends further out than the quick one.
  struct Fades {
    static constexpr int reach = 3;
    std::array<double, 2 * reach + 1> quick;
    std::array<double, 2 * reach + 1> slow;
  };

  explicit OverlappingTiles(const grid::Lattice& lattice);

  /// Those that have a weight in the Fades about a point.
  [[nodiscard]] std::vector<int> near(Point at) const;
  /// Along x and y; a weight is the product of the two. Beyond a wall it is that of the image.
  [[nodiscard]] std::array<Fades, 2> fades_about(int tile, Point at) const;

 private:
  struct Axis {
    explicit Axis(const grid::Axis& axis);
    /// How far a point is inside a tile's nearer edge. A wall that is not periodic is no edge.
    [[nodiscard]] double depth(int tile, double at) const;

    int cells;
    int count;
    bool is_periodic;
    std::vector<double> edges;
  };

  Axis x_;
  Axis y_;
};

}  // namespace seamwave::schemes::conservative
