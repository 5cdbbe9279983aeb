#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "seamwave/point.hpp"

namespace seamwave {

namespace geometry {
class Outline;
}

/// A closed curve that does not cross itself, in either winding. Immutable, and cheap to copy.
/// Angles are in degrees, anticlockwise. Each factory throws InputError for a curve that it cannot use.
class Curve {
 public:
  static Curve circle(Point center, double radius);
  static Curve ellipse(Point center, Point radii, double angle = 0);
  static Curve rectangle(Point center, Point size, double angle = 0);
  /// Straight edges. Repeated and collinear points, and a repeated closing point, change nothing.
  static Curve polygon(const std::vector<Point>& points);
  /// The periodic spline through the points, smoothed if they are rounded or noisy. Repeats change nothing.
  static Curve spline(const std::vector<Point>& points);
  /// The same figures, with each corner replaced by an arc of this radius that touches both its edges.
  static Curve rounded_rectangle(Point center, Point size, double radius, double angle = 0);
  static Curve rounded_polygon(const std::vector<Point>& points, double radius);
  /// A smooth periodic spline that passes within `tolerance` of the points, or through them for 0.
  static Curve smoothed_spline(const std::vector<Point>& points, double tolerance);
  /// position(t) for t from 0 to 2 pi, periodic and with a finite speed that is never zero. A kink becomes a
  /// corner. The function is called only before this returns.
  static Curve parametric(const std::function<Point(double)>& position);

  [[nodiscard]] Curve translated(Point shift) const;
  /// An anticlockwise polygon on the curve, for drawing: every corner, and no chord error above `tolerance`.
  [[nodiscard]] std::vector<Point> vertices(double tolerance) const;
  /// How far a smoothed spline lies from the furthest of its points. For any other curve it is 0.
  [[nodiscard]] double smoothing_distance() const;

 private:
  friend class geometry::Outline;
  explicit Curve(std::shared_ptr<const geometry::Outline> outline, Point shift = {});

  std::shared_ptr<const geometry::Outline> outline_;
  Point shift_;
};

}  // namespace seamwave
