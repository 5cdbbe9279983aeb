#include "verify/order.hpp"

#include <array>
#include <cmath>

namespace seamwave::verify {

std::optional<double> fitted_order(std::span<const GridError> errors) {
  // Measured from the first grid, equal resolutions give a variance of exactly zero.
  const auto refinement = [&](GridError grid) { return std::log(grid.resolution / errors[0].resolution); };
  double mean = 0;
  for (const GridError& grid : errors) mean += refinement(grid) / static_cast<double>(errors.size());

  double covariance = 0;
  double variance = 0;
  for (const GridError& grid : errors) {
    const double offset = refinement(grid) - mean;
    covariance += offset * std::log(grid.error);
    variance += offset * offset;
  }
  if (!(variance > 0) || !std::isfinite(covariance)) return std::nullopt;
  return -covariance / variance;
}

std::optional<double> pairwise_order(GridError first, GridError second) {
  return fitted_order(std::array{first, second});
}

}  // namespace seamwave::verify
