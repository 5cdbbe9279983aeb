#pragma once

#include <optional>
#include <span>

#include "algebra/rows.hpp"
#include "schemes/conservative/design/corner_zones.hpp"

namespace seamwave::schemes::conservative {

/// A node of a fit, and how much it counts.
struct TrustedNode {
  grid::Node node;
  double trust = 1;
};

/// Weights on some nodes, a row for each form, from a least-squares fit of a zone's solutions. The forms act
/// on polynomials about the place. There are none if a form needs more than a gradient and Laplacians.
std::optional<algebra::Rows> fit_at_corner(const Model& model, const CornerZones& corners, int zone,
                                           const patch::CornerPatch::Place& place,
                                           std::span<const TrustedNode> nodes,
                                           std::span<const patch::TaylorForm> forms);

}  // namespace seamwave::schemes::conservative
