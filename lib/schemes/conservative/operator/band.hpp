#pragma once

#include <array>
#include <vector>

#include "schemes/conservative/operator/node_set.hpp"
#include "schemes/conservative/operator/stencil.hpp"

namespace seamwave::schemes::conservative {

/// The nodes near an interface, whose masses and couplings are designed.
struct Band {
  /// In cells. A node at just 3.5 is left out, in whatever units the interface was given.
  static constexpr double half_width = 3.5 - 1e-6;

  NodeSet nodes;
  std::vector<geometry::InterfacePoint> closest_points;  ///< the nearest point of an interface
  std::vector<double> distances;
  std::vector<Medium> media;
  std::vector<std::array<int, band_points>> neighbours;  ///< their numbers in `nodes`
  /// Nodes that no chain of couplings joins are in different groups, which are designed and certified apart.
  std::vector<int> groups;
  std::vector<std::vector<int>> members;  ///< of each group, in order

  /// Two nodes may be coupled if their closest points are nearer than this. So where two shapes are further
  /// apart, their bands meet without joining, and a lattice of shapes costs no more than the shapes one by
  /// one.
  static constexpr double coupling_distance = 3.5;
  /// The closest point of a neighbour that is in the band, carried through any wall to the node's side of it.
  [[nodiscard]] geometry::InterfacePoint closest_point_of(const grid::Lattice& lattice, int node,
                                                          int point) const;
};

/// The masses and the rows of K, by band node.
struct BandRows {
  std::vector<double> masses;
  std::vector<StiffnessRow> stiffness;
};

/// The nodes that are nearer than `half_width` to an interface.
Band find_band(const Model& model, double half_width, const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
