#pragma once

#include <vector>

#include "geometry/span.hpp"

namespace seamwave::geometry {

/// The periodic quintic spline through three or more points, no two neighbours equal, with chord length as
/// its parameter: one piece from each point to the next. It has four continuous derivatives and sixth order.
std::vector<Span> periodic_spline(const std::vector<Point>& points);

}  // namespace seamwave::geometry
