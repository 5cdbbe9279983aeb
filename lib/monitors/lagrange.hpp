#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

namespace seamwave::monitors {

/// The weights on the values at `nodes` that give their interpolating polynomial at `at`.
inline std::vector<double> lagrange_weights(std::span<const double> nodes, double at) {
  std::vector<double> weights(nodes.size(), 1);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    for (std::size_t other = 0; other < nodes.size(); ++other) {
      if (other != k) weights[k] *= (at - nodes[other]) / (nodes[k] - nodes[other]);
    }
  }
  return weights;
}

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
    weights = lagrange_weights(nodes, at - static_cast<double>(first));
  }

  [[nodiscard]] std::int64_t end() const { return first + std::ssize(weights); }
  [[nodiscard]] double weight_of(std::int64_t node) const {
    return node >= first && node < end() ? weights[node - first] : 0;
  }
};

}  // namespace seamwave::monitors
