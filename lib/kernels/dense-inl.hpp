// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// target -= left * right', for `Vectors` vectors of rows and four columns, held in registers throughout.
template <int Vectors>
HWY_INLINE void subtract_tile(double* target, std::ptrdiff_t target_stride, const double* left,
                              const double* right, std::ptrdiff_t stride, int depth) {
  const hn::CappedTag<double, Panel::multiple> tag;
  const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(tag));
  decltype(hn::Zero(tag)) sums[Panel::multiple][Vectors];
#pragma GCC unroll 12
  for (int n = 0; n < Panel::multiple * Vectors; ++n) {
    sums[n / Vectors][n % Vectors] =
        hn::LoadU(tag, target + n / Vectors * target_stride + n % Vectors * lanes);
  }
  for (int k = 0; k < depth; ++k, left += stride, right += stride) {
#pragma GCC unroll 12
    for (int n = 0; n < Panel::multiple * Vectors; ++n) {
      auto& sum = sums[n / Vectors][n % Vectors];
      sum = hn::NegMulAdd(hn::LoadU(tag, left + n % Vectors * lanes), hn::Set(tag, right[n / Vectors]), sum);
    }
  }
#pragma GCC unroll 12
  for (int n = 0; n < Panel::multiple * Vectors; ++n) {
    hn::StoreU(sums[n / Vectors][n % Vectors], tag,
               target + n / Vectors * target_stride + n % Vectors * lanes);
  }
}

inline void subtract_outer(const Panel& target, const Panel& factor) {
  const int lanes = static_cast<int>(hn::Lanes(hn::CappedTag<double, Panel::multiple>()));
  for (int column = 0; column < target.columns; column += Panel::multiple) {
    double* first = target.values + column * target.stride;
    const double* right = factor.values + column;
    int row = column;
    for (; row + 3 * lanes <= target.rows; row += 3 * lanes) {
      subtract_tile<3>(first + row, target.stride, factor.values + row, right, factor.stride, factor.columns);
    }
    for (; row < target.rows; row += lanes) {
      subtract_tile<1>(first + row, target.stride, factor.values + row, right, factor.stride, factor.columns);
    }
  }
}

/// Factors the first four columns of a panel whose earlier columns are accounted for.
HWY_INLINE bool factor_four(double* values, std::ptrdiff_t stride, int rows) {
  const hn::CappedTag<double, Panel::multiple> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  for (int j = 0; j < Panel::multiple; ++j) {
    double* column = values + j * stride;
    std::array<double, Panel::multiple> earlier{};
    double pivot = column[j];
    for (int k = 0; k < j; ++k) {
      earlier[k] = values[k * stride + j];
      pivot -= earlier[k] * earlier[k];
    }
    if (!(pivot > 0)) return false;
    const auto inverse_root = hn::Set(tag, 1 / std::sqrt(pivot));
    for (int row = 0; row < rows; row += lanes) {
      auto sum = hn::LoadU(tag, column + row);
      for (int k = 0; k < j; ++k) {
        sum = hn::NegMulAdd(hn::LoadU(tag, values + k * stride + row), hn::Set(tag, earlier[k]), sum);
      }
      hn::StoreU(hn::Mul(sum, inverse_root), tag, column + row);
    }
    for (int k = 0; k < j; ++k) column[k] = 0;
  }
  return true;
}

inline bool factor_panel(const Panel& panel) {
  constexpr int block = 32;
  const auto from = [&](int row, int column, int columns) {
    return Panel{panel.values + column * panel.stride + row, panel.stride, panel.rows - row, columns};
  };
  for (int first = 0; first < panel.columns; first += block) {
    const int end = HWY_MIN(first + block, panel.columns);
    for (int j = first; j < end; j += Panel::multiple) {
      subtract_outer(from(j, j, Panel::multiple), from(j, first, j - first));
      if (!factor_four(from(j, j, 0).values, panel.stride, panel.rows - j)) return false;
    }
    if (end < panel.columns)
      subtract_outer(from(end, end, panel.columns - end), from(end, first, end - first));
  }
  return true;
}

}  // namespace seamwave::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
