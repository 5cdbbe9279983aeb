#pragma once

#include <bitset>
#include <vector>

#include "schemes/conservative/design/unknowns.hpp"

namespace seamwave::schemes::conservative {

/// The parts of the band that are designed apart. Most are whole groups.
///
/// A group that joins many curves, as the holes of a crystal do, has a piece for each. Each curve is designed
/// as if the gaps about it went on for ever, and the changes are added. For that, its piece takes in the
/// nodes across the middle of a gap as guests, and answers for the part of their residual that its own curve
/// causes. To fix the couplings at the middle instead would leave each curve a net force, and cost a digit.
struct Pieces {
  std::vector<std::vector<int>> nodes;  ///< by piece: its own and its guests, in order
  std::vector<int> owners;              ///< by band node
  /// By band node: the points of its row whose residual it shares with their owner.
  std::vector<std::bitset<band_points>> shared_points;
};

Pieces cut_into_pieces(const Model& model, const Band& band, const Unknowns& unknowns,
                       const CornerZones& corners);

}  // namespace seamwave::schemes::conservative
