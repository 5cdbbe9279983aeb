#pragma once

#include <vector>

#include "geometry/span.hpp"

namespace seamwave::geometry {

/// The periodic quintic spline through three or more points, no two neighbours equal: one piece from each
/// point to the next. Its parameter is chord length, corrected once toward arc length. It has four continuous
/// derivatives, and sixth order however the points are spaced.
std::vector<Span> periodic_spline(const std::vector<Point>& points);

}  // namespace seamwave::geometry
