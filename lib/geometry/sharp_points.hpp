#pragma once

#include <vector>

#include "geometry/arrangement.hpp"

namespace seamwave::geometry {

/// A point about which the fields are not smooth on the scale of a cell: a corner, a junction, a jump in
/// curvature, or one of the points along a tight bend.
struct SharpPoint {
  static constexpr int no_interface = -1;

  Point at;
  double turn = 0;  ///< as in Corner
  double curvature_jump = 0;
  /// Where it is a joint, and so ends a smooth arc.
  int interface = no_interface;
  double arc = 0;
  /// The curve wiggles there on a scale far below a cell, as one through noisy points does.
  bool is_jagged = false;
};

/// A blunt vertex between two very short edges is none: such vertices only sample a smooth curve.
std::vector<SharpPoint> find_sharp_points(const Arrangement& geometry);

}  // namespace seamwave::geometry
