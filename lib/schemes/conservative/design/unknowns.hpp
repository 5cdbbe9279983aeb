#pragma once

#include <array>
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
  /// The unknowns of a group are numbered together. One more entry ends the last group.
  std::vector<int> first_of_group{0};

  [[nodiscard]] int count() const { return static_cast<int>(scales.size()); }
};

Unknowns choose_unknowns(const Model& model, const Band& band, const SubpixelAveraging& averaged,
                         const CornerZones& corners, const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
