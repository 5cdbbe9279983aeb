#include "schemes/conservative/boundaries/layer_loss.hpp"

#include <cmath>

namespace seamwave::schemes::conservative {

LayerLoss::LayerLoss(const Model& model, const std::array<AxisDamping, 2>& damping)
    : stride_(model.lattice.stride()), kernels_(kernels::best_kernels().loss) {
  for (int axis = 0; axis < 2; ++axis) {
    const LayerPair& layers = axis == 0 ? model.layers.x : model.layers.y;
    g_[axis].resize(layers.cells);
    e_[axis].resize(layers.cells);
    if (!layers.exist()) continue;
    const int depth = static_cast<int>(std::ceil(layers.thickness));
    const bool is_viscous = damping[axis].ends[0].viscosity + damping[axis].ends[1].viscosity > 0;
    for (int k = 0; k < layers.cells; ++k) {
      const PmlDamping& own = damping[axis].at(layers, k + 0.5);
      const double profile = PmlDamping::profile(layers, k + 0.5);
      g_[axis][k] = model.dt * (layers.loss(k + 0.5) + profile * own.conductivity / 2);
      e_[axis][k] = model.dt * profile * own.viscosity;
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

void LayerLoss::for_each_lossy_run(grid::Tile rows, double* next,
                                   void (*kernel)(const kernels::LossyRun&)) const {
  if (lossy_columns_ == 0 && g_[1].front() + g_[1].back() == 0) return;
  const int nx = static_cast<int>(g_[0].size());
  for (int j = rows.begin; j < rows.end; ++j, next += stride_) {
    if (g_[1][j] > 0) {
      kernel({next, g_[0].data(), g_[1][j], nx});
    } else if (lossy_columns_ > 0) {
      for (const int first : {0, nx - lossy_columns_})
        kernel({next + first, &g_[0][first], 0, lossy_columns_});
    }
  }
}

// The step subtracts what `next` holds, so all that is to be subtracted goes there.
void LayerLoss::begin_rows(grid::Tile rows, int part, const double* now, double* next) {
  for_each_lossy_run(rows, next, kernels_.begin);
  for (int j = rows.begin; j < rows.end && viscous_depth_ > 0; ++j, now += stride_, next += stride_)
    add_viscosity(j, part, now, next);
}

void LayerLoss::add_viscosity(int j, int part, const double* now, double* next) {
  const int between = static_cast<int>(e_[viscous_axis_].size()) - 2 * viscous_depth_;
  if (viscous_axis_ == 0) {
    for (const int k : {0, viscous_depth_}) {
      const int i = k == 0 ? 0 : k + between;
      kernels_.add_viscosity({next + i, &e_[0][i], 0, viscous_depth_}, now + i, stride_,
                             &memory_(part, j, k));
    }
  } else if (e_[1][j] > 0) {
    kernels_.add_viscosity({next, e_[0].data(), e_[1][j], static_cast<int>(e_[0].size())}, now, 1,
                           &memory_(part, j < viscous_depth_ ? j : j - between, 0));
  }
}

void LayerLoss::end_rows(grid::Tile rows, double* next) const {
  for_each_lossy_run(rows, next, kernels_.end);
}

double LayerLoss::cost_of_row(int j) const {
  const int nodes = g_[1][j] > 0 ? static_cast<int>(g_[0].size()) : 2 * lossy_columns_;
  return viscous_depth_ > 0 ? 1.5 * nodes : nodes;
}

void LayerLoss::visit_state(const Archive& archive) {
  if (viscous_depth_ > 0) archive.array("viscous", memory_.storage());
}

}  // namespace seamwave::schemes::conservative
