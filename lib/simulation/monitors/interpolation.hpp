#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "geometry/lagrange.hpp"

namespace seamwave::simulation {

/// Weights on the whole numbers from `first` on.
struct Interpolation {
  std::int64_t first = 0;
  std::vector<double> weights;

  /// From the `points` numbers nearest to `at` among `low` to `high`, or from `at` alone if it is one of
  /// them.
  Interpolation(double at, int points, std::int64_t low, std::int64_t high)
      : first(std::llround(at)), weights{1} {
    if (std::abs(at - static_cast<double>(first)) < 1e-7 && first >= low && first <= high) return;
    const std::int64_t count = std::min<std::int64_t>(points, high - low + 1);
    first = std::clamp(static_cast<std::int64_t>(std::floor(at)) + 1 - count / 2, low, high + 1 - count);
    std::vector<double> nodes(count);
    for (std::int64_t k = 0; k < count; ++k) nodes[k] = static_cast<double>(k);
    weights.resize(count);
    geometry::lagrange_weights(nodes, at - static_cast<double>(first), weights);
  }

  [[nodiscard]] std::int64_t end() const { return first + std::ssize(weights); }
  [[nodiscard]] double weight_of(std::int64_t node) const {
    return node >= first && node < end() ? weights[node - first] : 0;
  }
};

}  // namespace seamwave::simulation
