#pragma once

#include <vector>

#include "geometry/cover.hpp"
#include "geometry/seam_set.hpp"

namespace seamwave::geometry {

/// See Arrangement::crossings.
std::vector<Crossing> find_crossings(Point a, Point b, const SeamSet& seams, const Cover& cover,
                                     const std::vector<int>& media);

}  // namespace seamwave::geometry
