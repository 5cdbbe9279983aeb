#include "simulation/convergence/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace seamwave::simulation {

namespace {

constexpr double rounding = 1e-13;

/// The p for which resolution^-p has its two differences in a given ratio.
std::optional<double> observed_order(const std::array<double, 3>& resolutions, double ratio) {
  const auto ratio_for = [&](double order) {
    const auto error = [&](int k) { return std::pow(resolutions[2] / resolutions[k], order); };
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

double BoxGaps::largest() const {
  return std::max({own_to_wider.value_or(0), own_to_thicker.value_or(0), wider_to_thicker.value_or(0)});
}

void ErrorBudget::narrow_to(const ErrorBudget& other) {
  if (other.grid + other.box >= grid + box) return;
  grid = other.grid;
  grid_evidence = other.grid_evidence;
  box = other.box;
}

ErrorCause ErrorBudget::cause() const {
  if (std::max(box, duration) <= grid_evidence) return ErrorCause::grid;
  return box > duration ? box_cause : ErrorCause::duration;
}

Estimate ErrorBudget::estimate_of(double value) const {
  Estimate estimate{.value = value, .order = order, .cause = cause()};
  if (std::isfinite(total())) estimate.error = std::max(total(), rounding * std::abs(value));
  return estimate;
}

ErrorBudget grid_budget(const Grids& grids, const GridGaps& gaps) {
  if (!gaps.coarse_to_fine && !gaps.middle_to_fine) return {.grid = HUGE_VAL, .grid_evidence = HUGE_VAL};
  ErrorBudget budget;
  if (gaps.coarse_to_middle && gaps.middle_to_fine)
    budget.order = observed_order(grids.resolutions, *gaps.coarse_to_middle / *gaps.middle_to_fine);
  const double order = std::clamp(budget.order.value_or(1), 1.0, grids.highest_order);
  const std::array to_fine{gaps.coarse_to_fine.value_or(0), gaps.middle_to_fine.value_or(0)};
  for (std::size_t k = 0; k < to_fine.size(); ++k) {
    const double gain = std::pow(grids.resolutions[2] / grids.resolutions[k], order) - 1;
    budget.grid = std::max(budget.grid, safety * to_fine[k] / gain);
  }
  budget.grid_evidence = std::min(budget.grid, std::ranges::max(to_fine));
  return budget;
}

ErrorBudget budget_by_thick_layers(const Grids& grids, Gap coarse_to_middle, Gap middle_to_fine) {
  if (!coarse_to_middle || !middle_to_fine) return {.grid = HUGE_VAL, .grid_evidence = HUGE_VAL};
  const double gain = std::pow(grids.resolutions[1] / grids.resolutions[0], grids.highest_order) - 1;
  const double middle_error = *coarse_to_middle / gain;
  // The grid accounts for no more of the second gap than the middle grid's own error.
  const double of_grid = std::min(*middle_to_fine, middle_error);
  return {.grid = safety * (middle_error + of_grid),
          .box = safety * (*middle_to_fine - of_grid),
          .grid_evidence = std::min(safety * (middle_error + of_grid), *coarse_to_middle)};
}

void fill_dips(std::vector<double>& parts) {
  std::vector<double> own = parts;
  std::ranges::replace(own, HUGE_VAL, 0);
  // A twentieth of a series holds a crest on each side of a zero, if the series has five periods or more.
  const std::size_t reach = own.size() / 20 + 1;
  for (std::size_t k = 0; k < own.size(); ++k) {
    const auto before = std::span(own).first(k + 1).last(std::min(k, reach) + 1);
    const auto after = std::span(own).subspan(k).first(std::min(own.size() - 1 - k, reach) + 1);
    // The lower of the two crests fills a dip, and leaves a slope alone.
    const double crest = std::min(std::ranges::max(before), std::ranges::max(after));
    // A list too short to show its dips, and either end of any, has only the next value to go by.
    const double next = std::max(own[k == 0 ? k : k - 1], own[std::min(k + 1, own.size() - 1)]);
    parts[k] = std::max({parts[k], crest / 2, next / 4});
  }
}

double hidden_error(double radians_per_cell, int scheme_order) {
  return safety * std::pow(radians_per_cell, scheme_order) / (scheme_order == 2 ? 24 : 180);
}

}  // namespace seamwave::simulation
