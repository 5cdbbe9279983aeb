#include "schemes/conservative/boundaries/pml_rows.hpp"

#include <algorithm>
#include <utility>

namespace seamwave::schemes::conservative {

namespace {

using kernels::PmlRun;

/// The trapezoidal rule for psi' + (shift + sigma) psi = -sigma f. It leaves G = 1 at the highest frequency
/// of the grid, so the step limit stays as it is.
kernels::Filter filter_at(const LayerPair& layers, const AxisDamping& damping, double position, double dt) {
  const double sigma = layers.sigma(position);
  if (sigma == 0) return {};
  const double loss = (sigma + layers.shift() + damping.at(layers, position).shift) * dt / 2;
  return {sigma * dt / 2 / (1 + loss), (1 - loss) / (1 + loss)};
}

/// Whether the row of a node has a stretched term.
bool is_touched(const LayerPair& layers, int index) {
  return layers.is_pml() && layers.clearance(index + 0.5) < layers.stretched + 1;
}

/// The elements of the averaged scheme, on the extruded materials. Each belongs to a node, or to its low
/// side.
class ExtrudedElements {
 public:
  ExtrudedElements(const Model& model, const Design& design, const AxisDamping& damping,
                   const schedule::Workers& workers)
      : model_(model),
        design_(design),
        damping_(damping),
        averaged_(model, design.band, design.certified_step, workers) {}

  [[nodiscard]] std::vector<double> lay_out(int j, int begin, int count) const {
    constexpr int pitch = PmlRun::pitch;
    std::vector<double> weights(static_cast<std::size_t>(PmlRun::lines) * pitch);
    for (int k = 0; k < count + 3; ++k) {
      const int i = begin + k - 1;
      const auto set = [&](int line, double value) { weights[line * pitch + k] = value; };
      set(PmlRun::edge_x, edge({i, j}, 0));
      const kernels::Filter face = filter_at(model_.layers.x, damping_, i, model_.dt);
      set(PmlRun::face_gain, face.gain);
      set(PmlRun::face_decay, face.decay);
      if (k == count + 2) break;
      const kernels::Filter node = filter_at(model_.layers.x, damping_, i + 0.5, model_.dt);
      set(PmlRun::node_gain, node.gain);
      set(PmlRun::node_decay, node.decay);
      set(PmlRun::bend_x, bend({i, j}, 0));
      for (int m = 0; m < 4; ++m) set(PmlRun::edge_y + m, edge({i, j + m - 1}, 1));
      for (int m = 0; m < 3; ++m) set(PmlRun::bend_y + m, bend({i, j + m - 1}, 1));
      for (int m = 0; m < 2; ++m) set(PmlRun::twist + m, twist({i, j + m}));
      if (k > 0 && k <= count) set(PmlRun::scale, model_.dt * model_.dt / mass({i, j}));
    }
    return weights;
  }

  /// Whether one medium fills the stencil of a node.
  [[nodiscard]] bool is_plain(grid::Node node) const {
    return design_.band.nodes.find(extruded(node)) == NodeSet::absent;
  }

 private:
  [[nodiscard]] grid::Node extruded(grid::Node node, int face_axis = -1) const {
    return {model_.layers.x.extruded(node.i, face_axis == 0),
            model_.layers.y.extruded(node.j, face_axis == 1)};
  }
  [[nodiscard]] double edge(grid::Node node, int axis) const {
    return averaged_.edge_coupling(step_from(extruded(node, axis), axis, -1), axis);
  }
  /// The node just past the plane of extrusion meets the rows of the sweep, so the materials are taken there.
  [[nodiscard]] double correction(grid::Node node) const {
    return time_correction(medium_at(model_, extruded(node)), model_.dt);
  }
  [[nodiscard]] double bend(grid::Node node, int axis) const {
    return SubpixelAveraging::bend_weight(edge(node, axis), edge(step_from(node, axis, 1), axis),
                                          correction(node));
  }
  [[nodiscard]] double twist(grid::Node node) const {
    const grid::Node left = step_from(node, 0, -1);
    const grid::Node below = step_from(node, 1, -1);
    return SubpixelAveraging::twist_weight({edge(node, 0), edge(below, 0), edge(node, 1), edge(left, 1)},
                                           std::min({correction(node), correction(left), correction(below),
                                                     correction(step_from(left, 1, -1))}));
  }

