// The damping that keeps an interface from gaining energy. The paper has none.
//
// The corrections are not skew-symmetric, so they feed some modes. Windows, wider than the patches, lie along
// each interface. In each, the grid's values split into a polynomial solution of the interface problem and a
// misfit, orthogonal to all such solutions in the energy's inner product. A step takes a share of the misfit
// away. That can only lower the energy, and a resolved wave loses only the square of its small misfit.
// The scheme with its corrections has no exact energy, so its stability is measured and not proved.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "patch/cfm/solution_space.hpp"
#include "schemes/cfm/layouts.hpp"
#include "schemes/cfm/method.hpp"
#include "schemes/cfm/projection.hpp"

namespace seamwave::schemes::cfm {

/// The misfit of one field, Ez or H, in one window.
class Misfit {
 public:
  /// The node gains `weight` times its misfit in a step.
  struct Target {
    Component component;
    grid::Node node;
    double weight;
  };

  /// `driven` gives the amounts of the driven solutions, where the window has sources or jumps.
  Misfit(std::span<const SampleAddress> addresses, std::span<const double> root_inertias,
         const patch::SampledSolutions& solutions, std::optional<Projection> driven);

  /// The samples, and some padding after them.
  [[nodiscard]] int outputs() const { return static_cast<int>(offsets_.size()); }
  /// Each output is a sample's misfit times the root of its eps or mu.
  void apply(const kernels::KernelSet& kernels, const Drives& drives, const double* fields,
             const double* signals, double step_time, double* outputs) const;
  [[nodiscard]] StreamedWeights& streamed() { return weights_; }

 private:
  std::vector<std::uint32_t> offsets_;
  int free_solutions_;
  StreamedWeights weights_;  // a row of the samples' scales, and then one for each free solution
  std::optional<Projection> driven_;
  algebra::Rows driven_shapes_;
};

struct DampedField {
  Misfit misfit;
  std::vector<Misfit::Target> targets;  ///< one for each sample
};

/// When the windows read sources and jumps: for each family, its Gauss times about Ez's time and about H's.
std::vector<double> damping_instants(const Method& method, double h_lag);

/// Those must be the drives' instants, from `first_instant` on.
std::vector<DampedField> make_damping(const Model& model, const Method& method, const Drives& drives,
                                      int first_instant, const schedule::Workers& workers);

}  // namespace seamwave::schemes::cfm
