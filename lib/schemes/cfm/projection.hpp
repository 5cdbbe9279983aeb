#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/kernels.hpp"
#include "patch/cfm/patch.hpp"
#include "schemes/cfm/drives.hpp"

namespace seamwave::schemes::cfm {

/// Some outputs of one patch, as a fixed linear map from the grid and the drives: all that is left of the
/// minimization at run time. The first instants of the drives must be the patch's Gauss times.
class Projection {
 public:
  Projection() = default;
  /// `shift` moves the patch's samples by whole cells.
  Projection(const grid::Lattice& lattice, const Drives& drives, const patch::Patch& patch,
             std::span<const patch::Output> outputs, Point shift = {});

  void apply(const kernels::KernelSet& kernels, const Drives& drives, const double* fields,
             const double* signals, double step_time, double* outputs) const;

 private:
  int outputs_ = 0;
  int instants_ = 0;
  // Each array of weights has one row for each output.
  std::vector<std::uint32_t> sample_offsets_;
  std::vector<double> sample_weights_;
  std::vector<int> signal_slots_;
  std::vector<double> signal_weights_;
  std::vector<DriveSite> general_sites_;
  std::vector<double> general_weights_;
};

}  // namespace seamwave::schemes::cfm
