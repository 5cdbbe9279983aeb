#include "algebra/band_matrix.hpp"

#include <algorithm>

#include "kernels/kernels.hpp"

namespace seamwave::algebra {

namespace {

/// The columns that are factored together.
constexpr int block = 16;

}  // namespace

BandMatrix::BandMatrix(int size, int width)
    : size_(size),
      width_(width),
      stride_(kernels::padded(width) + 2 * block),
      values_((stride_ + 1) * kernels::padded(size)) {
  for (int k = size; k < kernels::padded(size); ++k) at(k, k) = 1;
}

bool BandMatrix::factor() {
  const kernels::DenseKernels dense = kernels::best_kernels().dense;
  const int order = kernels::padded(size_);
  for (int first = 0; first < order; first += block) {
    const int rows = std::min(kernels::padded(width_) + block, order - first);
    double* corner = &at(first, first);
    if (!dense.factor_panel({corner, stride_, rows, std::min(block, rows)})) return false;
    if (rows <= block) continue;
    dense.subtract_outer({corner + block * (stride_ + 1), stride_, rows - block, rows - block},
                         {corner + block, stride_, rows - block, block});
  }
  return true;
}

void BandMatrix::solve(std::span<Sides> sides) const {
  // The factor's entries for the unknowns from `first` to `end` - 1 lie `step` apart.
  const auto substitute = [&](int k, int first, int end, const double* entry, std::ptrdiff_t step) {
    Sides sums = sides[k];
    for (int known = first; known < end; ++known, entry += step) {
#pragma GCC unroll 12
      for (std::size_t n = 0; n < sums.size(); ++n) sums[n] -= *entry * sides[known][n];
    }
    const double inverse = 1 / values_[k * (stride_ + 1)];
#pragma GCC unroll 12
    for (std::size_t n = 0; n < sums.size(); ++n) sides[k][n] = inverse * sums[n];
  };
  for (int k = 0; k < size_; ++k) {
    const int first = std::max(0, k - width_);
    substitute(k, first, k, values_.data() + first * stride_ + k, stride_);
  }
  for (int k = size_ - 1; k >= 0; --k)
    substitute(k, k + 1, std::min(size_, k + width_ + 1), values_.data() + k * stride_ + k + 1, 1);
}

}  // namespace seamwave::algebra
