// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The vector that starts `count` lanes into `low` and goes on into `high`. It spares a load that would
/// straddle the two. Highway 1.0 shifts only within 128 bits, so this builds on that.
template <int count, class Tag>
HWY_INLINE hn::Vec<Tag> slide([[maybe_unused]] Tag tag, [[maybe_unused]] hn::Vec<Tag> low,
                              [[maybe_unused]] hn::Vec<Tag> high) {
  [[maybe_unused]] constexpr int lanes = hn::MaxLanes(Tag());
  if constexpr (count == 0) {
    return low;
  } else if constexpr (count == lanes) {
    return high;
#if HWY_TARGET == HWY_AVX3
  } else if constexpr (lanes == 8) {
    // The masked form, since GCC 12 takes the plain one for a read of an unset value.
    return {_mm512_castsi512_pd(
        _mm512_maskz_alignr_epi64(0xFF, _mm512_castpd_si512(high.raw), _mm512_castpd_si512(low.raw), count))};
#endif
#if HWY_TARGET != HWY_SCALAR
  } else if constexpr (count % 2 == 1) {
    return hn::CombineShiftRightBytes<8>(tag, slide<count + 1>(tag, low, high),
                                         slide<count - 1>(tag, low, high));
  } else {
    static_assert(lanes == 4);
    return hn::ConcatLowerUpper(tag, high, low);
#endif
  }
}

/// Calls work(tag, i) so as to cover entries 0 to count - 1: by whole vectors, and then one by one.
template <class Work>
HWY_INLINE void for_each_vector(std::ptrdiff_t count, const Work& work) {
  const hn::ScalableTag<double> wide;
  const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(wide));
  std::ptrdiff_t i = 0;
  for (; i + lanes <= count; i += lanes) work(wide, i);
  for (; i < count; ++i) work(hn::CappedTag<double, 1>(), i);
}

}  // namespace seamwave::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
