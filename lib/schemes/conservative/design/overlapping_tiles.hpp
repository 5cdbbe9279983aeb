#pragma once

#include <vector>

#include "grid/lattice.hpp"

namespace seamwave::schemes::conservative {

/// Partitions of unity on the domain: each tile has a weight that is 1 in its middle and fades out over its
/// edges, and at any point the weights add up to 1.
class OverlappingTiles {
 public:
  /// A slow fade ends further out than a quick one.
  enum class Fade { quick, slow };

  explicit OverlappingTiles(const grid::Lattice& lattice);

  /// Those that have a weight anywhere within `reach` of a point, along both axes.
  [[nodiscard]] std::vector<int> near(Point at, double reach) const;
  /// Beyond a wall it is that of the image, if the point is within a few cells.
  [[nodiscard]] double weight(int tile, Point at, Fade fade) const;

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
