// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// target += or -= left * right', for `Vectors` vectors of rows and four columns, held in registers
/// throughout.
template <int Vectors, bool Subtracts>
HWY_INLINE void update_tile(const Panel& target, const Panel& left, const Panel& right, int row, int column) {
  const hn::CappedTag<double, Panel::multiple> tag;
  const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(tag));
  const auto place_of = [first = target.values + column * target.stride + row, stride = target.stride,
                         lanes](int n) { return first + n / Vectors * stride + n % Vectors * lanes; };
  decltype(hn::Zero(tag)) sums[Panel::multiple * Vectors];
#pragma GCC unroll 12
  for (int n = 0; n < Panel::multiple * Vectors; ++n) sums[n] = hn::LoadU(tag, place_of(n));
  const double* lefts = left.values + row;
  const double* rights = right.values + column;
  for (int k = 0; k < left.columns; ++k, lefts += left.stride, rights += right.stride) {
#pragma GCC unroll 12
    for (int n = 0; n < Panel::multiple * Vectors; ++n) {
      const auto a = hn::LoadU(tag, lefts + n % Vectors * lanes);
      const auto b = hn::Set(tag, rights[n / Vectors]);
      sums[n] = Subtracts ? hn::NegMulAdd(a, b, sums[n]) : hn::MulAdd(a, b, sums[n]);
    }
  }
#pragma GCC unroll 12
  for (int n = 0; n < Panel::multiple * Vectors; ++n) hn::StoreU(sums[n], tag, place_of(n));
}

/// The same for four columns, from `row` down.
template <bool Subtracts>
HWY_INLINE void update_strip(const Panel& target, const Panel& left, const Panel& right, int row,
                             int column) {
  const int lanes = static_cast<int>(hn::Lanes(hn::CappedTag<double, Panel::multiple>()));
  for (; row + 3 * lanes <= target.rows; row += 3 * lanes)
    update_tile<3, Subtracts>(target, left, right, row, column);
  for (; row + 2 * lanes <= target.rows; row += 2 * lanes)
    update_tile<2, Subtracts>(target, left, right, row, column);
  for (; row < target.rows; row += lanes) update_tile<1, Subtracts>(target, left, right, row, column);
}

inline void subtract_outer(const Panel& target, const Panel& factor) {
  for (int column = 0; column < target.columns; column += Panel::multiple)
    update_strip<true>(target, factor, factor, column, column);
}

inline void add_product(const Panel& target, const Panel& left, const Panel& right) {
  for (int column = 0; column < target.columns; column += Panel::multiple)
    update_strip<false>(target, left, right, 0, column);
}

inline void add_columns(double* sum, const Panel& matrix, const double* weights) {
  const hn::CappedTag<double, Panel::multiple> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  const std::ptrdiff_t stride = matrix.stride;
  const int rows = matrix.rows;
  for (int j = 0; j < matrix.columns; j += Panel::multiple) {
    const double* column = matrix.values + j * stride;
    const auto first = hn::Set(tag, weights[j]);
    const auto second = hn::Set(tag, weights[j + 1]);
    const auto third = hn::Set(tag, weights[j + 2]);
    const auto fourth = hn::Set(tag, weights[j + 3]);
    for (int row = 0; row < rows; row += lanes) {
      auto part = hn::Mul(first, hn::LoadU(tag, column + row));
      part = hn::MulAdd(second, hn::LoadU(tag, column + stride + row), part);
      part = hn::MulAdd(third, hn::LoadU(tag, column + 2 * stride + row), part);
      part = hn::MulAdd(fourth, hn::LoadU(tag, column + 3 * stride + row), part);
      hn::StoreU(hn::Add(part, hn::LoadU(tag, sum + row)), tag, sum + row);
    }
  }
}

inline void forward_solve(const Panel& factor, double* vector) {
  for (int first = 0; first < factor.columns; first += Panel::multiple) {
    double* block = factor.values + first * factor.stride + first;
    std::array<double, Panel::multiple> negated{};
    for (int j = 0; j < Panel::multiple; ++j) {
      double value = vector[first + j];
      for (int k = 0; k < j; ++k) value += block[k * factor.stride + j] * negated[k];
      vector[first + j] = value / block[j * factor.stride + j];
      negated[j] = -vector[first + j];
    }
    const int below = first + Panel::multiple;
    add_columns(vector + below,
                {block + Panel::multiple, factor.stride, factor.rows - below, Panel::multiple},
                negated.data());
  }
}

inline void back_solve(const Panel& factor, double* vector) {
  const hn::CappedTag<double, Panel::multiple> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  for (int first = factor.columns - Panel::multiple; first >= 0; first -= Panel::multiple) {
    const double* columns = factor.values + first * factor.stride;
    decltype(hn::Zero(tag)) sums[Panel::multiple] = {hn::Zero(tag), hn::Zero(tag), hn::Zero(tag),
                                                     hn::Zero(tag)};
    // From the bottom up, so that the entries that were solved for last are needed last.
    for (int row = factor.rows - lanes; row >= first + Panel::multiple; row -= lanes) {
      const auto known = hn::LoadU(tag, vector + row);
#pragma GCC unroll 4
      for (int j = 0; j < Panel::multiple; ++j)
        sums[j] = hn::MulAdd(known, hn::LoadU(tag, columns + j * factor.stride + row), sums[j]);
    }
#pragma GCC unroll 4
    for (int j = Panel::multiple - 1; j >= 0; --j) {
      const double* column = columns + j * factor.stride + first;
      double value = vector[first + j] - hn::GetLane(hn::SumOfLanes(tag, sums[j]));
      for (int k = j + 1; k < Panel::multiple; ++k) value -= column[k] * vector[first + k];
      vector[first + j] = value / column[j];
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
