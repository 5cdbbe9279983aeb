#pragma once

#include <array>
#include <vector>

#include "grid/array.hpp"
#include "grid/tiles.hpp"
#include "kernels/kernels.hpp"
#include "schemes/archive.hpp"
#include "schemes/model.hpp"
#include "schemes/open/layer_response.hpp"

namespace seamwave::schemes::conservative {

/// The plain losses in the absorbing layers: an absorber's, and those that keep a PML passive. With g = dt /
/// 2 times the conductivity, e = dt times the viscosity, and S minus the second difference along the layer,
///
///   (1 + g) w[n+1] = (2 - dt^2 K / M) w[n] - (1 - g) w[n-1] - e S (w[n] - w[n-1]).
///
/// The term in g takes the sum of g M (w[n+1] - w[n-1])^2 / (2 dt^2) from the energy at each step, whatever K
/// is.
class LayerLoss {
 public:
  /// `damping` is that of the PML on x and on y.
  LayerLoss(const Model& model, const std::array<AxisDamping, 2>& damping);

  /// These go before and after the lossless step of some rows and their sources. `now` and `next` point at
  /// node 0 of the first.
  void begin_rows(grid::Tile rows, int part, const double* now, double* next);
  void end_rows(grid::Tile rows, double* next) const;
  /// In nodes of the bulk.
  [[nodiscard]] double cost_of_row(int j) const;

  void visit_state(const Archive& archive);

 private:
  /// Applies a kernel to the nodes that have a conductivity.
  void for_each_lossy_run(grid::Tile rows, double* next, void (*kernel)(const kernels::LossyRun&)) const;
  void add_viscosity(int j, int part, const double* now, double* next);

  std::ptrdiff_t stride_;
  kernels::LossKernels kernels_;
  std::array<std::vector<double>, 2> g_;  // by column, and by row; a node has their sum
  int lossy_columns_ = 0;                 // at each end
  int viscous_axis_ = 0;                  // at most one PML has a viscosity
  int viscous_depth_ = 0;                 // in nodes, at each end
  std::array<std::vector<double>, 2> e_;  // like g_
  grid::Array<double, 3> memory_;         // S w[n-1], as (part, j, i) without the nodes between the layers
};

}  // namespace seamwave::schemes::conservative
