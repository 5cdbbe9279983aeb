#pragma once

#include <vector>

#include "geometry/stretches.hpp"

namespace seamwave::geometry {

/// The borders of one seam, in order.
struct Chain {
  std::vector<Border> borders;
  bool closed = false;
};

struct Network {
  std::vector<Chain> chains;
  std::vector<Point> junctions;
};

/// Joins stretches wherever exactly two end. A chain runs the way of the earliest shape in it, and a closed
/// one starts where that shape's outline does, if that point shows.
Network join_stretches(const std::vector<Stretch>& stretches, const std::vector<int>& media);

}  // namespace seamwave::geometry
