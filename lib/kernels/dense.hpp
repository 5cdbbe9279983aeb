// Dense kernels for set-up. Eigen's are compiled for the oldest CPU, which halves their speed.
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
  /// For such columns [L; B], replaces [x; y] by [L^-1 x; y - B L^-1 x].
  void (*forward_solve)(const Panel& factor, double* vector);
  /// Replaces [x; y] by [L'^-1 (x - B' y); y].
  void (*back_solve)(const Panel& factor, double* vector);
  /// target += left * right'.
  void (*add_product)(const Panel& target, const Panel& left, const Panel& right);
  /// sum += matrix * weights. The columns are a multiple of `multiple`.
  void (*add_columns)(double* sum, const Panel& matrix, const double* weights);
};

}  // namespace seamwave::kernels
