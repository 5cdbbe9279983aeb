#pragma once

#include <array>
#include <vector>

#include "schemes/conservative/node_set.hpp"
#include "schemes/conservative/stencil.hpp"

namespace seamwave::schemes::conservative {

/// The nodes near an interface, whose masses and couplings are designed.
struct Band {
  /// In cells. A node at just 3.5 is left out, in whatever units the interface was given.
  static constexpr double half_width = 3.5 - 1e-6;

  NodeSet nodes;
  std::vector<geometry::SeamPoint> feet;  ///< the nearest point of an interface
  std::vector<double> distances;
  std::vector<Medium> media;
  std::vector<std::array<int, band_points>> neighbours;  ///< their numbers in `nodes`
};

/// The nodes that are nearer than `half_width` to an interface.
Band find_band(const Model& model, double half_width, const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
