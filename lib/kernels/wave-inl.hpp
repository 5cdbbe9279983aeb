// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// By columns, the stencil is  own + near (side[-1] + side[1]),  where side = u + (diagonal / near) v, v is
/// the sum of the two nodes above and below, and `own` has the other terms. Each turn of the loop prepares
/// the next vector and completes the one before, sliding the sides in registers.
///
/// It takes nodes `begin` to `end` - 1 of the run, which are whole vectors. Each node's sum is the same on a
/// vector of any width, and on any number of rows.
template <int rows, class Tag>
HWY_INLINE void sweep_bulk_with(Tag tag, const WaveRun& run, int begin, int end, const BulkWeights& weights) {
  using Vector = hn::Vec<Tag>;
  constexpr int lanes = hn::MaxLanes(Tag());
  const Vector center = hn::Set(tag, weights.center);
  const Vector near = hn::Set(tag, weights.near);
  const Vector diagonal = hn::Set(tag, weights.diagonal / weights.near);
  const Vector far = hn::Set(tag, weights.far);
  const std::ptrdiff_t up = run.stride;
  const double* now = run.now + begin;
  const double* const last = run.now + end;
  double* next = run.next + begin;
  const auto pair = [&](const double* at, std::ptrdiff_t apart)
                        HWY_ATTR { return hn::Add(hn::LoadU(tag, at + apart), hn::LoadU(tag, at - apart)); };
  // Calls take(row, own, side) for the vectors `ahead` of `now`.
  const auto prepare = [&](int ahead, const auto& take) HWY_ATTR {
    Vector column[rows + 4];
#pragma GCC unroll 6
    for (int k = 0; k < rows + 4; ++k) column[k] = hn::LoadU(tag, now + ahead + (k - 2) * up);
#pragma GCC unroll 2
    for (int row = 0; row < rows; ++row) {
      const Vector* u = &column[row + 2];
      const Vector v = hn::Add(u[-1], u[1]);
      const Vector two_apart = hn::Add(pair(now + ahead + row * up, 2), hn::Add(u[-2], u[2]));
      const Vector own =
          hn::MulAdd(near, v, hn::MulSub(center, u[0], hn::LoadU(tag, next + ahead + row * up)));
      take(row, hn::MulAdd(far, two_apart, own), hn::MulAdd(diagonal, v, u[0]));
    }
  };
  Vector owns[rows];
  Vector sides[rows];
  Vector sides_behind[rows];
  prepare(0, [&](int row, Vector own, Vector side) HWY_ATTR {
    const double* behind = now + row * up - lanes;
    owns[row] = own;
    sides[row] = side;
    sides_behind[row] =
        slide<lanes - 1>(tag, hn::MulAdd(diagonal, pair(behind, up), hn::LoadU(tag, behind)), side);
  });
#pragma GCC unroll 2
  for (; now < last; now += lanes, next += lanes) {
    prepare(lanes, [&](int row, Vector own, Vector side) HWY_ATTR {
      const Vector beside = hn::Add(slide<1>(tag, sides[row], side), sides_behind[row]);
      hn::StoreU(hn::MulAdd(near, beside, owns[row]), tag, next + row * up);
      sides_behind[row] = slide<lanes - 1>(tag, sides[row], side);
      owns[row] = own;
      sides[row] = side;
    });
  }
}

template <int rows>
HWY_FLATTEN void sweep_bulk(const WaveRun& run, const BulkWeights& weights) {
  const hn::CappedTag<double, WaveRun::block> narrow;
  const hn::CappedTag<double, 2 * WaveRun::block> wide;
  constexpr int lanes = hn::MaxLanes(decltype(wide)());
  if constexpr (lanes <= WaveRun::block) {
    sweep_bulk_with<rows>(narrow, run, 0, run.count, weights);
  } else {
    // A wide vector is a cache line. The run may have one block before its first line, and one after its
    // last.
    const bool starts_line = reinterpret_cast<std::uintptr_t>(run.now) % (lanes * sizeof(double)) == 0;
    const int head = starts_line ? 0 : std::min(run.count, WaveRun::block);
    const int tail = run.count - (run.count - head) % lanes;
    if (head > 0) sweep_bulk_with<rows>(narrow, run, 0, head, weights);
    if (head < tail) sweep_bulk_with<rows>(wide, run, head, tail, weights);
    if (tail < run.count) sweep_bulk_with<rows>(narrow, run, tail, run.count, weights);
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
