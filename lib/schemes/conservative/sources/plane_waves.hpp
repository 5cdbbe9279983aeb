#pragma once

#include <array>
#include <vector>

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
  /// Completes the step of row j from a level of w. `next` points at node 0 of the row.
  void add_to_row(int j, std::int64_t level, double* next) const;

  /// Empty unless the weights reach across a side.
  [[nodiscard]] Correction correction_for(Point at, const FieldWeights& weights) const;
  /// The fields at time level `step`, from what the weights read.
  [[nodiscard]] Fields corrected(Fields fields, const Correction& correction, const FieldWeights& weights,
                                 std::int64_t step) const;

 private:
  struct Load {
    int column = 0;
    TableSum sum;
  };
  struct Wave {
    IncidentTable table;
    std::vector<std::vector<Load>> rows;
  };

  [[nodiscard]] std::vector<Load> loads_of(const IncidentTable& table, int j) const;

  const Model& model_;
  std::vector<Wave> waves_;
};

}  // namespace seamwave::schemes::conservative
