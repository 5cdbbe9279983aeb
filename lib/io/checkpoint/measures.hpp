// A few numbers that tell one outline or function from another. They depend on the thing alone, not on how it
// is held, so they agree to rounding between machines and releases. Their definitions are a stored format.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "schemes/model.hpp"

namespace seamwave::io {

/// For x and for y: the least and the greatest value, and three line integrals of waves along the outline.
std::array<std::vector<double>, 2> measures_of(const Curve& outline);

/// Sums over the z nodes of one region, or of all.
std::vector<double> measures_of(const std::function<double(const Site&)>& function,
                                const schemes::Model& model, std::optional<int> region = {});

/// Sums over points of a segment.
std::vector<double> measures_of(const std::function<double(Point)>& function, Point from, Point to);

}  // namespace seamwave::io
