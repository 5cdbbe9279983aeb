// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The weights of one product follow those of the last, and come from memory. The hardware does not fetch
/// them while the nodes are gathered. `seamwave-bench overhead` sets the distance, 4 kB; a prefetch cannot
/// fault.
HWY_INLINE void fetch_ahead_of(const double* weights) { __builtin_prefetch(weights + 512, 0, 2); }

inline void gather_product(const GatherProduct& product) {
  constexpr int chunk = 512;
  const hn::CappedTag<double, GatherProduct::column_multiple / 2> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  HWY_ALIGN double gathered[chunk];

  for (int row = 0; row < product.rows; ++row) product.outputs[row] = 0;
  for (int first = 0; first < product.columns; first += chunk) {
    const int count = HWY_MIN(chunk, product.columns - first);
    const double* HWY_RESTRICT base = product.base;
    const std::uint32_t* HWY_RESTRICT offsets = product.offsets + first;
#pragma GCC unroll 8
    for (int k = 0; k < count; ++k) gathered[k] = base[offsets[k]];
    for (int row = 0; row < product.rows; ++row) {
      const double* weights = product.weights + static_cast<std::ptrdiff_t>(row) * product.columns + first;
      auto even = hn::Zero(tag);
      auto odd = hn::Zero(tag);
      for (int k = 0; k < count; k += 2 * lanes) {
        fetch_ahead_of(weights + k);
        even = hn::MulAdd(hn::LoadU(tag, weights + k), hn::Load(tag, gathered + k), even);
        odd = hn::MulAdd(hn::LoadU(tag, weights + k + lanes), hn::Load(tag, gathered + k + lanes), odd);
      }
      product.outputs[row] += hn::GetLane(hn::SumOfLanes(tag, hn::Add(even, odd)));
    }
  }
}

/// values -= matrix' amounts.
HWY_INLINE void subtract_rows(double* HWY_RESTRICT values, const double* HWY_RESTRICT matrix,
                              std::span<const double> amounts, int columns) {
  const hn::CappedTag<double, GatherProduct::column_multiple / 2> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  for (int k = 0; k < columns; k += 2 * lanes) {
    auto even = hn::LoadU(tag, values + k);
    auto odd = hn::LoadU(tag, values + k + lanes);
    const double* row = matrix + k;
    for (const double amount : amounts) {
      even = hn::NegMulAdd(hn::Set(tag, amount), hn::LoadU(tag, row), even);
      odd = hn::NegMulAdd(hn::Set(tag, amount), hn::LoadU(tag, row + lanes), odd);
      row += columns;
    }
    hn::StoreU(even, tag, values + k);
    hn::StoreU(odd, tag, values + k + lanes);
  }
}

inline void reject(const Rejection& given) {
  const Rejection work = given;  // so that the compiler knows the stores do not change it
  const hn::CappedTag<double, GatherProduct::column_multiple / 2> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  double* HWY_RESTRICT values = work.outputs;
#pragma GCC unroll 8
  for (int k = 0; k < work.columns; ++k) values[k] = work.scales[k] * work.base[work.offsets[k]];
  if (!work.amounts.empty()) subtract_rows(values, work.shapes, work.amounts, work.columns);

  double parts[Rejection::most_rows];
  for (int row = 0; row < work.rows; ++row) {
    const double* weights = work.basis + static_cast<std::ptrdiff_t>(row) * work.columns;
    auto even = hn::Zero(tag);
    auto odd = hn::Zero(tag);
    for (int k = 0; k < work.columns; k += 2 * lanes) {
      fetch_ahead_of(weights + k);
      even = hn::MulAdd(hn::LoadU(tag, weights + k), hn::LoadU(tag, values + k), even);
      odd = hn::MulAdd(hn::LoadU(tag, weights + k + lanes), hn::LoadU(tag, values + k + lanes), odd);
    }
    parts[row] = hn::GetLane(hn::SumOfLanes(tag, hn::Add(even, odd)));
  }
  subtract_rows(values, work.basis, {parts, static_cast<std::size_t>(work.rows)}, work.columns);
}

}  // namespace seamwave::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
