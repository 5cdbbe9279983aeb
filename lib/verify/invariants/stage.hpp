// The domain on which a random scene is drawn.
#pragma once

#include <array>

#include "geometry/plane.hpp"
#include "verify/invariants/combination.hpp"
#include "verify/invariants/sketch.hpp"
#include "verify/random.hpp"

namespace seamwave::verify::invariants {

struct Stage {
  Combination combination;
  bool is_careless = false;
  bool is_aligned = false;      ///< whether places are often put on nodes and faces, as users put them
  std::array<Wall, 2> walls{};  ///< along x and y
  double cell = 1;              ///< in the scene's unit, as all lengths here are
  Box whole;
  Box interior;  ///< between the absorbing layers

  [[nodiscard]] Wall wall(geometry::Coordinate axis) const { return walls[axis == &Point::x ? 0 : 1]; }
  [[nodiscard]] bool takes_corners() const {
    return is_careless || combination.scheme == Scheme::conservative;
  }

  /// In an aligned scene, half the time, the nearest node or face of a cell.
  [[nodiscard]] double placed(double at, geometry::Coordinate axis, Random& random) const {
    if (!is_aligned || random.one_in(2)) return at;
    return whole.low.*axis + std::round(2 * (at - whole.low.*axis) / cell) * cell / 2;
  }
};

/// Adds the figures, and their features.
void draw_figures(const Stage& stage, Random& random, Sketch& sketch);
/// The features that it can add.
std::vector<std::string> figure_features();

}  // namespace seamwave::verify::invariants
