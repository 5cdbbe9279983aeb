#include "schemes/conservative/boundaries/layer_loss.hpp"

#include <cmath>

namespace seamwave::schemes::conservative {

LayerLoss::LayerLoss(const Model& model, const std::array<AxisDamping, 2>& damping)
    : stride_(model.lattice.stride()) {
  for (int axis = 0; axis < 2; ++axis) {
    const LayerPair& layers = axis == 0 ? model.layers.x : model.layers.y;
    g_[axis].resize(layers.cells);
    if (!layers.exist()) continue;
    const int depth = static_cast<int>(std::ceil(layers.thickness));
    const bool is_viscous = damping[axis].ends[0].viscosity + damping[axis].ends[1].viscosity > 0;
    for (int k = 0; k < layers.cells; ++k) {
      const PmlDamping& own = damping[axis].at(layers, k + 0.5);
      const double profile = PmlDamping::profile(layers, k + 0.5);
      g_[axis][k] = model.dt * (layers.loss(k + 0.5) + profile * own.conductivity / 2);
      if (is_viscous) e_.push_back(model.dt * profile * own.viscosity);
    }
    if (axis == 0 && g_[0].front() + g_[0].back() > 0) lossy_columns_ = depth;
    if (!is_viscous) continue;
    viscous_axis_ = axis;
    viscous_depth_ = depth;
    memory_ =
        xt::zeros<double>({model.lattice.is_bloch() ? 2 : 1, axis == 0 ? model.layers.y.cells : 2 * depth,
                           axis == 0 ? 2 * depth : model.layers.x.cells});
  }
}

template <class Visit>
void LayerLoss::for_each_lossy_run(int j, Visit visit) const {
  const int nx = static_cast<int>(g_[0].size());
  if (g_[1][j] > 0) return visit(0, nx);
  visit(0, lossy_columns_);
  visit(nx - lossy_columns_, nx);
}

// The step subtracts what `next` holds, so all that is to be subtracted goes there.
void LayerLoss::begin_row(int j, int part, const double* now, double* next) {
  for_each_lossy_run(j, [&](int begin, int end) {
    for (int i = begin; i < end; ++i) next[i] *= 1 - (g_[0][i] + g_[1][j]);
  });
  if (viscous_depth_ > 0) add_viscosity(j, part, now, next);
}

void LayerLoss::add_viscosity(int j, int part, const double* now, double* next) {
  const std::ptrdiff_t along = viscous_axis_ == 0 ? stride_ : 1;
  const auto add = [&](int i, double e, double& memory) {
    const double bend = 2 * now[i] - (now[i - along] + now[i + along]);
    next[i] += e * (bend - std::exchange(memory, bend));
  };
  const int between = static_cast<int>(e_.size()) - 2 * viscous_depth_;
  if (viscous_axis_ == 0) {
    double* memory = &memory_(part, j, 0);
    for (int k = 0; k < 2 * viscous_depth_; ++k) {
      const int i = k < viscous_depth_ ? k : k + between;
      add(i, e_[i], memory[k]);
    }
  } else if (e_[j] > 0) {
    double* memory = &memory_(part, j < viscous_depth_ ? j : j - between, 0);
    for (int i = 0; i < std::ssize(g_[0]); ++i) add(i, e_[j], memory[i]);
  }
}

void LayerLoss::end_row(int j, double* next) const {
  for_each_lossy_run(j, [&](int begin, int end) {
    for (int i = begin; i < end; ++i) next[i] /= 1 + (g_[0][i] + g_[1][j]);
  });
}

void LayerLoss::visit_state(const Archive& archive) {
  if (viscous_depth_ > 0) archive.array("viscous", memory_.storage());
}

}  // namespace seamwave::schemes::conservative
