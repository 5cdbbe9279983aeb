#pragma once

#include <vector>

#include "geometry/arrangement.hpp"
#include "geometry/span.hpp"
#include "geometry/spatial_index.hpp"

namespace seamwave::geometry {

/// A curve in a frame's cells. Its spans are a few cells long at most wherever they can show.
///
/// Boost.Geometry says which points are in the polygon of the spans' chords. The exact curve decides only
/// within a chord's error of it.
class PlacedShape {
 public:
  /// Throws InputError, naming the shape by `number`, if it is too large for the frame.
  PlacedShape(const Curve& curve, const Frame& frame, int number);

  [[nodiscard]] const std::vector<Span>& spans() const { return spans_; }
  [[nodiscard]] Box envelope() const { return polygon_.envelope(); }
  /// The shift of each periodic image that can reach the domain. Empty if the shape is too thin to see.
  [[nodiscard]] const std::vector<Point>& images() const { return images_; }

  /// Closed intervals, which may overlap, of the x on the line at `y` that are inside the shape or within
  /// `tolerance` of it in both coordinates. They are right only for x in `wanted`.
  [[nodiscard]] std::vector<Interval> inside(double y, Interval wanted, double tolerance) const;

 private:
  std::vector<Span> spans_;
  Polygon polygon_;
  std::vector<double> margins_;  ///< how far each span may be from its edge of the polygon
  std::vector<Point> images_;
};

}  // namespace seamwave::geometry
