#pragma once

#include <vector>

#include "geometry/sections.hpp"

namespace seamwave::geometry {

/// The borders of one interface, in order.
struct Chain {
  std::vector<Border> borders;
  bool closed = false;
};

struct Network {
  std::vector<Chain> chains;
  std::vector<Point> junctions;
};

/// Joins sections wherever exactly two end. A chain runs the way of the earliest shape in it, and a closed
/// one starts where that shape's outline does, if that point shows.
Network join_sections(const std::vector<Section>& sections, const std::vector<int>& media);

}  // namespace seamwave::geometry
