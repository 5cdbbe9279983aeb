#pragma once

#include <array>
#include <vector>

#include "grid/array.hpp"
#include "kernels/loss.hpp"
#include "schemes/archive.hpp"
#include "schemes/model.hpp"
#include "schemes/open/layer_response.hpp"

namespace seamwave::schemes::cfm {

/// A loss is trapezoidal: one half is taken before the plain step, and the implicit half after it.
enum Half { before, after };

/// What keeps the split PML of one axis from feeding a trapped wave; see schemes/open/passive_pml.hpp.
///
/// The H that is normal to the layers decays at a small rate. And the stretch 1 + sigma / (d/dt + shift) of a
/// field u, whose right-hand side is f, is
///
///   u_t = f - sigma (u - slow),      slow_t = shift (u - slow).
///
/// The slow part is stepped by the scheme's own method, so the multistep method's parasitic waves meet the
/// same passive layer as the true ones.
class PassiveLayers {
 public:
  /// `shares` are the method's increment_shares.
  PassiveLayers(const Model& model, std::vector<double> shares);

  /// Takes that loss from row j, if it is a row of the normal H. The run comes without its rates.
  void damp_normal(Half half, Component component, int j, const kernels::DampedRun& row) const;

  [[nodiscard]] bool is_shifted() const { return damping_.ends[0].shift > 0; }
  /// In place of the loss of the unshifted stretch, on a run that starts at `first` and lies in one layer.
  /// Ez needs no more memory: the slow part is counted with the part that is not stretched.
  void stretch(Half half, Component component, grid::Node first, const kernels::DampedRun& run);

  void visit_state(const Archive& archive);

 private:
  /// By depth, dt / 2 times the rates. Those after the step are divided by the factor that makes them
  /// implicit.
  struct Rates {
    std::vector<double> sigma;
    std::vector<double> shift;
  };
  [[nodiscard]] Rates rates_at(Half half, double offset, double dt) const;
  double* slow_part_at(grid::Node first);

  int axis_;
  const LayerPair& layers_;
  AxisDamping damping_;
  std::vector<double> shares_;
  void (*kernel_)(const kernels::DampedRun&);
  std::array<std::vector<double>, 2> normal_rates_;  // by half; empty if there is no such loss
  std::array<Rates, 2> at_centers_;
  std::array<Rates, 2> at_faces_;
  grid::Array<double, 3> slow_;  // of the stretched H, as (run, level, node)
};

}  // namespace seamwave::schemes::cfm
