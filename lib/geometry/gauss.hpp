#pragma once

#include <vector>

namespace seamwave::geometry {

struct GaussPoint {
  double at;
  double weight;
};

/// The Gauss-Legendre rule on [low, high], exact to degree 2 count - 1.
std::vector<GaussPoint> gauss_rule(int count, double low, double high);

}  // namespace seamwave::geometry
