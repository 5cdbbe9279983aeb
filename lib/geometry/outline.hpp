#pragma once

#include <string_view>
#include <vector>

#include "geometry/span.hpp"
#include "seamwave/curve.hpp"

namespace seamwave::geometry {

/// What a Curve holds: a closed anticlockwise sequence of simple spans, which starts at parameter 0.
class Outline {
 public:
  /// From a closed sequence of polynomial pieces, in either winding. `kind` names the curve in messages.
  /// Throws InputError at a cusp.
  Outline(const std::vector<Span>& pieces, std::string_view kind);

  /// Throws InputError if the outline crosses or touches itself.
  void require_no_self_contact(std::string_view kind) const;

  [[nodiscard]] const std::vector<Span>& spans() const { return spans_; }

  /// What a spline that does not pass through its points keeps of them.
  struct Smoothing {
    double distance = 0;  ///< from the furthest
    /// The points, if no tolerance was asked for. Release 1 drew the spline through them.
    std::vector<Point> points;
  };
  Smoothing smoothing;

  /// The curves as release 1 drew them. Copies of one curve still share an outline. Throws InputError for one
  /// that it refused.
  static std::vector<Curve> as_in_release_1(std::vector<Curve> curves);

  /// How far it lies from the furthest of these points, none of which is beyond `reach`.
  [[nodiscard]] double distance_to_furthest(const std::vector<Point>& points, double reach) const;

  /// The spans of a curve, in units of `unit_length` from `origin`.
  static std::vector<Span> spans_of(const Curve& curve, Point origin, double unit_length);

 private:
  std::vector<Span> spans_;
};

/// Limits on lengths in the user's units, within which their cubes neither overflow nor underflow.
inline constexpr double largest_length = 1e60;
inline constexpr double smallest_length = 1e-60;

/// Throws InputError if the points lie on one line.
void require_area(const std::vector<Point>& points, std::string_view kind);

/// The distance below which points of a figure in this box differ only by the rounding of their coordinates.
double rounding_in(const Box& box);

Box bounds_of(const std::vector<Point>& points);

}  // namespace seamwave::geometry
