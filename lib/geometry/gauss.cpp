#include "geometry/gauss.hpp"

#include <cmath>
#include <numbers>

namespace seamwave::geometry {

std::vector<GaussPoint> gauss_rule(int count, double low, double high) {
  const double half = (high - low) / 2;
  const auto degree = static_cast<unsigned>(count);
  std::vector<GaussPoint> rule;
  rule.reserve(degree);
  for (int k = 0; k < count; ++k) {
    // Newton's method on the Legendre polynomial, which reaches rounding from this guess in five steps.
    double root = -std::cos(std::numbers::pi * (k + 0.75) / (count + 0.5));
    double slope = 1;
    for (int iteration = 0; iteration < 6; ++iteration) {
      const double value = std::legendre(degree, root);
      slope = count * (root * value - std::legendre(degree - 1, root)) / (root * root - 1);
      root -= value / slope;
    }
    rule.push_back({low + half * (root + 1), 2 * half / ((1 - root * root) * slope * slope)});
  }
  return rule;
}

}  // namespace seamwave::geometry
