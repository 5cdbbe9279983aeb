// The plain losses in the absorbing layers.
#pragma once

#include <cstddef>
#include <span>

namespace seamwave::kernels {

/// Takes a loss from `count` nodes: shares[k] * rate * field from level first_level + k. With `split`, that
/// part of the field has the rate along y, and the rest the rate along x.
struct DampedRun {
  double* field = nullptr;
  std::ptrdiff_t level_stride = 0;
  double* split = nullptr;          ///< its levels are `count` apart
  const double* rates_x = nullptr;  ///< one a node; if null, the rate is that along y
  double rate_y = 0;
  int count = 0;
  int first_level = 0;
  std::span<const double> shares;
};

/// Some nodes of a row of the second-order form. The loss of each is that of its column plus that of the row.
struct LossyRun {
  double* next = nullptr;
  const double* of_columns = nullptr;
  double of_row = 0;
  int count = 0;
};

struct LossKernels {
  void (*begin)(const LossyRun&);  ///< next *= 1 - loss
  void (*end)(const LossyRun&);    ///< next /= 1 + loss
  /// next += loss (bend - memory), where bend = 2 now - now[-along] - now[along] becomes the memory.
  void (*add_viscosity)(const LossyRun&, const double* now, std::ptrdiff_t along, double* memory);
};

}  // namespace seamwave::kernels
