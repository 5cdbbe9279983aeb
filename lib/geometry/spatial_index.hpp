// Boost.Geometry's ring, point-in-polygon test and R-tree, behind declarations that spare other files its
// headers.
#pragma once

#include <functional>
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
  /// A horizontal line, as the zones where it is near some edges and the clear gaps between them.
  struct Scan {
    struct Zone {
      double low = 0;
      double high = 0;
      int first = 0;  ///< its edges are edges[first] to edges[last - 1]
      int last = 0;
      bool inside_after = false;  ///< whether the gap from here to the next zone is in the polygon
    };
    std::vector<Zone> zones;  ///< from the left, where the line starts outside
    std::vector<int> edges;
  };

  explicit Polygon(const std::vector<Point>& vertices);

  [[nodiscard]] Box envelope() const;
  /// Positive if the vertices go anticlockwise.
  [[nodiscard]] double signed_area() const;
  [[nodiscard]] std::vector<int> edges_near(const Box& box) const { return edges_.overlapping(box); }
  /// The ray that runs left from `tip`. Its zones hold the edges whose boxes are within `tolerance` of it,
  /// and cover each point within margin(edge) of one of them in both coordinates. A margin must be positive.
  [[nodiscard]] Scan scan(Point tip, double tolerance, const std::function<double(int)>& margin) const;

 private:
  struct Ring;
  std::shared_ptr<const Ring> ring_;
  BoxIndex edges_;
};

}  // namespace seamwave::geometry
