#pragma once

#include <span>

#include "schemes/conservative/design/local_solutions.hpp"
#include "schemes/conservative/design/pair_crossings.hpp"
#include "schemes/conservative/design/pieces.hpp"
#include "schemes/conservative/design/smallest_change.hpp"
#include "schemes/conservative/design/unknowns.hpp"

namespace seamwave::schemes::conservative {

/// Asks a band node's row to be exact on its local solutions u, of degree 1 to 5:
///
///   (K u)(node) + M(node) (L + dt^2 L^2 / 12) u(node) = 0.
///
/// Each equation is divided by a tolerance. That is tight for low degrees and loose for the highest, and it
/// widens by the uncertainty of the local solution, which is large at a bend. In a corner's zone the
/// solutions are its patch's.
class Exactness {
 public:
  /// What is known of a node's equations besides their block.
  struct Notes {
    patch::TaylorForm weights{};  ///< by which each was multiplied
    bool sees_thin_layer = false;
    bool is_at_corner = false;  ///< the equations are on a corner's solutions, and `weights` is not set
  };

  /// The part of a node's residual that one piece answers for. Without `pieces` it is all of it.
  struct Share {
    const Pieces* pieces = nullptr;
    int piece = 0;
  };

  Exactness(const Model& model, const Band& band, const PairCrossings& crossings,
            const SubpixelAveraging& averaged, const Unknowns& unknowns, const LocalSolutions& solutions);

  /// `slack`, from 1 up, multiplies the tolerances.
  [[nodiscard]] Block equations(int band_node, double slack, Share share, Notes& notes) const;
  /// What is left of the equations for these values of all the unknowns, as a form on u.
  [[nodiscard]] static patch::TaylorForm residual(const Block& block, const Notes& notes,
                                                  std::span<const double> values);

 private:
  /// A block's equations before they are weighed: each column holds its values on the circular waves.
  struct Columns;

  void add_smooth_equations(int band_node, double slack, Share share, Columns& columns, Block& block,
                            Notes& notes) const;
  void add_corner_equations(int band_node, int zone, double slack, Columns& columns, Block& block) const;
  /// Of the residual that one point of a row causes: how much is due to the curve of that point's owner.
  [[nodiscard]] double share_of_neighbour(int band_node, int point,
                                          std::span<const geometry::Crossing> crossings) const;

  const Model& model_;
  const Band& band_;
  const PairCrossings& crossings_;
  const SubpixelAveraging& averaged_;
  const Unknowns& unknowns_;
  const LocalSolutions& solutions_;
  std::array<patch::TaylorForm, band_points>
      waves_;                            // the circular waves about a node, at each point of its row
  std::vector<double> corner_nearness_;  // by band node: 0 out of a sharp corner's reach, and about 1 at it
};

}  // namespace seamwave::schemes::conservative
