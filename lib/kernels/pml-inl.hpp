// Compiled once for each SIMD target by kernels.cpp, hence no include guard.

HWY_BEFORE_NAMESPACE();
namespace seamwave::kernels::HWY_NAMESPACE::pml {

using Tag = hn::CappedTag<double, pml_block>;
using Vector = hn::Vec<Tag>;
inline constexpr int lanes = hn::MaxLanes(Tag());

HWY_INLINE Vector load(const double* from) { return hn::LoadU(Tag(), from); }
HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }

/// G value.
HWY_INLINE Vector filtered(Vector value, Vector gain, Vector keep, double* memory) {
  const Vector remembered = hn::Load(Tag(), memory);
  const Vector response = hn::NegMulAdd(gain, value, remembered);
  hn::Store(hn::MulSub(keep, response, remembered), Tag(), memory);
  return hn::Add(value, response);
}

/// Goes up one vector of columns. Each of the first three stages keeps its last result for the next row.
template <bool is_plain>
HWY_INLINE void climb(const PmlColumn column, int lane) {
  const std::ptrdiff_t up = column.stride;
  const Vector plain_edge = all(column.plain.edge);
  const Vector plain_bend = all(column.plain.bend * column.plain.edge);
  const Vector plain_scale = all(column.plain.scale);
  Vector value = load(column.now + lane - 2 * up);
  Vector slope = hn::Zero(Tag());
  Vector edge = slope;
  Vector curvature = slope;
  Vector bent = slope;
  Vector flux = slope;
  const auto take_row = [&](int row, int stages) HWY_ATTR {
    const std::ptrdiff_t place = row + PmlColumn::lead_in;
    const std::ptrdiff_t node = row * up + lane;
    const auto filter = [&](int stage, Vector input) HWY_ATTR {
      const Filter& own = column.filters[2 * (place - stage / 2) + stage % 2];
      return filtered(input, all(own.gain), all(own.keep),
                      column.memory + place * pml_memories + stage * pml_block + lane);
    };
    const auto weight = [&](int line) HWY_ATTR {
      return load(column.weights + (place * PmlColumn::lines + line) * pml_block + lane);
    };

    const Vector value_above = load(column.now + node + 2 * up);
    const Vector slope_above = filter(0, hn::Sub(value_above, value));
    const Vector edge_above = is_plain ? plain_edge : weight(PmlColumn::edge);
    if (stages > 1) {
      const Vector curvature_above = filter(1, hn::Sub(slope_above, slope));
      // The edges are alike wherever y is stretched, so the filter need not see them.
      const Vector bent_above =
          is_plain ? hn::Mul(plain_bend, curvature_above)
                   : hn::Mul(weight(PmlColumn::bend), hn::MulAdd(edge_above, curvature_above,
                                                                 hn::Mul(hn::Sub(edge_above, edge), slope)));
      if (stages > 2) {
        const Vector flux_above =
            hn::Mul(is_plain ? plain_edge : edge, hn::Sub(slope, filter(2, hn::Sub(bent_above, bent))));
        if (stages > 3) {
          const Vector sum = filter(3, hn::Sub(flux_above, flux));
          hn::Store(
              hn::NegMulAdd(is_plain ? plain_scale : weight(PmlColumn::scale), sum, load(column.next + node)),
              Tag(), column.next + node);
          hn::Store(curvature, Tag(), column.curvature + node);
        }
        flux = flux_above;
      }
      curvature = curvature_above;
      bent = bent_above;
    }
    value = value_above;
    slope = slope_above;
    edge = edge_above;
  };
  take_row(-3, 1);
  take_row(-2, 2);
  take_row(-1, 3);
  for (int row = 0; row < column.rows; ++row) take_row(row, pml_stages);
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

  for (std::ptrdiff_t row = 0; row < run.rows; ++row) {
    Lag fluxes;
    Lag bends;
    Lag edges;
    Lag curvatures;
    Lag slopes;
    Lag totals;
    const auto take_vector = [&](std::ptrdiff_t block, int lane, bool is_lead_in) HWY_ATTR {
      const std::ptrdiff_t column = first + block * pml_block + lane;
      const double* now = run.now + row * up + column;
      const auto filter = [&](int stage, Vector input) HWY_ATTR {
        if constexpr (!stretch_x) return input;
        const double* own = run.filters + 2 * (block * pml_memories + stage * pml_block) + lane;
        return filtered(input, load(own), load(own + pml_block),
                        run.memory + (row * blocks + block) * pml_memories + stage * pml_block + lane);
      };
      const auto weight = [&](int line) HWY_ATTR {
        return load(run.weights + (block * PmlRun::lines + line) * pml_block + lane);
      };
      const auto pair = [&](const double* at, std::ptrdiff_t apart)
                            HWY_ATTR { return hn::Add(load(at + apart), load(at - apart)); };

      const Vector ahead = load(now + 1);
      const Vector edge_ahead = is_plain ? plain_edge : weight(PmlRun::edge_x);
      const Vector flux_ahead = hn::Mul(edge_ahead, filter(0, hn::Sub(load(now + 2), ahead)));
      const Vector flux = fluxes.of(flux_ahead);
      const Vector divergence = filter(1, hn::Sub(flux_ahead, flux));
      const Vector curvature = stretch_y ? load(run.curvature + row * up + column + 1)
                                         : hn::NegMulAdd(two, ahead, pair(now + 1, up));
      Vector rest;
      if constexpr (is_plain) {
        rest = bends.rise_to(hn::MulSub(plain_twist, curvature, hn::Mul(plain_bend, divergence)));
      } else {
        // The two twists differ only where the face between them is not stretched.
        const Vector above = weight(PmlRun::twist + 1);
        rest = hn::Mul(hn::Sub(above, weight(PmlRun::twist)),
                       slopes.rise_to(hn::Sub(ahead, load(now + 1 - up))));
        rest = hn::MulAdd(above, curvatures.rise_to(curvature), rest);
        rest = hn::NegMulAdd(edges.of(edge_ahead), bends.rise_to(hn::Mul(weight(PmlRun::bend_x), divergence)),
                             rest);
      }
      const Vector rise = totals.rise_to(hn::Add(flux, filter(2, rest)));
      if (is_lead_in) return;

      Vector sum = filter(3, rise);
      double* next = run.next + row * up + column;
      const Vector before = load(next);
      if constexpr (is_plain) {
        Vector after = hn::MulSub(center_y, load(now), before);
        if constexpr (!stretch_y)
          after = hn::MulAdd(far_y, pair(now, 2 * up), hn::MulAdd(near_y, pair(now, up), after));
        hn::Store(hn::MulAdd(plain_scale, sum, after), Tag(), next);
      } else {
        if constexpr (!stretch_y) sum = hn::Add(sum, divergence_y(now, up, weight));
        const Vector after = hn::MulAdd(weight(PmlRun::scale), sum, hn::MulSub(two, load(now), before));
        const auto below = [&](int limit) HWY_ATTR {
          return hn::FirstN(Tag(), std::max<std::ptrdiff_t>(limit - column, 0));
        };
        hn::Store(hn::IfThenElse(hn::AndNot(below(run.begin), below(run.end)), after, before), Tag(), next);
      }
    };
    for (int lane = 0; lane < pml_block; lane += lanes) take_vector(0, lane, true);
    for (std::ptrdiff_t block = 1; block < blocks; ++block) {
      for (int lane = 0; lane < pml_block; lane += lanes) take_vector(block, lane, false);
    }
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
