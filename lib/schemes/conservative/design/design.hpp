#pragma once

#include <vector>

#include "schemes/conservative/design/certifier.hpp"
#include "schemes/conservative/design/local_solutions.hpp"
#include "schemes/conservative/design/pair_crossings.hpp"
#include "schemes/conservative/design/residual.hpp"

namespace seamwave::schemes::conservative {

/// A certified operator: the 13-point stencil, but for these rows.
struct Design {
  Band band;
  PairCrossings crossings{band};
  BandRows rows;
  /// By band node: (K u + M (L + dt^2 L^2 / 12) u) there, as a form on u. Empty for the averaged scheme.
  std::vector<ErrorForm> residuals;
  double certified_step = 0;
  int rounds = 0;              ///< of repair, with the first, which keeps the order
  std::vector<Point> repairs;  ///< where a check failed, and the rows were drawn toward the averaged scheme
  std::vector<Point> thin_layers;  ///< nodes that see two interfaces less than a cell apart
};

/// Takes the smallest change to the averaged scheme that makes its rows exact, certifies the result, and
/// repairs it locally until the certificate holds. Without `solutions` it certifies the averaged scheme as it
/// is.
Design design_operator(const Model& model, const LocalSolutions* solutions, const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
