// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// By columns, the stencil is  center u + near v + far (u[-2] + u[2] + the same along y) + side[-1] +
/// side[1], where v is the sum of the two nodes above and below, and side = near u + diagonal v.
template <class Tag>
HWY_INLINE void sweep_bulk_with(Tag tag, const WaveRun& run, const BulkWeights& weights) {
  const auto center = hn::Set(tag, weights.center);
  const auto near = hn::Set(tag, weights.near);
  const auto diagonal = hn::Set(tag, weights.diagonal);
  const auto far = hn::Set(tag, weights.far);
  const std::ptrdiff_t up = run.stride;
  const double* HWY_RESTRICT now = run.now;
  const double* const end = now + run.count;
  double* HWY_RESTRICT next = run.next;
  const auto pair = [&](const double* at, std::ptrdiff_t apart)
                        HWY_ATTR { return hn::Add(hn::LoadU(tag, at + apart), hn::LoadU(tag, at - apart)); };
  const auto side_of = [&](auto u, auto v) HWY_ATTR { return hn::MulAdd(near, u, hn::Mul(diagonal, v)); };
  const auto finish = [&](auto u, auto v, auto two_apart, auto sides) HWY_ATTR {
    const auto own = hn::MulAdd(near, v, hn::MulSub(center, u, hn::Load(tag, next)));
    hn::Store(hn::Add(hn::MulAdd(far, hn::Add(two_apart, pair(now, 2 * up)), own), sides), tag, next);
  };

#if HWY_TARGET != HWY_SCALAR
  if constexpr (hn::MaxLanes(Tag()) == 4) {
    // Shifting registers spares the eight loads, of fourteen, that would straddle their boundaries.
    const auto between = [&](auto low, auto high) HWY_ATTR { return hn::ConcatLowerUpper(tag, high, low); };
    const auto middle = [&](auto low, auto high)
                            HWY_ATTR { return hn::CombineShiftRightBytes<8>(tag, high, low); };
    auto u = hn::Load(tag, now);
    auto v = pair(now, up);
    auto side = side_of(u, v);
    auto u_behind = between(hn::Load(tag, now - 4), u);
    auto side_behind = between(side_of(hn::Load(tag, now - 4), pair(now - 4, up)), side);
#pragma GCC unroll 2
    for (; now < end; now += 4, next += 4) {
      const auto u_next = hn::Load(tag, now + 4);
      const auto v_next = pair(now + 4, up);
      const auto side_next = side_of(u_next, v_next);
      const auto u_ahead = between(u, u_next);
      const auto side_ahead = between(side, side_next);
      finish(u, v, hn::Add(u_ahead, u_behind), hn::Add(middle(side, side_ahead), middle(side_behind, side)));
      u = u_next;
      v = v_next;
      side = side_next;
      u_behind = u_ahead;
      side_behind = side_ahead;
    }
  }
#endif
  for (const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(tag)); now < end;
       now += lanes, next += lanes) {
    const auto side_at = [&](const double* at) HWY_ATTR { return side_of(hn::LoadU(tag, at), pair(at, up)); };
    finish(hn::Load(tag, now), pair(now, up), pair(now, 2), hn::Add(side_at(now + 1), side_at(now - 1)));
  }
}

inline void sweep_bulk(const WaveRun& run, const BulkWeights& weights) {
  sweep_bulk_with(hn::CappedTag<double, WaveRun::block>(), run, weights);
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
