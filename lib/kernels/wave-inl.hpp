// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// By columns, the stencil is  center u + near v + far (u[-2] + u[2] + the same along y) + side[-1] +
/// side[1], where v is the sum of the two nodes above and below, and side = near u + diagonal v.
/// It takes nodes `begin` to `end` - 1 of the run, which are whole vectors. Each node's sum is the same on a
/// vector of any width.
template <class Tag>
HWY_INLINE void sweep_bulk_with(Tag tag, const WaveRun& run, int begin, int end, const BulkWeights& weights) {
  constexpr int lanes = hn::MaxLanes(Tag());
  const auto center = hn::Set(tag, weights.center);
  const auto near = hn::Set(tag, weights.near);
  const auto diagonal = hn::Set(tag, weights.diagonal);
  const auto far = hn::Set(tag, weights.far);
  const std::ptrdiff_t up = run.stride;
  const double* HWY_RESTRICT now = run.now + begin;
  const double* const last = run.now + end;
  double* HWY_RESTRICT next = run.next + begin;
  const auto pair = [&](const double* at, std::ptrdiff_t apart)
                        HWY_ATTR { return hn::Add(hn::LoadU(tag, at + apart), hn::LoadU(tag, at - apart)); };
  const auto side_of = [&](auto u, auto v) HWY_ATTR { return hn::MulAdd(near, u, hn::Mul(diagonal, v)); };
  const auto finish = [&](auto u, auto v, auto two_apart, auto sides) HWY_ATTR {
    const auto own = hn::MulAdd(near, v, hn::MulSub(center, u, hn::Load(tag, next)));
    hn::Store(hn::Add(hn::MulAdd(far, hn::Add(two_apart, pair(now, 2 * up)), own), sides), tag, next);
  };
  if constexpr (lanes >= 4) {
    // Sliding the registers spares the eight loads, of fourteen, that would straddle their boundaries.
    auto u = hn::Load(tag, now);
    auto v = pair(now, up);
    auto side = side_of(u, v);
    auto u_behind = slide<lanes - 2>(tag, hn::Load(tag, now - lanes), u);
    auto side_behind =
        slide<lanes - 1>(tag, side_of(hn::Load(tag, now - lanes), pair(now - lanes, up)), side);
#pragma GCC unroll 2
    for (; now < last; now += lanes, next += lanes) {
      const auto u_next = hn::Load(tag, now + lanes);
      const auto v_next = pair(now + lanes, up);
      const auto side_next = side_of(u_next, v_next);
      finish(u, v, hn::Add(slide<2>(tag, u, u_next), u_behind),
             hn::Add(slide<1>(tag, side, side_next), side_behind));
      u_behind = slide<lanes - 2>(tag, u, u_next);
      side_behind = slide<lanes - 1>(tag, side, side_next);
      u = u_next;
      v = v_next;
      side = side_next;
    }
  } else {
    for (; now < last; now += lanes, next += lanes) {
      const auto side_at = [&](const double* at)
                               HWY_ATTR { return side_of(hn::LoadU(tag, at), pair(at, up)); };
      finish(hn::Load(tag, now), pair(now, up), pair(now, 2), hn::Add(side_at(now + 1), side_at(now - 1)));
    }
  }
}

inline void sweep_bulk(const WaveRun& run, const BulkWeights& weights) {
  const hn::CappedTag<double, WaveRun::block> narrow;
  const hn::CappedTag<double, 2 * WaveRun::block> wide;
  constexpr int lanes = hn::MaxLanes(decltype(wide)());
  if constexpr (lanes <= WaveRun::block) {
    sweep_bulk_with(narrow, run, 0, run.count, weights);
  } else {
    // A wide vector is a cache line. The run may have one block before its first line, and one after its
    // last.
    const int head = std::min(
        run.count,
        reinterpret_cast<std::uintptr_t>(run.now) % (lanes * sizeof(double)) == 0 ? 0 : WaveRun::block);
    const int tail = run.count - (run.count - head) % lanes;
    if (head > 0) sweep_bulk_with(narrow, run, 0, head, weights);
    if (head < tail) sweep_bulk_with(wide, run, head, tail, weights);
    if (tail < run.count) sweep_bulk_with(narrow, run, tail, run.count, weights);
  }
}

/// The band crosses a row in about ten nodes, and its loads set the pace, so a wider vector would gain
/// nothing.
inline void sweep_band(const WaveRun& run, const BandTerms* terms) {
  const hn::CappedTag<double, WaveRun::block> tag;
  constexpr int lanes = hn::MaxLanes(decltype(tag)());
  for (int i = 0; i < run.count; i += WaveRun::block) {
    const BandTerms* const first = terms;
    for (int lane = 0; lane < WaveRun::block; lane += lanes) {
      const double* now = run.now + i + lane;
      double* next = run.next + i + lane;
      // Several sums, so that the multiply-adds do not wait for each other.
      hn::Vec<decltype(tag)> sums[BandTerms::count] = {hn::Neg(hn::Load(tag, next)), hn::Zero(tag),
                                                       hn::Zero(tag), hn::Zero(tag)};
      terms = first;
      do {
#pragma GCC unroll 4
        for (int k = 0; k < BandTerms::count; ++k) {
          sums[k] = hn::MulAdd(hn::Load(tag, &terms->weights[k][lane]),
                               hn::LoadU(tag, now + terms->offsets[k]), sums[k]);
        }
      } while (!terms++->ends_block);
      hn::Store(hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3])), tag, next);
    }
  }
}

}  // namespace seamwave::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
