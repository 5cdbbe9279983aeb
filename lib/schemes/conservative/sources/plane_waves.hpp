#pragma once

#include <array>
#include <vector>

#include "grid/tiles.hpp"
#include "kernels/kernels.hpp"
#include "schemes/conservative/readout/field_reader.hpp"
#include "schemes/open/incident_table.hpp"

namespace seamwave::schemes::conservative {

/// The plane waves, by total field and scattered field: w includes them inside the box only. A stencil that
/// reaches across a side adds the incident w to the nodes there, or takes it away.
class PlaneWaves {
 public:
  /// What the waves add to the three fields at one place: by wave, then by component.
  using Correction = std::vector<std::array<TableSum, 3>>;

  PlaneWaves(const Model& model, std::vector<std::string>& warnings);

  /// Readies `count` steps from time level `first_step`, and the fields before and after them.
  void prepare(std::int64_t first_step, int count);
  /// Completes the step of some rows from a level of w. `next` is the whole array.
  void add_to_rows(grid::Tile rows, std::int64_t level, double* next) const;

  [[nodiscard]] std::size_t count() const { return waves_.size(); }
  /// A wave's w at a level that is ready, tabulated along its way.
  [[nodiscard]] std::span<const double> table(std::size_t wave, std::int64_t level) const {
    return waves_[wave].table.values(level);
  }
  /// Empty unless the weights reach across a side.
  [[nodiscard]] Correction correction_for(Point at, const FieldWeights& weights) const;

 private:
  /// What a wave adds to the nodes beside the box, row by row.
  struct Wave {
    IncidentTable table;
    std::vector<kernels::Taps<1>> taps;
    std::vector<std::ptrdiff_t> nodes;      // their offsets
    std::vector<std::size_t> first_tap{0};  // by row, and one more
    std::vector<std::size_t> first_node{0};
  };

  void add_row(Wave& wave, int j) const;

  const Model& model_;
  kernels::SumKernels kernels_;
  std::vector<Wave> waves_;
};

}  // namespace seamwave::schemes::conservative
