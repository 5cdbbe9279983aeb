// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

template <class Tag>
HWY_INLINE void damp_nodes(Tag tag, const DampedRun& run, int i) {
  const auto take = [&](decltype(hn::Zero(tag)) loss, double* field, std::ptrdiff_t level_stride) HWY_ATTR {
    field += run.first_level * level_stride + i;
    for (const double share : run.shares) {
      hn::StoreU(hn::NegMulAdd(hn::Set(tag, share), loss, hn::LoadU(tag, field)), tag, field);
      field += level_stride;
    }
  };
  const auto rate_y = hn::Set(tag, run.rate_y);
  const auto rate = run.rates_x == nullptr ? rate_y : hn::LoadU(tag, run.rates_x + i);
  const auto field = hn::LoadU(tag, run.field + i);
  if (run.split == nullptr) return take(hn::Mul(rate, field), run.field, run.level_stride);
  const auto part = hn::LoadU(tag, run.split + i);
  const auto loss = hn::Mul(rate_y, part);
  take(hn::MulAdd(rate, hn::Sub(field, part), loss), run.field, run.level_stride);
  take(loss, run.split, run.count);
}

HWY_FLATTEN inline void damp(const DampedRun& given) {
  const DampedRun run = given;  // so that the compiler knows the stores do not change it
  const hn::CappedTag<double, pml_block> wide;
  const int lanes = static_cast<int>(hn::Lanes(wide));
  int i = 0;
  for (; i + lanes <= run.count; i += lanes) damp_nodes(wide, run, i);
  for (; i < run.count; ++i) damp_nodes(hn::CappedTag<double, 1>(), run, i);
}

/// next = change(tag, i, loss, next), for each vector of a run.
template <class Change>
HWY_INLINE void change_lossy(const LossyRun run, const Change& change) {
  for_each_vector(run.count, [&](auto tag, std::ptrdiff_t i) HWY_ATTR {
    const auto loss = hn::Add(hn::LoadU(tag, run.of_columns + i), hn::Set(tag, run.of_row));
    hn::StoreU(change(tag, i, loss, hn::LoadU(tag, run.next + i)), tag, run.next + i);
  });
}

HWY_FLATTEN inline void begin_loss(const LossyRun& run) {
  change_lossy(run, [](auto tag, std::ptrdiff_t /*i*/, auto loss, auto next)
                        HWY_ATTR { return hn::Mul(next, hn::Sub(hn::Set(tag, 1.0), loss)); });
}

HWY_FLATTEN inline void end_loss(const LossyRun& run) {
  change_lossy(run, [](auto tag, std::ptrdiff_t /*i*/, auto loss, auto next)
                        HWY_ATTR { return hn::Div(next, hn::Add(hn::Set(tag, 1.0), loss)); });
}

HWY_FLATTEN inline void add_viscosity(const LossyRun& run, const double* now, std::ptrdiff_t along,
                                      double* memory) {
  change_lossy(run, [=](auto tag, std::ptrdiff_t i, auto loss, auto next) HWY_ATTR {
    const auto own = hn::LoadU(tag, now + i);
    const auto bend =
        hn::Sub(hn::Add(own, own), hn::Add(hn::LoadU(tag, now + i - along), hn::LoadU(tag, now + i + along)));
    const auto change = hn::Sub(bend, hn::LoadU(tag, memory + i));
    hn::StoreU(bend, tag, memory + i);
    return hn::MulAdd(loss, change, next);
  });
}

}  // namespace seamwave::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
