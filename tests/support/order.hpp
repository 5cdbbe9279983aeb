#pragma once

#include <functional>
#include <vector>

#include "support/catch.hpp"
#include "verify/order.hpp"

namespace seamwave::testing {

struct ObservedOrder {
  double order = 0;
  double finest_error = 0;
};

/// The slope fitted to error_at(resolution) on three or more grids, coarsest first. A check that fails next
/// prints every error.
inline ObservedOrder observed_order(const std::vector<double>& resolutions,
                                    const std::function<double(double)>& error_at) {
  REQUIRE(resolutions.size() >= 3);
  std::vector<verify::GridError> errors;
  errors.reserve(resolutions.size());
  for (const double resolution : resolutions) errors.push_back({resolution, error_at(resolution)});
  const auto order = verify::fitted_order(errors);
  REQUIRE(order.has_value());
  for (const auto& grid : errors) UNSCOPED_INFO("resolution " << grid.resolution << ": error " << grid.error);
  return {*order, errors.back().error};
}

}  // namespace seamwave::testing
