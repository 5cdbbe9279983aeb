#include "schemes/conservative/boundaries/pml_rows.hpp"

#include <algorithm>
#include <utility>

namespace seamwave::schemes::conservative {

namespace {

using kernels::pml_block;
using kernels::pml_leads;
using kernels::pml_memories;
using kernels::pml_stages;
using kernels::PmlColumn;
using kernels::PmlRun;

static_assert(pml_block == kernels::WaveRun::block, "a row is shared out between the two by blocks");

int round_down(int column) { return column / pml_block * pml_block; }
int round_up(int column) { return round_down(column + pml_block - 1); }

/// The trapezoidal rule for psi' + (shift + sigma) psi = -sigma f. It leaves G = 1 at the highest frequency
/// of the grid, so the step limit stays as it is.
kernels::Filter filter_at(const LayerPair& layers, const AxisDamping& damping, double position, double dt) {
  const double sigma = layers.sigma(position);
  if (sigma == 0) return {};
  const double loss = (sigma + layers.shift() + damping.at(layers, position).shift) * dt / 2;
  return {1 - sigma * dt / 2 / (1 + loss), 2 / (1 + loss)};
}

/// Where a stage works when the last gives a node. The stages take turns on faces and on nodes.
double position_of_stage(int stage, int node) { return node + pml_leads[stage] + 0.5 * (stage % 2); }

/// Saves or restores the numbers entry(0) to entry(count - 1), as the next of a record.
template <class Entry>
void pass_entries(const Archive& archive, int count, const Entry& entry) {
  std::vector<double> values(count);
  for (int k = 0; k < count; ++k) values[k] = entry(k);
  archive.pass(values);
  for (int k = 0; k < count && archive.is_restoring(); ++k) entry(k) = values[k];
}

}  // namespace

PmlRows::PmlRows(const Model& model, const Design& design, const WaveOperator& wave_operator,
                 const std::array<AxisDamping, 2>& damping, const schedule::Workers& workers)
    : model_(model),
      operator_(wave_operator),
      kernels_(kernels::best_kernels().pml),
      parts_(model.lattice.is_bloch() ? 2 : 1),
      strip_of_row_(model.lattice.y().cells) {
  const auto& [x, y] = model.layers;
  if (!x.is_pml() && !y.is_pml()) {
    strips_.push_back({{0, model.lattice.y().cells}});
    return;
  }
  const PmlWeights weights(model, design, workers);
  if (x.is_pml()) {
    for (const int begin : {0, x.cells - x.stretched - 1})
      sides_.push_back(make_side(begin, begin + x.stretched + 1, damping[0]));
  }
  if (y.is_pml()) {
    slab_rows_ = y.stretched + 1;
    for (const int begin : {0, y.cells - slab_rows_})
      slabs_.push_back(make_slab({begin, begin + slab_rows_}, damping[1], weights));
  }
  const auto is_same = [](const Run& a, const Run& b) {
    return a.begin == b.begin && a.end == b.end && a.weights.varied == b.weights.varied &&
           a.weights.plain == b.weights.plain;
  };
  for (int j = 0; j < y.cells; ++j) {
    // Rows whose stencils lie wholly in the extruded materials have the same weights.
    if (j == 0 || !y.is_pml() || y.clearance(j) >= y.stretched - 3) {
      const int slab = j < slab_rows_ ? 0 : j < y.cells - slab_rows_ ? -1 : 1;
      std::vector<Run> runs = runs_of_row(j, slab >= 0, weights);
      if (j == 0 || strips_.back().slab != slab || !std::ranges::equal(runs, strips_.back().runs, is_same))
        strips_.push_back({{j, j}, slab, std::move(runs)});
    }
    ++strips_.back().rows.end;
    strip_of_row_[j] = static_cast<int>(strips_.size()) - 1;
  }
}

PmlRows::Side PmlRows::make_side(int begin, int end, const AxisDamping& damping) const {
  const std::size_t memories = static_cast<std::size_t>(PmlRun::blocks(begin, end)) * pml_memories;
  Side side{begin, end, xt::zeros<double>({2 * memories}),
            xt::zeros<double>({parts_, strip_of_row_.size(), memories})};
  for (int k = 0; k < PmlRun::blocks(begin, end) * pml_block; ++k) {
    for (int stage = 0; stage < pml_stages; ++stage) {
      const auto [pass, keep] = filter_at(
          model_.layers.x, damping, position_of_stage(stage, PmlRun::first_column(begin) + k), model_.dt);
      const int place = 2 * (k / pml_block * pml_memories + stage * pml_block) + k % pml_block;
      side.filters(place) = pass;
      side.filters(place + pml_block) = keep;
    }
  }
  return side;
}

PmlRows::Slab PmlRows::make_slab(grid::Tile rows, const AxisDamping& damping, const PmlWeights& weights) {
  const int nx = model_.lattice.x().cells;
  Slab slab{rows};
  for (int j = rows.begin - PmlColumn::lead_in; j < rows.end; ++j) {
    for (const int stage : {0, 1})
      slab.filters.push_back(filter_at(model_.layers.y, damping, position_of_stage(stage, j), model_.dt));
  }
  for (int i = -pml_block; i <= nx; i += pml_block) {
    // The ghosts need only their curvature, which takes no weights.
    Weights& own = slab.weights.emplace_back();
    if (i < 0 || i == nx) continue;
    if (weights.is_plain(rows.begin, i, std::min(i + pml_block, nx))) {
      own.plain = weights.plain({i, rows.begin});
    } else {
      own.varied = keep(weights.of_column({i, rows.begin}, slab_rows_));
    }
  }
  const auto height = static_cast<std::size_t>(slab_rows_);
  slab.memory =
      xt::zeros<double>({parts_, slab.weights.size(), (height + PmlColumn::lead_in) * pml_memories});
  slab.curvature = xt::zeros<double>({height + 2, static_cast<std::size_t>(model_.lattice.stride())});
  return slab;
}

/// In one medium the stretched form is the bulk's wherever nothing is stretched, so there a side takes whole
/// blocks.
std::vector<PmlRows::Run> PmlRows::runs_of_row(int j, bool in_slab, const PmlWeights& weights) {
  const int nx = model_.lattice.x().cells;
  std::vector<Run> runs;
  const auto add = [&](int begin, int end, bool is_plain, int side) {
    runs.push_back({begin, end,
                    is_plain ? Weights{nullptr, weights.plain({begin, j})}
                             : Weights{keep(weights.of_run(j, begin, end)), {}},
                    side});
  };
  int begin = 0;
  int end = nx;
  if (!sides_.empty()) {
    const bool has_room = round_up(sides_[0].end) <= round_down(sides_[1].begin);
    const bool is_low_plain = has_room && weights.is_plain(j, sides_[0].end - 1, round_up(sides_[0].end));
    const bool is_high_plain =
        has_room && weights.is_plain(j, round_down(sides_[1].begin), sides_[1].begin + 1);
    begin = is_low_plain ? round_up(sides_[0].end) : sides_[0].end;
    end = is_high_plain ? round_down(sides_[1].begin) : sides_[1].begin;
    add(0, begin, is_low_plain, 0);
    add(end, nx, is_high_plain, 1);
  }
  const auto end_of_block = [&](int i) { return std::min(round_up(i + 1), end); };
  const auto starts_plain_block = [&](int i) {
    return i == round_down(i) && (i + pml_block <= end || end == nx) &&
           weights.is_plain(j, i, end_of_block(i));
  };
  while (in_slab && begin < end) {
    const bool is_plain = starts_plain_block(begin);
    int stop = end_of_block(begin);
    while (stop < end && starts_plain_block(stop) == is_plain) stop = end_of_block(stop);
    add(begin, stop, is_plain, -1);
    begin = stop;
  }
  return runs;
}

void PmlRows::advance_columns(Slab& slab, int part, const double* now, double* next) {
  for (int block = 0; block < std::ssize(slab.weights); ++block) {
    const int i = (block - 1) * pml_block;
    kernels_.column({now + i, next + i, &slab.curvature(1, grid::Lattice::line + i), model_.lattice.stride(),
                     slab_rows_, slab.filters.data(), &slab.memory(part, block, 0),
                     slab.weights[block].varied, slab.weights[block].plain});
  }
}

void PmlRows::sweep_between(const Strip& strip, grid::Tile rows, const double* now, double* next) const {
  const std::ptrdiff_t stride = model_.lattice.stride();
  const int begin = sides_.empty() ? 0 : strip.runs[0].end;
  const int end = sides_.empty() ? round_up(model_.lattice.x().cells) : strip.runs[1].begin;
  int j = rows.begin;
  if (begin == round_down(begin) && end == round_up(end)) {
    for (; j + 1 < rows.end; j += 2, now += 2 * stride, next += 2 * stride)
      operator_.apply_pair(j, now, next, begin, end);
    if (j < rows.end) operator_.apply_row(j, now, next, begin, end);
    return;
  }
  // The sweep takes whole blocks, so the sides' nodes in them are put aside.
  std::array<double, pml_block> low{};
  std::array<double, pml_block> high{};
  for (; j < rows.end; ++j, now += stride, next += stride) {
    std::copy(next + round_down(begin), next + begin, low.begin());
    std::copy(next + end, next + round_up(end), high.begin());
    operator_.apply_row(j, now, next, round_down(begin), round_up(end));
    std::copy_n(low.begin(), begin - round_down(begin), next + round_down(begin));
    std::copy_n(high.begin(), round_up(end) - end, next + end);
  }
}

void PmlRows::advance_rows(grid::Tile rows, int part, const double* now, double* next) {
  const std::ptrdiff_t stride = model_.lattice.stride();
  for (int j = rows.begin; j < rows.end;) {
    const Strip& strip = strips_[strip_of_row_[j]];
    const int count = std::min(rows.end, strip.rows.end) - j;
    const double* curvature = nullptr;
    if (strip.slab >= 0) {
      Slab& slab = slabs_[strip.slab];
      if (j == slab.rows.begin) advance_columns(slab, part, now, next);
      curvature = &slab.curvature(1 + j - slab.rows.begin, grid::Lattice::line);
    } else {
      sweep_between(strip, {j, j + count}, now, next);
    }
    for (const Run& run : strip.runs) {
      Side* side = run.side < 0 ? nullptr : &sides_[run.side];
      kernels_.run({now, next, curvature, stride, count, run.begin, run.end,
                    side == nullptr ? nullptr : side->filters.data(),
                    side == nullptr ? nullptr : &side->memory(part, j, 0), run.weights.varied,
                    run.weights.plain});
    }
    j += count;
    now += count * stride;
    next += count * stride;
  }
}

double PmlRows::cost_of_row(int j) const {
  // As profiled on the ring, each stretch adds to a node about three times its time in the bulk.
  const int in_sides = sides_.empty() ? 0 : 2 * sides_[0].end;
  return 3 * (in_sides + (strips_[strip_of_row_[j]].slab < 0 ? 0 : model_.lattice.x().cells));
}

void PmlRows::visit_state(const Archive& archive) {
  for (std::size_t part = 0; part < parts_; ++part) {
    if (!sides_.empty()) visit_sides(archive.within("part", part).within("x"), static_cast<int>(part));
    if (!slabs_.empty()) visit_slabs(archive.within("part", part).within("y"), static_cast<int>(part));
  }
}

/// A record for each stage, with the memories that reach a node of the side.
void PmlRows::visit_sides(const Archive& archive, int part) {
  for (int stage = 0; stage < pml_stages; ++stage) {
    const int extra = pml_stages - 1 - stage;
    const int count = sides_[0].end + extra;
    archive.begin(std::to_string(stage), 2 * strip_of_row_.size() * count);
    for (std::size_t j = 0; j < strip_of_row_.size(); ++j) {
      for (Side& side : sides_) {
        pass_entries(archive, count, [&](int k) -> double& {
          const int place = side.begin - extra + k - PmlRun::first_column(side.begin);
          return side.memory(part, j,
                             place / pml_block * pml_memories + stage * pml_block + place % pml_block);
        });
      }
    }
  }
}

/// The stored format gives each row all ten memories that reach it, for columns -1 to nx.
void PmlRows::visit_slabs(const Archive& archive, int part) {
  struct Line {
    int stage;
    int rows_before;
  };
  constexpr std::array<Line, 10> lines{
      {{0, 3}, {0, 2}, {0, 1}, {0, 0}, {1, 2}, {1, 1}, {1, 0}, {2, 0}, {2, 1}, {3, 0}}};
  const int count = model_.lattice.x().cells + 2;
  for (std::size_t number = 0; number < lines.size(); ++number) {
    const Line line = lines[number];
    archive.begin(std::to_string(number), slabs_.size() * slab_rows_ * count);
    for (Slab& slab : slabs_) {
      for (int row = PmlColumn::lead_in; row < slab_rows_ + PmlColumn::lead_in; ++row) {
        pass_entries(archive, count, [&](int k) -> double& {
          const int place = k - 1 + pml_block;
          return slab.memory(
              part, place / pml_block,
              (row - line.rows_before) * pml_memories + line.stage * pml_block + place % pml_block);
        });
      }
    }
  }
}

}  // namespace seamwave::schemes::conservative
