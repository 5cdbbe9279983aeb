// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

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
        even = hn::MulAdd(hn::LoadU(tag, weights + k), hn::Load(tag, gathered + k), even);
        odd = hn::MulAdd(hn::LoadU(tag, weights + k + lanes), hn::Load(tag, gathered + k + lanes), odd);
      }
      product.outputs[row] += hn::GetLane(hn::SumOfLanes(tag, hn::Add(even, odd)));
    }
  }
}

}  // namespace seamwave::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
