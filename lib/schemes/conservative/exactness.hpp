#pragma once

#include <span>

#include "schemes/conservative/local_solutions.hpp"
#include "schemes/conservative/smallest_change.hpp"
#include "schemes/conservative/unknowns.hpp"

namespace seamwave::schemes::conservative {

/// Asks a band node's row to be exact on its local solutions u:
///
///   (K u)(node) + M(node) (L + dt^2 L^2 / 12) u(node) = 0.
///
/// Each equation is divided by a tolerance. That is tight for low degrees and loose for the highest, and it
/// widens by the uncertainty of the local solution, which is large at a corner or a tight bend.
class Exactness {
 public:
  struct Equations {
    Block block;
    bool sees_thin_layer = false;
  };

  Exactness(const Model& model, const Band& band, const AveragedScheme& start, const Unknowns& unknowns,
            const LocalSolutions& solutions);

  /// `start_row` is the node's row of the averaged scheme. `slack` widens every tolerance, toward that scheme.
  [[nodiscard]] Equations equations(int band_node, const StiffnessRow& start_row, double slack) const;

 private:
  const Model& model_;
  const Band& band_;
  const AveragedScheme& start_;
  const Unknowns& unknowns_;
  const LocalSolutions& solutions_;
  std::vector<double> corner_nearness_;  // by band node: 0 out of a sharp corner's reach, and about 1 at it
};

}  // namespace seamwave::schemes::conservative
