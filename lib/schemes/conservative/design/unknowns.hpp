#pragma once

#include <array>
#include <span>
#include <vector>

#include "schemes/conservative/design/corner_zones.hpp"
#include "schemes/conservative/design/subpixel_averaging.hpp"

namespace seamwave::schemes::conservative {

/// What the design may change: each band node's mass, and one coupling for each pair of band nodes within
/// reach. A pair has one unknown for both its rows, also across a wall. That is the symmetry of K.
struct Unknowns {
  static constexpr int fixed = -1;

  /// By band node and by point of its row. The centre stands for the mass.
  std::vector<std::array<int, band_points>> numbers;
  /// The change in a mass, or in an entry of K, that counts as a change of size 1.
  std::vector<double> scales;

  [[nodiscard]] int count() const { return static_cast<int>(scales.size()); }
  /// Those that no row but these nodes' holds, in order. The nodes are of one group, and in order.
  [[nodiscard]] std::vector<int> within(const Band& band, std::span<const int> nodes) const;
};

Unknowns choose_unknowns(const Model& model, const Band& band, const SubpixelAveraging& averaged,
                         const CornerZones& corners, const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
