#include "schemes/conservative/boundaries/pml_weights.hpp"

#include <algorithm>

namespace seamwave::schemes::conservative {

using kernels::pml_block;
using kernels::PmlColumn;
using kernels::PmlRun;

PmlWeights::PmlWeights(const Model& model, const Design& design, const schedule::Workers& workers)
    : model_(model), design_(design), averaged_(model, design.band, design.certified_step, workers) {}

bool PmlWeights::is_plain(int j, int begin, int end) const {
  for (int i = begin; i < end; ++i) {
    if (design_.band.nodes.find(extruded({i, j})) != NodeSet::absent) return false;
  }
  return true;
}

kernels::PlainWeights PmlWeights::plain(grid::Node node) const {
  const Medium medium = medium_at(model_, extruded(node));
  const double edge = 1 / medium.mu;
  const double v = time_correction(medium, model_.dt);
  return {edge, SubpixelAveraging::bend_weight(edge, edge, v),
          SubpixelAveraging::twist_weight({edge, edge, edge, edge}, v),
          model_.dt * model_.dt / medium.epsilon};
}

std::vector<double> PmlWeights::of_run(int j, int begin, int end) const {
  std::vector<double> weights(static_cast<std::size_t>(PmlRun::blocks(begin, end)) * PmlRun::lines *
                              pml_block);
  // Each stage needs one more place than the stage after it.
  for (int i = begin - 3; i < end; ++i) {
    const int k = i - PmlRun::first_column(begin);
    const auto set = [&](int line, double value) {
      weights[(k / pml_block * PmlRun::lines + line) * pml_block + k % pml_block] = value;
    };
    set(PmlRun::edge_x, edge({i + 2, j}, 0));
    if (i >= begin - 2) set(PmlRun::bend_x, bend({i + 1, j}, 0));
    for (int m = 0; m < 2 && i >= begin - 1; ++m) set(PmlRun::twist + m, twist({i + 1, j + m}));
    if (i < begin) continue;
    set(PmlRun::scale, scale({i, j}));
    for (int m = 0; m < 4; ++m) set(PmlRun::edge_y + m, edge({i, j + m - 1}, 1));
    for (int m = 0; m < 3; ++m) set(PmlRun::bend_y + m, bend({i, j + m - 1}, 1));
  }
  return weights;
}

std::vector<double> PmlWeights::of_column(grid::Node first, int rows) const {
  std::vector<double> weights(static_cast<std::size_t>(rows + PmlColumn::lead_in) * PmlColumn::lines *
                              pml_block);
  for (int k = 0; k < std::min(pml_block, model_.lattice.x().cells - first.i); ++k) {
    for (int row = -PmlColumn::lead_in; row < rows; ++row) {
      const auto set = [&](int line, double value) {
        weights[((row + PmlColumn::lead_in) * PmlColumn::lines + line) * pml_block + k] = value;
      };
      const grid::Node node{first.i + k, first.j + row};
      set(PmlColumn::edge, edge(step_from(node, 1, 2), 1));
      if (row >= -2) set(PmlColumn::bend, bend(step_from(node, 1, 1), 1));
      if (row >= 0) set(PmlColumn::scale, scale(node));
    }
  }
  return weights;
}

grid::Node PmlWeights::extruded(grid::Node node, int face_axis) const {
  return {model_.layers.x.extruded(node.i, face_axis == 0), model_.layers.y.extruded(node.j, face_axis == 1)};
}

double PmlWeights::edge(grid::Node node, int axis) const {
  return averaged_.edge_coupling(step_from(extruded(node, axis), axis, -1), axis);
}

/// The node just past the plane of extrusion meets the rows of the sweep, so the materials are taken there.
double PmlWeights::correction(grid::Node node) const {
  return time_correction(medium_at(model_, extruded(node)), model_.dt);
}

double PmlWeights::bend(grid::Node node, int axis) const {
  return SubpixelAveraging::bend_weight(edge(node, axis), edge(step_from(node, axis, 1), axis),
                                        correction(node));
}

double PmlWeights::twist(grid::Node node) const {
  const grid::Node left = step_from(node, 0, -1);
  const grid::Node below = step_from(node, 1, -1);
  return SubpixelAveraging::twist_weight(
      {edge(node, 0), edge(below, 0), edge(node, 1), edge(left, 1)},
      std::min({correction(node), correction(left), correction(below), correction(step_from(left, 1, -1))}));
}

/// The averaged mass, raised where the extrusion has changed the node's shares.
double PmlWeights::mass(grid::Node node) const {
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

}  // namespace seamwave::schemes::conservative
