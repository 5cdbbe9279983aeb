// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE::pml {

using Tag = hn::CappedTag<double, pml_block>;
using Vector = hn::Vec<Tag>;
inline constexpr int lanes = hn::MaxLanes(Tag());

HWY_INLINE Vector load(const double* from) { return hn::LoadU(Tag(), from); }
HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }

/// G value.
HWY_INLINE Vector filtered(Vector value, Vector pass, Vector keep, double* memory) {
  const Vector remembered = hn::Load(Tag(), memory);
  const Vector result = hn::MulAdd(pass, value, remembered);
  hn::Store(hn::MulSub(keep, hn::Sub(result, value), remembered), Tag(), memory);
  return result;
}

/// What the first two stages hand to the last two. The four make a chain too long for a processor to overlap
/// with the next, so a kernel starts one vector before it finishes the one before.
struct Halfway {
  Vector flux;
  Vector rest;  ///< the input of the third filter
  Vector edge;
};

/// Goes up one vector of columns. Each of the first three stages keeps its last result for the next row.
template <bool is_plain>
HWY_INLINE void climb(const PmlColumn column, int lane) {
  const std::ptrdiff_t up = column.stride;
  const Vector plain_edge = all(column.plain.edge);
  const Vector plain_bend = all(column.plain.bend * column.plain.edge);
  const Vector plain_scale = all(column.plain.scale);
  const auto filter = [&](std::ptrdiff_t row, int stage, Vector input) HWY_ATTR {
    const std::ptrdiff_t place = row + PmlColumn::lead_in;
    const Filter& own = column.filters[2 * (place - stage / 2) + stage % 2];
    return filtered(input, all(own.pass), all(own.keep),
                    column.memory + place * pml_memories + stage * pml_block + lane);
  };
  const auto weight = [&](std::ptrdiff_t row, int line) HWY_ATTR {
    return load(column.weights + ((row + PmlColumn::lead_in) * PmlColumn::lines + line) * pml_block + lane);
  };
  const double* now = column.now + lane;
  Vector value = load(now - up);
  Vector slope = filter(-3, 0, hn::Sub(value, load(now - 2 * up)));
  Vector edge = is_plain ? plain_edge : weight(-3, PmlColumn::edge);
  Vector bent = hn::Zero(Tag());
  Vector flux = bent;

  const auto start = [&](std::ptrdiff_t row) HWY_ATTR {
    const Vector value_above = load(now + (row + 2) * up);
    const Vector slope_above = filter(row, 0, hn::Sub(value_above, value));
    const Vector edge_above = is_plain ? plain_edge : weight(row, PmlColumn::edge);
    const Vector curvature = filter(row, 1, hn::Sub(slope_above, slope));
    hn::Store(curvature, Tag(), column.curvature + (row + 1) * up + lane);
    // The edges are alike wherever y is stretched, so the filter need not see them.
    const Vector bent_above =
        is_plain ? hn::Mul(plain_bend, curvature)
                 : hn::Mul(weight(row, PmlColumn::bend),
                           hn::MulAdd(edge_above, curvature, hn::Mul(hn::Sub(edge_above, edge), slope)));
    const Halfway halfway{slope, hn::Sub(bent_above, bent), is_plain ? plain_edge : edge};
    value = value_above;
    slope = slope_above;
    edge = edge_above;
    bent = bent_above;
    return halfway;
  };
  const auto finish = [&](std::ptrdiff_t row, const Halfway& halfway, bool is_lead_in) HWY_ATTR {
    const Vector flux_above =
        hn::Mul(is_plain ? plain_edge : halfway.edge, hn::Sub(halfway.flux, filter(row, 2, halfway.rest)));
    const Vector rise = hn::Sub(flux_above, flux);
    flux = flux_above;
    if (is_lead_in) return;
    double* next = column.next + row * up + lane;
    hn::Store(hn::NegMulAdd(is_plain ? plain_scale : weight(row, PmlColumn::scale), filter(row, 3, rise),
                            load(next)),
              Tag(), next);
  };
  start(-2);
  const Halfway lead_in = start(-1);
  Halfway waiting = start(0);
  finish(-1, lead_in, true);
  for (int row = 1; row < column.rows; ++row) {
    const Halfway started = start(row);
    finish(row - 1, waiting, false);
    waiting = started;
  }
  finish(column.rows - 1, waiting, false);
}

