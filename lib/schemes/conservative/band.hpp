#pragma once

#include <vector>

#include "schemes/conservative/node_set.hpp"
#include "schemes/conservative/stencil.hpp"

namespace seamwave::schemes::conservative {

/// The nodes near an interface, whose masses and couplings are designed.
struct Band {
  /// From the interface, in cells.
  static double half_width();

  NodeSet nodes;
  std::vector<geometry::SeamPoint> feet;  ///< the nearest point of an interface
  std::vector<double> distances;
};

Band find_band(const Model& model, const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
