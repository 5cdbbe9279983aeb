#pragma once

#include <optional>
#include <vector>

#include "geometry/smoothing.hpp"

namespace seamwave::geometry {

/// What a closed list of points shows of its own errors: that it was rounded, to decimal places, significant
/// digits or a grid such as pixels, or that it has random noise. There is none for points that are exact, or
/// so few or so far apart that they are the shape's definition rather than samples of it. No two neighbours
/// may be equal.
std::optional<Uncertainty> uncertainty_of(const std::vector<Point>& points);

}  // namespace seamwave::geometry
