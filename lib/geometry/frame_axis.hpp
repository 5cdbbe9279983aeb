// One axis of a Frame, and the distances at which an Arrangement tells things apart. Lengths are in cells.
#pragma once

#include <array>
#include <limits>
#include <vector>

#include "geometry/arrangement.hpp"
#include "geometry/span.hpp"

namespace seamwave::geometry {

// Each distance exceeds the one before. Their ratios are not round, so that a gap which a user writes as a
// round number falls on at most one of them.

/// A point this near a curve is inside it. That is above the rounding of a position on the largest grid, 1e6
/// cells wide.
inline constexpr double on_curve = 1e-9;
/// The sides of a curve are looked up this far from it, so curves that are nearer than this coincide.
inline constexpr double probe_depth = 1.3e-9;
/// Curves this near are cut. It exceeds sqrt(2) probe_depth, so a part along which two coincide has cuts at
/// its ends.
inline constexpr double touching = 2.1e-9;
/// Ends of curves this near are one vertex. Curves that meet at an angle a are cut up to touching / a apart,
/// so this serves down to 3 degrees.
inline constexpr double same_vertex = 4.7e-8;

/// The map x -> sign x + shift.
struct Copy {
  double sign = 1;
  double shift = 0;
};

struct FrameAxis {
  Coordinate coordinate;
  double cells;
  Continuation continuation;

  [[nodiscard]] bool periodic() const { return continuation == Continuation::periodic; }
  [[nodiscard]] bool mirror() const { return continuation == Continuation::mirror; }

  /// Where shapes count as they are drawn.
  [[nodiscard]] Interval drawn() const;
  /// The coordinate of the domain that `x` is an image of.
  [[nodiscard]] double fold(double x) const;
  /// The maps under which the walls put a copy of `source` on `target`.
  [[nodiscard]] std::vector<Copy> copies(Interval source, Interval target) const;
};

std::array<FrameAxis, 2> axes_of(const Frame& frame);
/// Where shapes count as they are drawn: without bound on a periodic axis.
Box drawn_box(const Frame& frame);
/// The domain and its margin.
Box window_of(const Frame& frame);
/// The shifts by whole periods that put `box` on the domain; zero along an axis that is not periodic.
std::vector<Point> periodic_shifts(const Box& box, const Frame& frame);

}  // namespace seamwave::geometry