HWY_FLATTEN inline void sweep_column(const PmlColumn& column) {
  for (int lane = 0; lane < pml_block; lane += lanes) {
    column.weights == nullptr ? climb<true>(column, lane) : climb<false>(column, lane);
  }
}

/// Gives each vector of a sequence along x as it stands one node further back.
class Lag {
 public:
  HWY_INLINE Lag() : last_(hn::Zero(Tag())) {}
  HWY_INLINE Vector of(Vector value) {
    const Vector lagged = slide<lanes - 1>(Tag(), last_, value);
    last_ = value;
    return lagged;
  }
  HWY_INLINE Vector rise_to(Vector value) { return hn::Sub(value, of(value)); }

 private:
  Vector last_;
};

/// The terms along y alone, where y is not stretched.
template <class Weight>
HWY_INLINE Vector divergence_y(const double* now, std::ptrdiff_t up, const Weight& weight) {
  const auto flux = [&](int m) HWY_ATTR {
    return hn::Mul(weight(PmlRun::edge_y + m), hn::Sub(load(now + (m - 1) * up), load(now + (m - 2) * up)));
  };
  const Vector below = flux(1);
  const Vector above = flux(2);
  const Vector bent = hn::Mul(weight(PmlRun::bend_y + 1), hn::Sub(above, below));
  const Vector low = hn::NegMulAdd(weight(PmlRun::bend_y), hn::Sub(below, flux(0)), bent);
  const Vector high = hn::MulSub(weight(PmlRun::bend_y + 2), hn::Sub(flux(3), above), bent);
  return hn::MulAdd(weight(PmlRun::edge_y + 1), low,
                    hn::NegMulAdd(weight(PmlRun::edge_y + 2), high, hn::Sub(above, below)));
}

