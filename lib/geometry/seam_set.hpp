#pragma once

#include <optional>
#include <vector>

#include "geometry/arrangement.hpp"
#include "geometry/chains.hpp"
#include "geometry/spatial_index.hpp"

namespace seamwave::geometry {

/// The seams, measured along their length and indexed by position. Arrangement documents the queries.
class SeamSet {
 public:
  /// A border, and its place on its seam.
  struct Link {
    Border border;
    int seam = 0;
    double arc = 0;
    double length = 0;
    double chord_error = 0;
  };

  SeamSet(const Network& network, const std::vector<int>& media, const Box& window);

  [[nodiscard]] const std::vector<Seam>& seams() const { return seams_; }
  [[nodiscard]] const std::vector<Corner>& corners() const { return corners_; }

  [[nodiscard]] std::vector<int> links_near(const Box& box) const { return index_.overlapping(box); }
  [[nodiscard]] const Link& link(int number) const { return links_[number]; }
  /// The point of a link at the parameter u of its span.
  [[nodiscard]] SeamPoint point_of(const Link& link, double u) const;

  [[nodiscard]] SeamPoint point_on(int seam, double arc) const;
  [[nodiscard]] std::optional<SeamPoint> nearest(Point p, double radius) const;
  [[nodiscard]] std::vector<SeamPoint> quadrature(int seam, double from, double to, int count) const;
  [[nodiscard]] std::vector<SeamPoint> quadrature(const Box& box, int count) const;

 private:
  void append_rule(int seam, Interval arcs, int count, std::vector<SeamPoint>& points) const;

  std::vector<Seam> seams_;
  std::vector<Corner> corners_;
  std::vector<Link> links_;                 ///< seam after seam
  std::vector<double> arcs_;                ///< of the links again, compact for searching
  std::vector<int> first_links_{0};         ///< of each seam, and one past the last
  std::vector<std::vector<double>> kinks_;  ///< the arcs of each seam's sharp corners
  BoxIndex index_;                          ///< of the links
};

}  // namespace seamwave::geometry
