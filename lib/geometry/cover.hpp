#pragma once

#include <vector>

#include "geometry/arrangement.hpp"
#include "geometry/placed_shape.hpp"

namespace seamwave::geometry {

/// Which shape lies on top at each point.
class Cover {
 public:
  /// One periodic image of a shape, or the background.
  struct Image {
    int region = 0;
    Point shift;

    friend bool operator==(const Image&, const Image&) = default;
  };

  Cover(const std::vector<Curve>& outlines, const Frame& frame);

  [[nodiscard]] const Frame& frame() const { return frame_; }
  /// shapes()[k] is region k + 1.
  [[nodiscard]] const std::vector<PlacedShape>& shapes() const { return shapes_; }

  /// The top image within `tolerance` of a point, which must be in the domain along a periodic axis. Images
  /// of one shape are stacked by shift, an order that moving by a period does not change.
  [[nodiscard]] Image top_at(Point p, double tolerance) const;

  [[nodiscard]] int region_at(Point p) const;
  [[nodiscard]] std::vector<RegionRun> classify_row(Point first, int count) const;

 private:
  /// `region` holds from `x` up to the next step.
  struct Step {
    double x;
    int region;
  };

  [[nodiscard]] std::vector<Interval> inside(const Image& image, double y, Interval wanted,
                                             double tolerance) const;
  [[nodiscard]] std::vector<Step> profile(double y, Interval wanted) const;

  Frame frame_;
  std::vector<PlacedShape> shapes_;
  std::vector<Image> images_;  ///< from the bottom to the top
  BoxIndex index_;             ///< of the images
};

}  // namespace seamwave::geometry
