#pragma once

#include <span>

#include "algebra/rows.hpp"

namespace seamwave::algebra {

/// Row k of the result, times any b, is row k of `functionals` times the x that minimizes
/// |A x - b|^2 + |D x|^2, where D is the diagonal `damping`.
///
/// It takes the normal equations, with a step of refinement if they lose digits. If they lose too many, it
/// takes LeastSquares, which is five times slower.
Rows damped_fit_weights(const Rows& matrix, std::span<const double> damping, const Rows& functionals);

}  // namespace seamwave::algebra
