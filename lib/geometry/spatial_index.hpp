// Boost.Geometry's ring and R-tree, behind declarations that spare other files its headers.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "seamwave/point.hpp"

namespace seamwave::geometry {

/// Finds boxes by position. Each is named by its place in the list that built the index.
class BoxIndex {
 public:
  explicit BoxIndex(const std::vector<Box>& boxes = {});

  [[nodiscard]] std::vector<int> overlapping(const Box& box) const;
  [[nodiscard]] std::optional<int> nearest(Point p) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

/// A closed polygon with an R-tree of its edges. Edge k runs from vertex k to the next.
class Polygon {
 public:
  /// An edge that comes near a horizontal line.
  struct ScanHit {
    int edge = 0;
    Box box;
    bool crosses = false;  ///< one end is above the line and the other is not
  };

  explicit Polygon(const std::vector<Point>& vertices);

  [[nodiscard]] Box envelope() const;
  /// Positive if the vertices go anticlockwise.
  [[nodiscard]] double signed_area() const;
  [[nodiscard]] std::vector<int> edges_near(const Box& box) const { return edges_.overlapping(box); }
  /// The edges within `tolerance` of the ray that runs left from `tip`.
  [[nodiscard]] std::vector<ScanHit> scan(Point tip, double tolerance) const;

 private:
  struct Ring;
  std::shared_ptr<const Ring> ring_;
  BoxIndex edges_;
};

}  // namespace seamwave::geometry
