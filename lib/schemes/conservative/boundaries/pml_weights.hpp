#pragma once

#include <vector>

#include "kernels/pml.hpp"
#include "schemes/conservative/design/design.hpp"
#include "schemes/conservative/design/subpixel_averaging.hpp"

namespace seamwave::schemes::conservative {

/// The elements of the averaged scheme on the extruded materials, as the kernels of a PML take them. Each
/// belongs to a node, or to its low side.
class PmlWeights {
 public:
  PmlWeights(const Model& model, const Design& design, const schedule::Workers& workers);

  /// Whether one medium fills the stencils of nodes `begin` to `end` - 1 of row j.
  [[nodiscard]] bool is_plain(int j, int begin, int end) const;
  /// At such a node.
  [[nodiscard]] kernels::PlainWeights plain(grid::Node node) const;
  /// For a PmlRun over those nodes.
  [[nodiscard]] std::vector<double> of_run(int j, int begin, int end) const;
  /// For a PmlColumn of so many rows, from the block that starts at `first`.
  [[nodiscard]] std::vector<double> of_column(grid::Node first, int rows) const;

 private:
  [[nodiscard]] grid::Node extruded(grid::Node node, int face_axis = -1) const;
  [[nodiscard]] double edge(grid::Node node, int axis) const;
  [[nodiscard]] double correction(grid::Node node) const;
  [[nodiscard]] double bend(grid::Node node, int axis) const;
  [[nodiscard]] double twist(grid::Node node) const;
  [[nodiscard]] double mass(grid::Node node) const;
  [[nodiscard]] double scale(grid::Node node) const { return model_.dt * model_.dt / mass(node); }

  const Model& model_;
  const Design& design_;
  SubpixelAveraging averaged_;
};

}  // namespace seamwave::schemes::conservative
