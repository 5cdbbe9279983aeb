#pragma once

#include <string_view>
#include <vector>

#include "geometry/span.hpp"

namespace seamwave::geometry {

/// The closed polygon with each corner, convex or reflex, replaced by an arc of `radius` that touches both
/// its edges. Throws InputError if the two arcs on an edge would overlap. In that message `kind` names the
/// figure, and the vertices are measured from `origin`.
std::vector<Span> filleted(const std::vector<Point>& vertices, double radius, std::string_view kind,
                           Point origin = {});

/// The largest radius at which they do not overlap.
double largest_fillet(const std::vector<Point>& vertices);

}  // namespace seamwave::geometry
