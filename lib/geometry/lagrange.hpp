#pragma once

#include <array>
#include <cmath>
#include <numeric>
#include <span>

namespace seamwave::geometry {

/// Fills in the weights on the values at `nodes` that give their interpolating polynomial at `at`.
inline void lagrange_weights(std::span<const double> nodes, double at, std::span<double> weights) {
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    weights[k] = 1;
    for (std::size_t other = 0; other < nodes.size(); ++other) {
      if (other != k) weights[k] *= (at - nodes[other]) / (nodes[k] - nodes[other]);
    }
  }
}

/// Interpolation at a place from the values at the nearest whole numbers, `first` and those after it.
template <int points>
struct LagrangeWeights {
  explicit LagrangeWeights(double place) : first(static_cast<int>(std::floor(place)) - points / 2 + 1) {
    std::array<double, points> nodes{};
    std::iota(nodes.begin(), nodes.end(), 0.0);
    lagrange_weights(nodes, place - first, weights);
  }

  int first;
  std::array<double, points> weights{};
};

}  // namespace seamwave::geometry
