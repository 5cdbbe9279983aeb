#include "geometry/roots.hpp"

namespace seamwave::geometry {

std::vector<double> Polynomial::extrema() const {
  Polynomial slope{.degree = degree - 1};
  double variation = 0;
  for (int k = 1; k <= degree; ++k) {
    slope.terms[k - 1] = k * terms[k];
    if (k > 1) variation += std::abs(slope.terms[k - 1]);
  }
  if (std::abs(slope.terms[0]) >= variation) return {};

  // The slope is monotone between its own extrema, so it has at most one root between each two.
  std::vector<double> ends = slope.extrema();
  ends.push_back(1);
  std::vector<double> roots;
  double low = 0;
  double at_low = slope.terms[0];
  for (const double high : ends) {
    const double at_high = slope(high).value;
    if ((at_low < 0) != (at_high < 0)) roots.push_back(root_between(slope, low, high, at_low, at_high));
    low = high;
    at_low = at_high;
  }
  return roots;
}

}  // namespace seamwave::geometry
