#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/kernels.hpp"
#include "patch/cfm/patch.hpp"
#include "schemes/cfm/drives.hpp"
#include "schemes/cfm/streamed_weights.hpp"

namespace seamwave::schemes::cfm {

/// Some outputs of one patch, as a fixed linear map from the grid and the drives: all that is left of the
/// minimization at run time.
class Projection {
 public:
  /// Which of the drives' instants are the patch's Gauss times.
  struct Instants {
    int first = 0;
    int count = 0;
  };

  Projection() = default;
  /// Outputs that read the drives alone. Row k of `weights` starts with output k's weights on the sites'
  /// data.
  Projection(const Drives& drives, std::span<const DriveSite> sites, const algebra::Rows& weights,
             Instants instants);
  /// The drives' first instants must be the patch's Gauss times. `shift` moves its samples by whole cells.
  Projection(const grid::Lattice& lattice, const Drives& drives, const patch::Patch& patch,
             std::span<const patch::Output> outputs, Point shift = {});

  void apply(const kernels::KernelSet& kernels, const Drives& drives, const double* fields,
             const double* signals, double step_time, double* outputs) const;
  [[nodiscard]] StreamedWeights& streamed() { return sample_weights_; }

 private:
  void add_samples(const grid::Lattice& lattice, std::span<const patch::Sample> samples,
                   const algebra::Rows& weights, Point shift);

  int outputs_ = 0;
  Instants instants_;
  // Each array of weights has one row for each output.
  std::vector<std::uint32_t> sample_offsets_;
  StreamedWeights sample_weights_;
  std::vector<int> signal_slots_;
  std::vector<double> signal_weights_;
  std::vector<DriveSite> general_sites_;
  std::vector<double> general_weights_;
};

}  // namespace seamwave::schemes::cfm
