// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <int Order, class Tag>
HWY_INLINE auto difference(Tag tag, const double* at, std::ptrdiff_t step) {
  const auto near = hn::Sub(hn::LoadU(tag, at), hn::LoadU(tag, at - step));
  if constexpr (Order == 2) {
    return near;
  } else {
    const auto far = hn::Sub(hn::LoadU(tag, at + step), hn::LoadU(tag, at - 2 * step));
    return hn::MulAdd(hn::Set(tag, near_weight), near, hn::Mul(hn::Set(tag, far_weight), far));
  }
}

template <int Order, bool IsMultistep, bool HasMinus, bool IsGraded, class Tag>
HWY_INLINE void advance_nodes(Tag tag, const CurlRun& run, int i) {
  auto curl = difference<Order>(tag, run.plus.at + i, run.plus.step);
  if constexpr (HasMinus) curl = hn::Sub(curl, difference<Order>(tag, run.minus.at + i, run.minus.step));
  if constexpr (IsGraded) curl = hn::Mul(curl, hn::LoadU(tag, run.grading + i));

  double* field = run.field + i;
  const auto old = hn::LoadU(tag, field);
  if constexpr (IsMultistep) {
    constexpr Multistep method = staggered_multistep();
    const auto increment = hn::Mul(hn::Set(tag, run.scale), curl);
#pragma GCC unroll 3
    for (int k = 0; k < Multistep::levels - 1; ++k) {
      const auto known =
          hn::NegMulAdd(hn::Set(tag, method.a[k]), old, hn::LoadU(tag, field + (k + 1) * run.level_stride));
      hn::StoreU(hn::MulAdd(hn::Set(tag, method.b[k]), increment, known), tag, field + k * run.level_stride);
    }
    hn::StoreU(hn::Mul(hn::Set(tag, -method.a[3]), old), tag, field + 3 * run.level_stride);
  } else {
    hn::StoreU(hn::MulAdd(hn::Set(tag, run.scale), curl, old), tag, field);
  }
}

/// `run` is a copy, so that the compiler knows the stores do not change it.
template <int Order, bool IsMultistep, bool HasMinus, bool IsGraded>
HWY_INLINE void advance_run(const CurlRun run) {
  const hn::ScalableTag<double> wide;
  const hn::CappedTag<double, 1> single;
  const int lanes = static_cast<int>(hn::Lanes(wide));
  int i = 0;
  // Single nodes up to a vector boundary keep the stores from straddling cache lines.
  const int to_boundary =
      static_cast<int>(-(reinterpret_cast<std::uintptr_t>(run.field) / sizeof(double)) % lanes);
  for (; i < to_boundary && i < run.count; ++i)
    advance_nodes<Order, IsMultistep, HasMinus, IsGraded>(single, run, i);
  for (; i + lanes <= run.count; i += lanes)
    advance_nodes<Order, IsMultistep, HasMinus, IsGraded>(wide, run, i);
  for (; i < run.count; ++i) advance_nodes<Order, IsMultistep, HasMinus, IsGraded>(single, run, i);
}

template <int Order, bool IsMultistep>
void advance_curl(const CurlRun& run) {
  if (run.minus.at == nullptr) {
    return run.grading == nullptr ? advance_run<Order, IsMultistep, false, false>(run)
                                  : advance_run<Order, IsMultistep, false, true>(run);
  }
  return run.grading == nullptr ? advance_run<Order, IsMultistep, true, false>(run)
                                : advance_run<Order, IsMultistep, true, true>(run);
}

}  // namespace seamwave::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
