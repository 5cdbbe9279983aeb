#pragma once

#include <vector>

#include "schemes/cfm/patch_set.hpp"

namespace seamwave::schemes::cfm {

/// A stencil's read of a node on the other side of an interface. The stencil needs its own side's field
/// there: u(source) + (p_own - p_other)(source), with the polynomials p of the patch nearest to the source.
/// That difference is the correction function, D in section 3 of the paper. Where two patches are as near,
/// the read is listed for each, at half its weight.
struct CrossingArm {
  Component target_component;
  grid::Node target;
  Component source_component;
  grid::Node source;
  int patch;
  /// The target's increment in a step, for each unit of (p_inner - p_outer)(source). On an embedded boundary
  /// the outer polynomial is zero.
  double weight;
};

std::vector<CrossingArm> find_crossing_arms(const Model& model, const PatchSet& patches, int radius,
                                            const schedule::Workers& workers);

}  // namespace seamwave::schemes::cfm
