#pragma once

#include <span>
#include <vector>

#include "geometry/cover.hpp"
#include "geometry/interface_set.hpp"

namespace seamwave::geometry {

/// The links that a segment within the box may meet.
std::vector<int> links_to_cross(const Box& box, const InterfaceSet& interfaces);

/// See Arrangement::crossings.
std::vector<Crossing> find_crossings(Point a, Point b, std::span<const int> links,
                                     const InterfaceSet& interfaces, const Cover& cover,
                                     const std::vector<int>& media);

}  // namespace seamwave::geometry
