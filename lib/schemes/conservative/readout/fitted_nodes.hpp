#pragma once

#include <array>
#include <vector>

#include "schemes/conservative/readout/reconstruction.hpp"

namespace seamwave::schemes::conservative {

/// The nodes that are too near an interface to interpolate, with the weights that give their fields.
struct FittedNodes {
  /// By component, and by band_offsets about the node.
  using Weights = std::array<std::array<double, band_points>, 3>;

  NodeSet nodes;
  std::vector<std::vector<Weights>> weights;  ///< by row, and by node within it
};

/// Fits every such node. The nodes of a block of 4 x 4 share one local error for each side of an interface,
/// which would otherwise be nine tenths of the work.
FittedNodes fit_nodes(const Model& model, const Reconstruction& reconstruction,
                      const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
