#pragma once

#include <functional>
#include <vector>

#include "geometry/span.hpp"

namespace seamwave::geometry {

/// Polynomial pieces that match position(t), t from 0 to 2 pi, to the rounding or noise in its values. A kink
/// falls between two pieces. Throws InputError if the curve is not finite, not closed or not piecewise
/// smooth.
std::vector<Span> fit_closed_curve(const std::function<Point(double)>& position);

}  // namespace seamwave::geometry
