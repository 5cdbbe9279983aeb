// Dense Cholesky kernels for set-up. Eigen's are compiled for the oldest CPU, which halves their speed.
#pragma once

#include <cstddef>

namespace seamwave::kernels {

/// A column-major block. Where it stands for a symmetric matrix, only the lower triangle means anything.
struct Panel {
  static constexpr int multiple = 4;
  double* values = nullptr;
  std::ptrdiff_t stride = 0;
  int rows = 0;  ///< a multiple of `multiple`, as are the columns of a panel that is written
  int columns = 0;
};

constexpr int padded(std::size_t count) {
  return static_cast<int>((count + Panel::multiple - 1) / Panel::multiple * Panel::multiple);
}

struct DenseKernels {
  /// target -= factor * factor', on and below the diagonal.
  void (*subtract_outer)(const Panel& target, const Panel& factor);
  /// Replaces the first columns of a symmetric matrix by those of its Cholesky factor. False if a pivot is
  /// not positive.
  bool (*factor_panel)(const Panel& panel);
};

}  // namespace seamwave::kernels
