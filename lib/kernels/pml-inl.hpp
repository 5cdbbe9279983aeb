// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The passes of pml.hpp over one run. Entry k of every line belongs to node k - 1.
template <bool stretch_x, bool stretch_y>
class PmlPasses {
 public:
  explicit PmlPasses(const PmlRun& run) : run_(run) {}

  HWY_INLINE void advance() {
    // Outside the object, which can then live in registers. Each line is written before it is read, but for
    // the entry past its end, which only an idle lane uses.
    Scratch along_y;
    Scratch below;
    Scratch above;
    Scratch flux;
    Scratch bent;
    Scratch total;
    const int end = PmlRun::entries_for(run_.count);
    along_y[end] = below[end] = above[end] = flux[end] = bent[end] = total[end] = 0;
    for (int k = 0; k < end; k += lanes) difference_y(k, &along_y[k], &below[k], &above[k]);
    for (int k = 0; k < end; k += lanes) {
      const Vector slope = hn::Sub(load(run_.now + k - 1), load(run_.now + k - 2));
      store(hn::Mul(weight(PmlRun::edge_x, k), filter_x(slope, PmlRun::face_gain, 0, k)), &flux[k]);
    }
    for (int k = 0; k < end; k += lanes) {
      store(hn::Mul(weight(PmlRun::bend_x, k), filter_x(rise(flux, k), PmlRun::node_gain, 1, k)), &bent[k]);
    }
    // From here on entry k of `total` belongs to the face below node k.
    for (int k = 0; k < end; k += lanes) {
      Vector rest = hn::Mul(weight(PmlRun::twist + 1, k + 1), rise(above, k));
      rest = hn::NegMulAdd(weight(PmlRun::twist, k + 1), rise(below, k), rest);
      rest = hn::NegMulAdd(weight(PmlRun::edge_x, k + 1), rise(bent, k), rest);
      store(hn::Add(load(&flux[k + 1]), filter_x(rest, PmlRun::face_gain, 2, k, 1)), &total[k]);
    }
    for (int i = 0; i < run_.count; i += lanes) {
      const Vector sum = hn::Add(load(&along_y[i + 1]), filter_x(rise(total, i), PmlRun::node_gain, 3, i, 1));
      const Vector now = load(run_.now + i);
      const Vector before = load(run_.next + i);
      const Vector after = hn::MulAdd(weight(PmlRun::scale, i + 1), sum, hn::Sub(hn::Add(now, now), before));
      store(hn::IfThenElse(hn::FirstN(Tag(), run_.count - i), after, before), run_.next + i);
    }
  }

 private:
  using Tag = hn::CappedTag<double, PmlRun::block>;
  using Vector = hn::Vec<Tag>;
  using Scratch = std::array<double, PmlRun::pitch>;
  static constexpr int lanes = hn::MaxLanes(Tag());

  static HWY_INLINE Vector load(const double* from) { return hn::LoadU(Tag(), from); }
  static HWY_INLINE void store(Vector value, double* to) { hn::StoreU(value, Tag(), to); }
  static HWY_INLINE Vector rise(const Scratch& line, int k) {
    return hn::Sub(load(&line[k + 1]), load(&line[k]));
  }
  [[nodiscard]] HWY_INLINE Vector weight(int line, int k) const {
    return load(run_.weights + (line * PmlRun::pitch + k));
  }

  /// (G - 1) value.
  static HWY_INLINE Vector respond(Vector value, Vector gain, Vector decay, double* memory) {
    const Vector drive = hn::Mul(gain, value);
    const Vector response = hn::Sub(load(memory), drive);
    store(hn::MulSub(decay, response, drive), memory);
    return response;
  }

  HWY_INLINE Vector filter_x(Vector value, int gain, int memory, int k, int shift = 0) {
    if constexpr (!stretch_x) return value;
    return hn::Add(value, respond(value, weight(gain, k + shift), weight(gain + 1, k + shift),
                                  run_.memory_x + PmlRun::place_of(k, memory, PmlRun::memories_x)));
  }

  /// base + (G - 1) value, at the `place`th half row.
  HWY_INLINE Vector filter_y(Vector base, Vector value, int place, int memory, int k) {
    if constexpr (!stretch_y) return base;
    const Filter& filter = run_.filters_y[place];
    double* own = run_.memory_y + PmlRun::place_of(k, memory, PmlRun::memories_y);
    return hn::Add(base, respond(value, hn::Set(Tag(), filter.gain), hn::Set(Tag(), filter.decay), own));
  }

  /// The terms along y alone, and the two slopes whose difference the twist takes.
  HWY_INLINE void difference_y(int k, double* along_y, double* below, double* above) {
    const double* now = run_.now + k - 1;
    const auto slope = [&](int m) HWY_ATTR {
      const Vector plain = hn::Sub(load(now + (m - 1) * run_.stride), load(now + (m - 2) * run_.stride));
      return filter_y(plain, plain, 2 * m, m, k);
    };
    const Vector e0 = slope(0);
    const Vector e1 = slope(1);
    const Vector e2 = slope(2);
    const Vector e3 = slope(3);
    // The edges are alike wherever y is stretched, so the node's filter can be laid on the upper slope.
    const Vector upper0 = filter_y(e1, hn::Sub(e1, e0), 1, 4, k);
    const Vector upper1 = filter_y(e2, hn::Sub(e2, e1), 3, 5, k);
    const Vector upper2 = filter_y(e3, hn::Sub(e3, e2), 5, 6, k);
    const auto bent_row = [&](int m, Vector lower, Vector upper) HWY_ATTR {
      const Vector change =
          hn::MulSub(weight(PmlRun::edge_y + m + 1, k), upper, hn::Mul(weight(PmlRun::edge_y + m, k), lower));
      return hn::Mul(weight(PmlRun::bend_y + m, k), change);
    };
    const Vector middle = bent_row(1, e1, upper1);
    const Vector low = hn::Sub(middle, bent_row(0, e0, upper0));
    const Vector high = hn::Sub(bent_row(2, e2, upper2), middle);
    const Vector divergence =
        hn::MulSub(weight(PmlRun::edge_y + 2, k), hn::Sub(e2, filter_y(high, high, 4, 7, k)),
                   hn::Mul(weight(PmlRun::edge_y + 1, k), hn::Sub(e1, filter_y(low, low, 2, 8, k))));
    store(filter_y(divergence, divergence, 3, 9, k), along_y);
    store(e1, below);
    store(upper1, above);
  }

  const PmlRun run_;
};

HWY_FLATTEN inline void sweep_pml(const PmlRun& run) {
  if (run.memory_y == nullptr)
    return run.memory_x == nullptr ? PmlPasses<false, false>(run).advance()
                                   : PmlPasses<true, false>(run).advance();
  return run.memory_x == nullptr ? PmlPasses<false, true>(run).advance()
                                 : PmlPasses<true, true>(run).advance();
}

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
  const hn::CappedTag<double, PmlRun::block> wide;
  const int lanes = static_cast<int>(hn::Lanes(wide));
  int i = 0;
  for (; i + lanes <= run.count; i += lanes) damp_nodes(wide, run, i);
  for (; i < run.count; ++i) damp_nodes(hn::CappedTag<double, 1>(), run, i);
}

}  // namespace seamwave::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
