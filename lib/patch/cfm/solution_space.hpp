// The part of a patch's samples that a polynomial solution of Maxwell's equations can account for.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "patch/cfm/functional.hpp"

namespace seamwave::patch {

/// For the samples of one field, Ez or H, in their order in the layout and each times the root of its eps or
/// mu. Every solution of the patch's equations is, to the order of the polynomials,
///
///   (a sum of the rows of `free`) + (`driven_weights` times the data) times `driven`.
struct SampledSolutions {
  algebra::Rows free;  ///< orthonormal: the solutions without sources or jumps
  algebra::Rows driven;
  algebra::Rows driven_weights;  ///< on the sources and jumps, in the order of LeastSquaresForm
};

struct SolutionSpace {
  SampledSolutions in_plane;
  SampledSolutions out_of_plane;
};

/// The layout must have two sides, and all its samples in the middle of the time interval. Reversing time
/// then changes the sign of H alone, so neither field's fit depends on the other's samples. `root_inertias`
/// has one entry a sample. Nothing is returned if the samples do not determine the fit.
std::optional<SolutionSpace> solution_space(const Parameters& parameters, const Layout& layout,
                                            std::span<const double> root_inertias);

}  // namespace seamwave::patch
