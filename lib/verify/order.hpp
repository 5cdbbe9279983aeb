// The observed order p of errors that fall as resolution^-p.
#pragma once

#include <optional>
#include <span>

namespace seamwave::verify {

struct GridError {
  double resolution = 0;
  double error = 0;
};

/// The least-squares slope in logarithms. Empty without two different grids, or if an error is not positive.
std::optional<double> fitted_order(std::span<const GridError> errors);

/// The same for two grids.
std::optional<double> pairwise_order(GridError first, GridError second);

}  // namespace seamwave::verify
