// The eight turns and mirrors of the square, about a domain's centre.
#pragma once

#include <string>

#include "verify/invariants/sketch.hpp"

namespace seamwave::verify::invariants {

/// x -> -x if `mirrors`, and then so many quarter turns anticlockwise.
struct Symmetry {
  int turns = 0;
  bool mirrors = false;

  static constexpr int count = 8;
  /// Number 0 changes nothing.
  static Symmetry numbered(int number) { return {number % 4, number >= 4}; }

  [[nodiscard]] Point of_vector(Point vector) const;
  [[nodiscard]] double of_angle(double degrees) const {
    return (mirrors ? 180 - degrees : degrees) + 90 * turns;
  }
  [[nodiscard]] std::string name() const;
};

/// The image of a scene. A flux line's ends change places in a mirror, so that its flux keeps its sign.
Sketch image_of(const Sketch& sketch, Symmetry symmetry);

struct Difference {
  double size = 0;
  std::string monitor;
};

enum class Compare {
  all,
  /// Only what has the scheme's order: not the field beside a current, nor the energy of cut cells.
  resolved,
  /// Nor the energy while a current is strong. Its near field holds much of that, and is set by the rows
  /// about it.
  repaired,
};

/// The greatest difference between a scene's results and those of its image, turned back. Each is a share of
/// the greatest result of its kind, and infinite if the two have different shapes.
Difference difference_between(const Sketch& sketch, const Results& results, const Results& image,
                              Symmetry symmetry, Compare what);

}  // namespace seamwave::verify::invariants