  /// The averaged mass, raised where the extrusion has changed the node's shares.
  [[nodiscard]] double mass(grid::Node node) const {
    const int index = design_.band.nodes.find(extruded(node));
    if (index == NodeSet::absent) return medium_at(model_, extruded(node)).epsilon;
    double share = 0;
    for (int corner = 0; corner < 4; ++corner) share -= 4 * twist({node.i + corner % 2, node.j + corner / 2});
    for (int axis = 0; axis < 2; ++axis) {
      for (int middle = -1; middle <= 1; ++middle) {
        const double first = edge(step_from(node, axis, middle), axis);
        const double second = edge(step_from(node, axis, middle + 1), axis);
        const double own = middle == 0 ? first + second : middle < 0 ? second : first;
        share +=
            2 * (first + second) * (bend(step_from(node, axis, middle), axis) * own + (middle == 0 ? 1 : 0));
      }
    }
    return std::max(averaged_.mass(index), share * design_.certified_step * design_.certified_step / 4);
  }

  const Model& model_;
  const Design& design_;
  AxisDamping damping_;  // of the PML on x
  SubpixelAveraging averaged_;
};

}  // namespace

PmlRows::PmlRows(const Model& model, const Design& design, const WaveOperator& wave_operator,
                 const std::array<AxisDamping, 2>& damping, const schedule::Workers& workers)
    : operator_(wave_operator),
      stride_(model.lattice.stride()),
      kernel_(kernels::best_kernels().pml),
      rows_(model.lattice.y().cells) {
  const AbsorbingLayers& layers = model.layers;
  if (!layers.x.is_pml() && !layers.y.is_pml()) return;
  const ExtrudedElements elements(model, design, damping[0], workers);
  const int nx = layers.x.cells;
  const int side = layers.x.is_pml() ? layers.x.stretched + 1 : 0;
  const auto reserve = [&](int lines, int count) {
    return std::exchange(memory_per_part_,
                         memory_per_part_ + static_cast<std::ptrdiff_t>(lines) * PmlRun::entries_for(count));
  };
  for (int j = 0; j < layers.y.cells; ++j) {
    Row& row = rows_[j];
    row.is_covered = is_touched(layers.y, j);
    for (int place = 0; place < 7; ++place)
      row.filters[place] = filter_at(layers.y, damping[1], j - 1 + 0.5 * place, model.dt);
    // Rows whose stencils lie wholly in the extruded materials have the same weights.
    const bool repeats = j > 0 && layers.y.is_pml() && layers.y.clearance(j) < layers.y.stretched - 3;
    const auto add_run = [&](int begin, int count, bool stretch_x) {
      const double* weights = nullptr;
      if (repeats) {
        weights = rows_[j - 1].runs[row.runs.size()].weights;
      } else if (stretch_x && j > 0 && elements.is_plain({begin, j}) && elements.is_plain({begin, j - 1})) {
        weights = (begin == 0 ? rows_[j - 1].runs.front() : rows_[j - 1].runs.back()).weights;
      } else {
        weights = weights_.insert(elements.lay_out(j, begin, count)).first->data();
      }
      row.runs.push_back({begin, count, weights, stretch_x ? reserve(PmlRun::memories_x, count) : -1,
                          row.is_covered ? reserve(PmlRun::memories_y, count) : -1});
    };
    if (side > 0) add_run(0, side, true);
    constexpr int longest = PmlRun::most_nodes;
    for (int i = side; row.is_covered && i < nx - side; i += longest)
      add_run(i, std::min(longest, nx - side - i), false);
    if (side > 0) add_run(nx - side, side, true);
  }
  memory_ = xt::zeros<double>({std::ptrdiff_t{model.lattice.is_bloch() ? 2 : 1}, memory_per_part_});
}

void PmlRows::advance_run(const Row& row, const Run& run, int part, const double* now, double* next) {
  const auto memory_at = [&](std::ptrdiff_t start) { return start < 0 ? nullptr : &memory_(part, start); };
  kernel_({now + run.begin, next + run.begin, stride_, run.count, run.weights, memory_at(run.memory_x),
           memory_at(run.memory_y), row.filters.data()});
}

void PmlRows::advance_row(int j, int part, const double* now, double* next) {
  const Row& row = rows_[j];
  if (row.runs.empty()) return operator_.apply_row(j, now, next);
  for (const Run& run : row.runs) advance_run(row, run, part, now, next);
  if (row.is_covered) return;
  // The sweep takes the whole row, so the two ends are put aside.
  std::array<std::array<double, PmlRun::most_nodes>, 2> ends;
  for (int end = 0; end < 2; ++end)
    std::copy_n(next + row.runs[end].begin, row.runs[end].count, ends[end].begin());
  operator_.apply_row(j, now, next);
  for (int end = 0; end < 2; ++end)
    std::copy_n(ends[end].begin(), row.runs[end].count, next + row.runs[end].begin);
}

void PmlRows::visit_state(const Archive& archive) {
  for (std::size_t part = 0; part < memory_.shape(0); ++part) {
    visit_along_x(archive.within("part", part), &memory_(part, 0));
    visit_along_y(archive.within("part", part), &memory_(part, 0));
  }
}

/// Each pass of the kernel takes a difference, so each line has one entry fewer that reaches a node.
void PmlRows::visit_along_x(const Archive& archive, double* memory) {
  const Row& first = rows_.front();
  if (first.runs.empty() || first.runs.front().memory_x < 0) return;
  for (int line = 0; line < PmlRun::memories_x; ++line) {
    std::vector<double> values(first.runs.front().count + 3 - line);
    archive.within("x").begin(std::to_string(line), 2 * rows_.size() * values.size());
    for (const Row& row : rows_) {
      for (const Run* run : {&row.runs.front(), &row.runs.back()}) {
        const auto entry = [&](int k) -> double& {
          return memory[run->memory_x + PmlRun::place_of(k, line, PmlRun::memories_x)];
        };
        for (int k = 0; k < std::ssize(values); ++k) values[k] = entry(k);
        archive.pass(values);
        for (int k = 0; k < std::ssize(values) && archive.is_restoring(); ++k) entry(k) = values[k];
      }
    }
  }
}

/// Columns -1 to nx of whole rows, however they are cut into runs. Where two runs meet, both hold the same
/// memories of the nodes on either side.
void PmlRows::visit_along_y(const Archive& archive, double* memory) {
  const Row& first = rows_.front();
  if (!first.is_covered) return;
  std::vector<double> values(first.runs.back().begin + first.runs.back().count + 2);
  const auto covered = static_cast<std::size_t>(std::ranges::count_if(rows_, &Row::is_covered));
  for (int line = 0; line < PmlRun::memories_y; ++line) {
    const auto entry = [&](const Run& run, int k) -> double& {
      return memory[run.memory_y + PmlRun::place_of(k, line, PmlRun::memories_y)];
    };
    archive.within("y").begin(std::to_string(line), covered * values.size());
    for (const Row& row : rows_) {
      if (!row.is_covered) continue;
      for (const Run& run : row.runs) {
        for (int k = run.begin == 0 ? 0 : 1; k < run.count + 2; ++k) values[run.begin + k] = entry(run, k);
      }
      archive.pass(values);
      if (!archive.is_restoring()) continue;
      for (const Run& run : row.runs) {
        for (int k = 0; k < run.count + 2; ++k) entry(run, k) = values[run.begin + k];
      }
    }
  }
}

}  // namespace seamwave::schemes::conservative
