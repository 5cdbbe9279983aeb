#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace seamwave::algebra {

/// A symmetric matrix with no entry further than `width` from the diagonal, and then its Cholesky factor.
class BandMatrix {
 public:
  /// One entry of each of the right sides that are solved for together.
  using Sides = std::array<double, 12>;

  /// It starts as zero.
  BandMatrix(int size, int width);

  /// On or below the diagonal.
  [[nodiscard]] double& at(int row, int column) { return values_[column * stride_ + row]; }
  /// False if a pivot is not positive.
  [[nodiscard]] bool factor();
  /// Replaces b by A^-1 b, once the matrix is factored.
  void solve(std::span<Sides> sides) const;

 private:
  int size_;
  int width_;
  // The values are a panel whose stride is less than its height: its columns overlap only outside the band.
  std::ptrdiff_t stride_;
  std::vector<double> values_;
};

}  // namespace seamwave::algebra
