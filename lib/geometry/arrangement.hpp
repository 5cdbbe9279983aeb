// The shapes of a problem, laid over each other and over the grid's frame.
//
// Every length here is in cells, measured from the domain's low corner, so the domain is [0, nx] x [0, ny].
// Queries hold on the domain and up to `margin` cells outside it, where the walls continue the geometry.
// All are const and safe to call from several threads.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "seamwave/curve.hpp"
#include "seamwave/point.hpp"

namespace seamwave::geometry {

/// How the geometry continues past both ends of an axis.
enum class Continuation {
  open,      ///< shapes go on as they are drawn
  periodic,  ///< shapes repeat, so one that leaves at one end comes back in at the other
  mirror,    ///< what lies inside the domain is reflected in the wall
};

struct Frame {
  Point origin;        ///< the low corner, in the user's units
  double spacing = 1;  ///< the side of a cell, in the user's units
  int nx = 0;
  int ny = 0;
  Continuation along_x = Continuation::open;
  Continuation along_y = Continuation::open;

  [[nodiscard]] Point to_user(Point cells) const { return origin + spacing * cells; }
  [[nodiscard]] Point to_cells(Point user) const { return (1 / spacing) * (user - origin); }
};

/// Which of two points of interface is taken when both serve equally, as on the bisector of a corner.
enum class Ties {
  by_position,  ///< by a rule that does not depend on how the outlines are listed
  first_found,  ///< as in release 1, which a run resumed from its checkpoint needs
};

/// A longest visible curve that has one medium on its inner side and another on its outer.
/// It may run over several outlines and around kinks. It ends at a junction of three or more media (or of
/// four or more arms), or at the margin. Going along it, the inner side is on the left.
struct Interface {
  double length = 0;
  bool closed = false;
  int inner_medium = 0;
  int outer_medium = 0;
};

/// A point of an interface, on the exact curve.
struct InterfacePoint {
  int interface = 0;
  double arc = 0;  ///< length along the interface: a smooth, nearly exact measure that names the point
  Point at;
  Point normal;          ///< unit, from the inner side to the outer
  double curvature = 0;  ///< positive where the inner side is convex
  int inner_region = 0;
  int outer_region = 0;
  double weight = 0;  ///< of a quadrature point, in exact arc length; otherwise 0
};

/// Where a segment passes through an interface.
struct Crossing {
  double fraction = 0;   ///< of the way along the segment
  bool outward = false;  ///< from the interface's inner side to its outer
  InterfacePoint point;
};

/// A point where the interface is not smooth.
struct Corner {
  /// A quadrature rule or a fit ends at a corner that turns by more than this, and passes through a blunter
  /// one. At this angle, 11 degrees, a polygon of 32 or more equal sides counts as a smooth curve.
  static constexpr double sharp_turn = 0.2;

  Point at;
  double turn = 0;  ///< the angle through which the tangent jumps, in radians; pi at a junction
  bool junction = false;
};

/// A point within an interface where its tangent or its curvature jumps.
struct Joint {
  double arc = 0;
  Point at;
  double turn = 0;
  double curvature_jump = 0;
};

/// A part of an interface, between two arcs as point_on takes them.
struct Stretch {
  int interface = 0;
  double from = 0;
  double to = 0;
};

/// Nodes `begin` to `end` - 1 of a row lie in `region`.
struct RegionRun {
  int begin = 0;
  int end = 0;
  int region = 0;
};

/// The pieces of interface in and about a box.
struct Vicinity {
  std::vector<int> links;
};

class Arrangement {
 public:
  /// The schemes centre patches up to 10 cells past a wall, and fit each to a few more cells of curve.
  static constexpr int margin = 16;

  /// Region 0 is the background and region k + 1 is what shows of outlines[k]; later outlines cover earlier
  /// ones. media[region] labels its material: no interface runs between two regions of one medium.
  Arrangement(const std::vector<Curve>& outlines, const std::vector<int>& media, const Frame& frame,
              Ties ties = Ties::by_position);
  Arrangement(Arrangement&& other) noexcept;
  Arrangement& operator=(Arrangement&& other) noexcept;
  ~Arrangement();

  [[nodiscard]] const Frame& frame() const;

  /// Decided by the exact curve. A point on a curve, to within 1e-9 cells, is inside it.
  [[nodiscard]] int region_at(Point p) const;
  /// region_at for the nodes first + (i, 0), i from 0 to count - 1, by one scan line.
  [[nodiscard]] std::vector<RegionRun> classify_row(Point first, int count) const;

  [[nodiscard]] const std::vector<Interface>& interfaces() const;
  /// `arc` wraps round a closed interface, and is clamped to an open one.
  [[nodiscard]] InterfacePoint point_on(int interface, double arc) const;
  /// The arc from which to space points evenly round a closed interface. It depends on the curve's shape
  /// alone, and not on where its outline starts. On a circle it is the point at angle 0. Points at equal
  /// steps from it, a multiple of 4 in number, follow the curve through the turns and mirrors of the square.
  [[nodiscard]] double anchor(int interface) const;
  /// The nearest point of any interface, if one is within `radius`.
  [[nodiscard]] std::optional<InterfacePoint> nearest(Point p, double radius) const;
  /// In order from a to b. The media that they pass between lead from that of region_at(a) to that of
  /// region_at(b), also where an end lies on a curve or the segment runs along one.
  [[nodiscard]] std::vector<Crossing> crossings(Point a, Point b) const;
  /// The same for one of many segments in a box, which share one search of it.
  [[nodiscard]] std::vector<Crossing> crossings(Point a, Point b, const Vicinity& vicinity) const;
  [[nodiscard]] Vicinity vicinity_of(const Box& box) const;
  [[nodiscard]] const std::vector<Corner>& corners() const;
  /// In order of arc.
  [[nodiscard]] const std::vector<Joint>& joints(int interface) const;
  /// The parts of the interfaces that lie in the box.
  [[nodiscard]] std::vector<Stretch> stretches(const Box& box) const;

  /// A Gauss rule along an interface between two arcs, taken as in point_on. Each part between sharp kinks
  /// gets its own rule: `count` points, or fewer on one shorter than a cell. On a closed
  /// interface the rule goes forward from `from`, for more than one lap if `to` is that far on.
  [[nodiscard]] std::vector<InterfacePoint> quadrature(int interface, double from, double to,
                                                       int count) const;
  /// The same, on every part of every interface that lies in the box.
  [[nodiscard]] std::vector<InterfacePoint> quadrature(const Box& box, int count) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace seamwave::geometry
