#pragma once

#include <vector>

#include "seamwave/problem.hpp"

namespace seamwave::io {

Box box_of(const Domain& domain);

/// The shapes as polygons to draw, cut off just outside the domain, in the order in which they cover each
/// other.
struct Outlines {
  std::vector<std::vector<Point>> polygons;
  std::vector<std::size_t> shapes;  ///< that each polygon shows
  std::vector<Point> shifts;        ///< from the shape to the polygon, which may be a periodic image

  explicit Outlines(const Problem& problem);
};

}  // namespace seamwave::io
