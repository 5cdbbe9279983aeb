#pragma once

#include <span>
#include <vector>

#include "schemes/conservative/design/exactness.hpp"
#include "schemes/conservative/design/residual.hpp"

namespace seamwave::schemes::conservative {

/// The rows of some nodes of one group, to be designed together.
struct RowProblem {
  std::span<const int> nodes;  ///< in order
  std::vector<int> unknowns;   ///< that may change, in order
  std::vector<double> slacks;  ///< by node: what multiplies its tolerances
  Exactness::Share share;
  std::span<const double> held;  ///< by unknown: the values of all the others. Empty for zero.
};

struct RowSolution {
  std::vector<double> changes;       ///< by unknown of the problem
  std::vector<ErrorForm> residuals;  ///< by node
  std::vector<char> sees_thin_layer;
};

/// The smallest change that makes the rows exact. With more than `most_nodes`, the equations and their
/// factors are not all kept but made twice, in parts.
RowSolution solve_rows(const RowProblem& problem, const Band& band, const Unknowns& unknowns,
                       const Exactness& exactness, int most_nodes, const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
