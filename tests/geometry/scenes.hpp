// Frames and measurements that the geometry tests share.
#pragma once

#include <algorithm>
#include <numbers>
#include <numeric>
#include <vector>

#include "geometry/arrangement.hpp"
#include "geometry/plane.hpp"
#include "geometry/spatial_index.hpp"

namespace seamwave::geometry {

inline constexpr double pi = std::numbers::pi;
inline constexpr Frame open_frame{.nx = 40, .ny = 40};

inline Point polar(double radius, double angle) { return radius * Point{std::cos(angle), std::sin(angle)}; }

/// The paper's five-pointed star, in the middle of open_frame.
inline Point star(double t) { return Point{20, 20} + polar(10 + 2 * std::sin(5 * t), t); }

/// Gives each shape a medium of its own.
inline Arrangement arrange(const std::vector<Curve>& curves, const Frame& frame = open_frame) {
  std::vector<int> media(curves.size() + 1);
  std::iota(media.begin(), media.end(), 0);
  return {curves, media, frame};
}

inline double total_length(const Arrangement& arrangement) {
  double sum = 0;
  for (const Interface& interface : arrangement.interfaces()) sum += interface.length;
  return sum;
}

/// Ends of interfaces that are neither at a junction nor at the margin.
inline int loose_ends(const Arrangement& arrangement) {
  const Frame& frame = arrangement.frame();
  const Box interior = grown({{}, {1.0 * frame.nx, 1.0 * frame.ny}}, Arrangement::margin - 1e-6);
  std::vector<Box> surroundings;
  for (const Corner& corner : arrangement.corners()) {
    if (corner.junction) surroundings.push_back(square_about(corner.at, 1e-6));
  }
  const BoxIndex junctions(surroundings);
  int count = 0;
  for (int number = 0; number < std::ssize(arrangement.interfaces()); ++number) {
    const Interface& interface = arrangement.interfaces()[number];
    for (const double arc : {0.0, interface.length}) {
      const Point end = arrangement.point_on(number, arc).at;
      if (!interface.closed && contains(interior, end) && junctions.overlapping({end, end}).empty()) ++count;
    }
  }
  return count;
}

inline int junction_count(const Arrangement& arrangement) {
  return static_cast<int>(std::ranges::count_if(arrangement.corners(), &Corner::junction));
}

}  // namespace seamwave::geometry
