#pragma once

#include "seamwave/solver.hpp"
#include "verify/case.hpp"

namespace seamwave::testing {

/// Nested fourth-order central differences.
inline Fields differentiate(const FieldFunction& function, Site site, double time, Derivative derivative,
                            double step) {
  int& order = derivative.x > 0 ? derivative.x : derivative.y > 0 ? derivative.y : derivative.t;
  if (order == 0) return verify::evaluate(function, site, time);
  double& coordinate = derivative.x > 0 ? site.at.x : derivative.y > 0 ? site.at.y : time;
  const double middle = coordinate;
  --order;
  Fields sum;
  for (const int k : {-2, -1, 1, 2}) {
    coordinate = middle + k * step;
    const Fields value = differentiate(function, site, time, derivative, step);
    const double weight = (k * k == 1 ? 8.0 * k : -0.5 * k) / (12 * step);
    sum = {sum.x + weight * value.x, sum.y + weight * value.y, sum.z + weight * value.z};
  }
  return sum;
}

}  // namespace seamwave::testing
