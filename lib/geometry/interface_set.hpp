#pragma once

#include <optional>
#include <vector>

#include "geometry/arrangement.hpp"
#include "geometry/chains.hpp"
#include "geometry/spatial_index.hpp"

namespace seamwave::geometry {

/// The interfaces, measured along their length and indexed by position. Arrangement documents the queries.
class InterfaceSet {
 public:
  /// A border, and its place on its interface.
  struct Link {
    Border border;
    int interface = 0;
    double arc = 0;
    double length = 0;
    double chord_error = 0;
    bool is_uniform = false;  ///< its parameter is proportional to its arc, as on a line or a circle
  };

  InterfaceSet(const Network& network, const std::vector<int>& media, const Box& window, Ties ties);

  [[nodiscard]] const std::vector<Interface>& interfaces() const { return interfaces_; }
  [[nodiscard]] const std::vector<Corner>& corners() const { return corners_; }
  [[nodiscard]] const std::vector<Joint>& joints(int interface) const { return joints_[interface]; }
  [[nodiscard]] std::vector<Stretch> stretches(const Box& box) const;

  [[nodiscard]] std::vector<int> links_near(const Box& box) const { return index_.overlapping(box); }
  [[nodiscard]] const Link& link(int number) const { return links_[number]; }
  /// The point of a link at the parameter u of its span.
  [[nodiscard]] InterfacePoint point_of(const Link& link, double u) const;
  /// Whether `a` is taken before `b`, given a measure of how well each serves, of which less is better.
  [[nodiscard]] bool prefers(double measure_of_a, const InterfacePoint& a, double measure_of_b,
                             const InterfacePoint& b) const;

  [[nodiscard]] InterfacePoint point_on(int interface, double arc) const;
  [[nodiscard]] double anchor(int interface) const;
  [[nodiscard]] std::optional<InterfacePoint> nearest(Point p, double radius) const;
  [[nodiscard]] std::vector<InterfacePoint> quadrature(int interface, double from, double to,
                                                       int count) const;
  [[nodiscard]] std::vector<InterfacePoint> quadrature(const Box& box, int count) const;

 private:
  void append_rule(int interface, Interval arcs, int count, std::vector<InterfacePoint>& points) const;

  Ties ties_;
  double rounding_;  ///< lengths that differ by less than this are equal
  Point middle_;     ///< of the domain
  Point center_;     ///< of the box about the interfaces within it
  std::vector<Interface> interfaces_;
  std::vector<Corner> corners_;
  std::vector<std::vector<Joint>> joints_;  ///< by interface
  std::vector<Link> links_;                 ///< interface after interface
  std::vector<double> arcs_;                ///< of the links again, compact for searching
  std::vector<int> first_links_{0};         ///< of each interface, and one past the last
  std::vector<std::vector<double>> kinks_;  ///< the arcs of each interface's sharp corners
  BoxIndex index_;                          ///< of the links
};

}  // namespace seamwave::geometry
