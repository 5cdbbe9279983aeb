#pragma once

#include <array>
#include <cmath>

namespace seamwave::schemes {

/// Interpolation at a place from the values at the nearest whole numbers, `first` and those after it.
template <int points>
struct LagrangeWeights {
  explicit LagrangeWeights(double place) : first(static_cast<int>(std::floor(place)) - points / 2 + 1) {
    for (int k = 0; k < points; ++k) {
      weights[k] = 1;
      for (int other = 0; other < points; ++other)
        weights[k] *= other == k ? 1 : (place - first - other) / (k - other);
    }
  }

  int first;
  std::array<double, points> weights{};
};

}  // namespace seamwave::schemes
