// Roots of functions of one variable.
#pragma once

#include <array>
#include <cmath>
#include <vector>

namespace seamwave::geometry {

struct ValueAndSlope {
  double value;
  double slope;
};

/// A root of `function` between `low` and `high`, where it takes the values `at_low` and `at_high`, by
/// Newton's method kept inside the bracket. Without a change of sign, the end nearer to zero.
template <class Function>
double root_between(const Function& function, double low, double high, double at_low, double at_high) {
  if (at_low == 0 || at_high == 0 || (at_low < 0) == (at_high < 0)) {
    return std::abs(at_low) <= std::abs(at_high) ? low : high;
  }
  // The residual after a Newton step is of the order of the step's square.
  const double last_step = 1e-9 * (high - low);
  double x = low + (high - low) * (at_low / (at_low - at_high));
  // Bisection alone would reach rounding in 53 steps.
  for (int iteration = 0; iteration < 60; ++iteration) {
    const ValueAndSlope here = function(x);
    if (here.value == 0) break;
    ((here.value < 0) == (at_low < 0) ? low : high) = x;
    const double next = x - here.value / here.slope;
    const bool bracketed = next >= low && next <= high;
    if (bracketed && std::abs(next - x) <= last_step) return next;
    x = bracketed ? next : (low + high) / 2;
  }
  return x;
}

/// Reaches rounding on a thirty-second of an ellipse. In powers of u, a higher degree would lose more digits.
inline constexpr int max_degree = 12;

/// The sum of terms[k] u^k, for u from 0 to 1.
struct Polynomial {
  std::array<double, max_degree + 1> terms{};
  int degree = 0;

  ValueAndSlope operator()(double u) const {
    ValueAndSlope sum{terms[degree], 0};
    for (int k = degree - 1; k >= 0; --k) sum = {sum.value * u + terms[k], sum.slope * u + sum.value};
    return sum;
  }

  /// Where the slope changes sign, in increasing order.
  [[nodiscard]] std::vector<double> extrema() const;
};

}  // namespace seamwave::geometry
