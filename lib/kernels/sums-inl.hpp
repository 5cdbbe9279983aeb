// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

using TapTag = hn::CappedTag<double, Taps<1>::width>;

template <class Tag>
HWY_INLINE double total_of(Tag tag, hn::Vec<Tag> sums) {
  return hn::GetLane(hn::SumOfLanes(tag, sums));
}

inline void add_taps(std::span<const Taps<1>> taps, const double* values, const std::ptrdiff_t* places,
                     double* targets) {
  const TapTag tag;
  auto sum = hn::Zero(tag);
  for (const Taps<1>& tap : taps) {
    for (std::size_t k = 0; k < Taps<1>::width; k += hn::Lanes(tag))
      sum = hn::MulAdd(hn::LoadU(tag, &tap.weights[0][k]), hn::LoadU(tag, values + tap.offset + k), sum);
    if (!tap.ends_sum) continue;
    targets[*places++] += total_of(tag, sum);
    sum = hn::Zero(tag);
  }
}

inline void read_taps(std::span<const Taps<3>> taps, const double* after, const double* before, double parity,
                      double* outputs) {
  const TapTag tag;
  const auto sign = hn::Set(tag, parity);
  auto x = hn::Zero(tag);
  auto y = x;
  auto z = x;
  for (const Taps<3>& tap : taps) {
    for (std::size_t k = 0; k < Taps<3>::width; k += hn::Lanes(tag)) {
      const auto later = hn::LoadU(tag, after + tap.offset + k);
      const auto earlier = hn::LoadU(tag, before + tap.offset + k);
      const auto in_plane = hn::MulAdd(sign, earlier, later);
      x = hn::MulAdd(hn::LoadU(tag, &tap.weights[0][k]), in_plane, x);
      y = hn::MulAdd(hn::LoadU(tag, &tap.weights[1][k]), in_plane, y);
      z = hn::MulAdd(hn::LoadU(tag, &tap.weights[2][k]), hn::NegMulAdd(sign, earlier, later), z);
    }
    if (!tap.ends_sum) continue;
    *outputs++ = total_of(tag, x);
    *outputs++ = total_of(tag, y);
    *outputs++ = total_of(tag, z);
    x = y = z = hn::Zero(tag);
  }
}

HWY_FLATTEN inline double add_levels(const LevelTerm& given) {
  const LevelTerm term = given;  // so that the compiler knows the stores do not change it
  const hn::ScalableTag<double> wide;
  auto squares = hn::Zero(wide);
  double rest = 0;
  for_each_vector(term.count, [&](auto tag, std::ptrdiff_t i) HWY_ATTR {
    const auto add = [&](int first, auto value) HWY_ATTR {
      for (int part = 0; part < 2; ++part) {
        double* sum = term.transforms + (first + part) * term.stride + i;
        hn::StoreU(hn::MulAdd(hn::Set(tag, term.factor[part]), value, hn::LoadU(tag, sum)), tag, sum);
      }
    };
    const auto after = hn::LoadU(tag, term.after + i);
    const auto before = hn::LoadU(tag, term.before + i);
    const auto change = hn::Sub(after, before);
    add(0, hn::Add(after, before));
    add(2, change);
    if constexpr (hn::MaxLanes(decltype(tag)()) == hn::MaxLanes(decltype(wide)())) {
      squares = hn::MulAdd(change, change, squares);
    } else {
      rest += hn::GetLane(hn::Mul(change, change));
    }
  });
  return total_of(wide, squares) + rest;
}

HWY_FLATTEN inline void add_scaled(std::span<const double> values, std::array<double, 2> factor,
                                   double* sums) {
  for_each_vector(std::ssize(values), [=](auto tag, std::ptrdiff_t i) HWY_ATTR {
    const auto value = hn::LoadU(tag, &values[i]);
    auto real = hn::Zero(tag);
    auto imaginary = real;
    hn::LoadInterleaved2(tag, sums + 2 * i, real, imaginary);
    hn::StoreInterleaved2(hn::MulAdd(hn::Set(tag, factor[0]), value, real),
                          hn::MulAdd(hn::Set(tag, factor[1]), value, imaginary), tag, sums + 2 * i);
  });
}

}  // namespace seamwave::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
