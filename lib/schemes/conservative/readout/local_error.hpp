#pragma once

#include <span>
#include <vector>

#include "algebra/rows.hpp"
#include "kernels/kernels.hpp"
#include "schemes/conservative/design/design.hpp"
#include "schemes/conservative/operator/wave_operator.hpp"

namespace seamwave::schemes::conservative {

/// What the errors of the band's rows add to a solution, so that a fit to the nodes can allow for it.
///
/// No symmetric rows with a diagonal mass are exact to degree 4, nor to degree 3 at a slanted interface. So
/// the discrete solution is u + d, where K d = -r(u) and r is the rows' residual. d is small but only a few
/// cells wide, and would cost the in-plane field up to two orders. It is found on a small disc about the
/// point.
class LocalError {
 public:
  LocalError(const Model& model, const WaveOperator& wave_operator, const Design& design,
             const LocalSolutions& solutions);

  /// d at each of the nodes, as a form on u's polynomial about `origin`.
  [[nodiscard]] std::vector<patch::TaylorForm> at(Point origin, std::span<const grid::Node> nodes) const;

 private:
  /// The residual of any node, one beyond a mirror wall included.
  [[nodiscard]] patch::TaylorForm residual_at(grid::Node node, int band_node) const;

  const Model& model_;
  const WaveOperator& operator_;
  const Design& design_;
  const LocalSolutions& solutions_;
  kernels::DenseKernels kernels_ = kernels::best_kernels().dense;
};

}  // namespace seamwave::schemes::conservative
