#pragma once

#include <functional>
#include <vector>

#include "geometry/span.hpp"

namespace seamwave::geometry {

/// How far each point of a list may lie from the shape that it was taken from.
struct Uncertainty {
  std::vector<double> tolerances;
  /// Whether the errors are independent, so that the mean of m of them is within a tolerance over sqrt(m).
  bool is_random = false;
};

/// Offers periodic quintic splines to `take`, until it returns true. Each passes within its tolerance of each
/// point, is everywhere about as smooth as that allows, and is the same wherever the list starts and
/// whichever way it runs. Those after the first hold apart any two sides that are nearer than their
/// tolerance, and so may have crossed. There is none if the tolerances are too fine for a fit by least
/// squares to reach. No two neighbours in the list may be equal.
void offer_smoothing_splines(const std::vector<Point>& points, const Uncertainty& uncertainty,
                             const std::function<bool(const std::vector<Span>&)>& take);

}  // namespace seamwave::geometry
