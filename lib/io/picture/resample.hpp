#pragma once

#include <vector>

#include "seamwave/fields.hpp"

namespace seamwave::io {

/// The region of each point (xs[k], y), for increasing xs, by the even-odd rule.
std::vector<int> regions_along(const std::vector<double>& xs, double y,
                               const std::vector<std::vector<Point>>& outlines);

/// The field at the centres of width by height pixels that cover `view`, top row first; NaN where it has no
/// value. Bilinear, but from the pixel's own side of each outline, so that a jump stays sharp and on its
/// curve. Polygon k bounds region k + 1, and later ones cover earlier ones.
std::vector<double> resample(const Snapshot& field, const std::vector<std::vector<Point>>& outlines, Box view,
                             int width, int height);

}  // namespace seamwave::io
