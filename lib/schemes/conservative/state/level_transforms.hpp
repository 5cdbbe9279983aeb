#pragma once

#include <complex>
#include <span>
#include <vector>

#include "grid/array.hpp"
#include "grid/field_store.hpp"
#include "kernels/kernels.hpp"
#include "schemes/archive.hpp"
#include "schemes/conservative/readout/probes.hpp"

namespace seamwave::schemes::conservative {

/// Running Fourier transforms of all that the fields are read from. The reading is linear and the same at
/// every step, so it can wait for the end, and a sample costs one pass over the arrays.
///
/// The transforms are of the sum of the two levels and of their difference, which is small and keeps its
/// digits that way.
class LevelTransforms {
 public:
  /// The real or the imaginary part of a transform, as levels. They point into the arrays beside them.
  struct Part {
    grid::FieldStore nodes;
    std::vector<std::vector<double>> tables;
    AllLevels levels;
  };

  LevelTransforms(const Model& model, const PlaneWaves& waves, std::size_t count,
                  const schedule::Workers& workers);

  /// Adds levels with one factor for each transform. Returns the sum of the squares of w's difference.
  double add(const AllLevels& levels, std::span<const std::complex<double>> factors);
  /// `part` is 1 for the imaginary one.
  [[nodiscard]] Part part_of(std::size_t transform, int part) const;

  void visit_state(const Archive& archive);

 private:
  static constexpr int arrays = 4;  // of each transform, as kernels::LevelTerm has them

  const grid::Lattice& lattice_;
  const schedule::Workers& workers_;
  kernels::SumKernels kernels_;
  int count_;
  grid::FieldStore of_nodes_;
  std::vector<grid::Array<double, 2>> of_tables_;  // by wave: (array, entry)
};

}  // namespace seamwave::schemes::conservative
