#include "simulation/convergence/estimate.hpp"

#include <algorithm>
#include <cmath>

namespace seamwave::simulation {

namespace {

constexpr double safety = 2;
constexpr double rounding = 1e-13;

/// The p for which resolution^-p has differences in the same ratio as three values.
std::optional<double> observed_order(std::span<const GridValue> three) {
  const double ratio = std::abs((three[0].value - three[1].value) / (three[1].value - three[2].value));
  const auto ratio_for = [&](double order) {
    const auto error = [&](int k) { return std::pow(three[2].resolution / three[k].resolution, order); };
    return (error(0) - error(1)) / (error(1) - 1);
  };
  double low = 0.1;
  double high = 40;
  if (!(ratio > ratio_for(low) && ratio < ratio_for(high))) return {};
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (low + high) / 2;
    (ratio_for(middle) < ratio ? low : high) = middle;
  }
  return low;
}

}  // namespace

Estimate estimate_from(std::span<const GridValue> values, int scheme_order) {
  const GridValue finest = values.back();
  Estimate estimate{finest.value};
  if (values.size() < 2) return estimate;
  if (values.size() > 2) {
    values = values.last(3);
    estimate.order = observed_order(values);
  }
  const double order = std::clamp(estimate.order.value_or(1), 1.0, 0.75 * scheme_order);
  double error = rounding * std::abs(finest.value);
  for (const GridValue& coarser : values.first(values.size() - 1)) {
    const double gain = std::pow(finest.resolution / coarser.resolution, order) - 1;
    error = std::max(error, safety * std::abs(coarser.value - finest.value) / gain);
  }
  estimate.error = error;
  return estimate;
}

double hidden_error(double radians_per_cell, int scheme_order) {
  return safety * std::pow(radians_per_cell, scheme_order) / (scheme_order == 2 ? 24 : 180);
}

}  // namespace seamwave::simulation
