// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline void sweep_bulk(const WaveRun& run, const BulkWeights& weights) {
  const hn::CappedTag<double, WaveRun::block> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  const auto center = hn::Set(tag, weights.center);
  const auto near = hn::Set(tag, weights.near);
  const auto diagonal = hn::Set(tag, weights.diagonal);
  const auto far = hn::Set(tag, weights.far);
  const std::ptrdiff_t up = run.stride;
  const double* HWY_RESTRICT now = run.now;
  double* HWY_RESTRICT next = run.next;
  for (const double* end = now + run.count; now < end; now += lanes, next += lanes) {
    const auto four = [&](std::ptrdiff_t a, std::ptrdiff_t b) HWY_ATTR {
      return hn::Add(hn::Add(hn::LoadU(tag, now + a), hn::LoadU(tag, now - a)),
                     hn::Add(hn::LoadU(tag, now + b), hn::LoadU(tag, now - b)));
    };
    auto sum = hn::MulSub(center, hn::Load(tag, now), hn::Load(tag, next));
    sum = hn::MulAdd(near, four(1, up), sum);
    sum = hn::MulAdd(diagonal, four(up + 1, up - 1), sum);
    hn::Store(hn::MulAdd(far, four(2, 2 * up), sum), tag, next);
  }
}

inline void sweep_band(const WaveRun& run, const double* weights) {
  const hn::CappedTag<double, WaveRun::block> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  const std::ptrdiff_t stride = run.stride;
  for (int i = 0; i < run.count; i += lanes) {
    const double* own = weights + i / WaveRun::block * (band_points * WaveRun::block) + i % WaveRun::block;
    const double* now = run.now + i;
    // Four sums, so that the multiply-adds do not wait for each other.
    decltype(hn::Zero(tag)) sums[4] = {hn::Neg(hn::Load(tag, run.next + i)), hn::Zero(tag), hn::Zero(tag),
                                       hn::Zero(tag)};
#pragma GCC unroll 40
    for (int k = 0; k < band_points; ++k) {
      const auto value = hn::LoadU(tag, now + band_offsets[k].j * stride + band_offsets[k].i);
      sums[k % 4] = hn::MulAdd(hn::LoadU(tag, own + k * WaveRun::block), value, sums[k % 4]);
    }
    hn::Store(hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3])), tag, run.next + i);
  }
}

}  // namespace seamwave::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
