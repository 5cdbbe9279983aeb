// The one form in which every curve is held: polynomial pieces that match it to rounding.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "geometry/plane.hpp"
#include "geometry/roots.hpp"

namespace seamwave::geometry {

struct Interval {
  double low = 0;
  double high = 0;
};

/// A position with its first two derivatives.
struct Jet {
  Point at;
  Point velocity;
  Point acceleration;
};

/// The curve p(u) = sum of terms[k] u^k, for u from 0 to 1.
///
/// The spans of an Outline, and their parts, are *simple*: p' stays within a quarter of |p'(0)| of p'(0), and
/// x and y are monotone. A simple span lies in the box of its ends and is a graph over any nearby direction.
struct Span {
  std::array<Point, max_degree + 1> terms{};
  int degree = 1;
  Point end;  ///< p(1) to rounding, and exactly the start of the next span, so no scan line slips between

  static Span line(Point from, Point to) { return {.terms = {from, to - from}, .end = to}; }

  [[nodiscard]] Point start() const { return terms[0]; }
  [[nodiscard]] Box box() const { return box_of(start(), end); }
  [[nodiscard]] Point at(double u) const;
  [[nodiscard]] Point velocity(double u) const;
  [[nodiscard]] Jet jet(double u) const;
  /// The unit normal on the right.
  [[nodiscard]] Point normal(double u) const;
  /// (p(u) - origin) . direction
  [[nodiscard]] Polynomial along(Point direction, Point origin) const;
  /// A bound on the distance between p(u) and the same fraction of the chord: max |p''| / 8.
  [[nodiscard]] double chord_error() const;

  /// The curve from u = `from` to u = `to`, which runs backwards if `from` is the greater.
  [[nodiscard]] Span part(double from, double to) const;
  /// The image under (x, y) -> (scale.x x, scale.y y) + shift.
  [[nodiscard]] Span mapped(Point scale, Point shift) const;

  // The rest need a simple span.

  [[nodiscard]] double length_to(double u) const;
  /// The inverse of length_to, given the whole length.
  [[nodiscard]] double parameter_at_length(double length, double whole) const;
  /// Where a coordinate takes `value`, or the end at which it comes nearest.
  [[nodiscard]] double parameter_where(Coordinate axis, double value) const;
  [[nodiscard]] double parameter_nearest(Point p) const;
  /// The parameters inside the box. A span that leaves it by no more than `slack` is not shortened.
  [[nodiscard]] std::optional<Interval> parameters_in(const Box& window, double slack) const;
};

/// Makes each span of a closed sequence end exactly where the next starts.
void close_gaps(std::vector<Span>& spans);

/// The edges of the closed polygon with these vertices.
std::vector<Span> edges_of(const std::vector<Point>& vertices);

std::vector<Point> starts_of(const std::vector<Span>& spans);

}  // namespace seamwave::geometry