template <bool is_plain, bool stretch_x, bool stretch_y>
HWY_INLINE void cross(const PmlRun run) {
  const std::ptrdiff_t up = run.stride;
  const int first = PmlRun::first_column(run.begin);
  const std::ptrdiff_t blocks = PmlRun::blocks(run.begin, run.end);
  const auto [edge, bend, twist, scale] = run.plain;
  const Vector plain_edge = all(edge);
  const Vector plain_bend = all(bend * edge);
  const Vector plain_twist = all(twist);
  const Vector plain_scale = all(scale);
  // In one medium, twice the node and the terms along y alone are a stencil of five points.
  const double far = stretch_y ? 0 : -scale * edge * edge * bend;
  const double near = stretch_y ? 0 : scale * edge - 4 * far;
  const Vector far_y = all(far);
  const Vector near_y = all(near);
  const Vector center_y = all(2 - 2 * (near + far));
  const Vector two = all(2);

  const auto pair = [](const double* at, std::ptrdiff_t apart)
                        HWY_ATTR { return hn::Add(load(at + apart), load(at - apart)); };
  // Where the numbers of the kth node are, among so many lines for each block.
  const auto place_of = [](std::ptrdiff_t k, int line, int lines) {
    const std::ptrdiff_t lane = lanes == pml_block ? 0 : k % pml_block;
    return (k - lane) * lines + line * pml_block + lane;
  };

  for (std::ptrdiff_t row = 0; row < run.rows; ++row) {
    const std::ptrdiff_t origin = row * up + first;
    const auto filter = [&](std::ptrdiff_t k, int stage, Vector input) HWY_ATTR {
      if constexpr (!stretch_x) return input;
      const double* own = run.filters + place_of(k, 2 * stage, 2 * pml_stages);
      return filtered(input, load(own), load(own + pml_block),
                      run.memory + row * blocks * pml_memories + place_of(k, stage, pml_stages));
    };
    const auto weights_at = [&](std::ptrdiff_t k) HWY_ATTR {
      return [&, k](int line) HWY_ATTR { return load(run.weights + place_of(k, line, PmlRun::lines)); };
    };
    Lag fluxes;
    Lag bends;
    Lag edges;
    Lag curvatures;
    Lag slopes;
    Lag totals;
    const auto start = [&](std::ptrdiff_t k) HWY_ATTR {
      const double* now = run.now + origin + k;
      const auto weight = weights_at(k);
      const Vector ahead = load(now + 1);
      const Vector edge_ahead = is_plain ? plain_edge : weight(PmlRun::edge_x);
      const Vector flux_ahead = hn::Mul(edge_ahead, filter(k, 0, hn::Sub(load(now + 2), ahead)));
      const Vector flux = fluxes.of(flux_ahead);
      const Vector divergence = filter(k, 1, hn::Sub(flux_ahead, flux));
      const Vector curvature =
          stretch_y ? load(run.curvature + origin + k + 1) : hn::NegMulAdd(two, ahead, pair(now + 1, up));
      if constexpr (is_plain) {
        return Halfway{flux,
                       bends.rise_to(hn::NegMulAdd(plain_bend, divergence, hn::Mul(plain_twist, curvature))),
                       edge_ahead};
      } else {
        // The two twists differ only where the face between them is not stretched.
        const Vector above = weight(PmlRun::twist + 1);
        Vector rest = hn::Mul(hn::Sub(above, weight(PmlRun::twist)),
                              slopes.rise_to(hn::Sub(ahead, load(now + 1 - up))));
        rest = hn::MulAdd(above, curvatures.rise_to(curvature), rest);
        rest = hn::NegMulAdd(edges.of(edge_ahead), bends.rise_to(hn::Mul(weight(PmlRun::bend_x), divergence)),
                             rest);
        return Halfway{flux, rest, edge_ahead};
      }
    };
    const auto finish = [&](std::ptrdiff_t k, const Halfway& halfway, bool is_lead_in) HWY_ATTR {
      const Vector rise = totals.rise_to(hn::Add(halfway.flux, filter(k, 2, halfway.rest)));
      if (is_lead_in) return;
      Vector sum = filter(k, 3, rise);
      const double* now = run.now + origin + k;
      double* next = run.next + origin + k;
      const Vector before = load(next);
      if constexpr (is_plain) {
        Vector after = hn::MulSub(center_y, load(now), before);
        if constexpr (!stretch_y)
          after = hn::MulAdd(far_y, pair(now, 2 * up), hn::MulAdd(near_y, pair(now, up), after));
        hn::Store(hn::MulAdd(plain_scale, sum, after), Tag(), next);
      } else {
        const auto weight = weights_at(k);
        if constexpr (!stretch_y) sum = hn::Add(sum, divergence_y(now, up, weight));
        const Vector after = hn::MulAdd(weight(PmlRun::scale), sum, hn::MulSub(two, load(now), before));
        const auto below = [&](int limit) HWY_ATTR {
          return hn::FirstN(Tag(), std::max<std::ptrdiff_t>(limit - first - k, 0));
        };
        hn::Store(hn::IfThenElse(hn::AndNot(below(run.begin), below(run.end)), after, before), Tag(), next);
      }
    };
    Halfway waiting = start(0);
    const auto move_on = [&](std::ptrdiff_t k, bool is_lead_in) HWY_ATTR {
      const Halfway started = start(k + lanes);
      finish(k, waiting, is_lead_in);
      waiting = started;
    };
    const std::ptrdiff_t last = blocks * pml_block - lanes;
    for (std::ptrdiff_t k = 0; k < pml_block; k += lanes) move_on(k, true);
    for (std::ptrdiff_t k = pml_block; k < last; k += lanes) move_on(k, false);
    finish(last, waiting, false);
  }
}

template <bool is_plain>
HWY_INLINE void cross_stretched(const PmlRun& run) {
  if (run.curvature == nullptr) return cross<is_plain, true, false>(run);
  return run.memory == nullptr ? cross<is_plain, false, true>(run) : cross<is_plain, true, true>(run);
}

HWY_FLATTEN inline void sweep_run(const PmlRun& run) {
  run.weights == nullptr ? cross_stretched<true>(run) : cross_stretched<false>(run);
}

}  // namespace seamwave::kernels::HWY_NAMESPACE::pml
HWY_AFTER_NAMESPACE();
