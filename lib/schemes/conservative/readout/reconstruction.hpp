#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algebra/rows.hpp"
#include "grid/field_store.hpp"
#include "schemes/conservative/readout/local_error.hpp"
#include "schemes/stepper.hpp"

namespace seamwave::schemes::conservative {

/// Some linear forms of a solution near a point, as weights on the nodes about it.
struct NodeWeights {
  std::vector<grid::Node> nodes;  ///< ghosts among them
  algebra::Rows weights;          ///< a row for each form
};

/// Finds derivatives of a grid function at any point: in the bulk by interpolation on 6 x 6 nodes, and near
/// an interface by a least-squares fit of local solutions to the nodes on all its sides.
class Reconstruction {
 public:
  /// The 6 x 6 nodes about a point, or 7 x 7 about a node, are within this of it.
  static constexpr double interpolation_radius = 4.3;

  Reconstruction(const Model& model, const WaveOperator& wave_operator, const Design& design,
                 const LocalSolutions& solutions);

  /// The forms act on polynomials about `at`, in `region`.
  [[nodiscard]] NodeWeights weights(Point at, int region, std::span<const patch::TaylorForm> forms) const;
  /// The same at a node, with a local error that other nodes share.
  [[nodiscard]] NodeWeights weights(grid::Node node, int region, std::span<const patch::TaylorForm> forms,
                                    const LocalError::Solution& local_error) const;
  /// The same, for a point with no interface within interpolation_radius.
  [[nodiscard]] NodeWeights interpolate(Point at, std::span<const patch::TaylorForm> forms) const;

  [[nodiscard]] const LocalError& local_error() const { return local_error_; }

 private:
  [[nodiscard]] NodeWeights fit(Point at, Point origin, std::span<const patch::TaylorForm> forms) const;
  /// The same fit, of a corner's solutions, where the point is in a zone and they can give the forms.
  [[nodiscard]] std::optional<NodeWeights> fit_in_zone(Point at, Point origin,
                                                       std::span<const patch::TaylorForm> forms) const;

  const Model& model_;
  const Design& design_;
  const LocalSolutions& solutions_;
  LocalError local_error_;
};

}  // namespace seamwave::schemes::conservative
