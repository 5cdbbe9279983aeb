// Vector algebra on Point.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "seamwave/point.hpp"

namespace seamwave::geometry {

constexpr double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
constexpr double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double norm(Point a) { return std::sqrt(dot(a, a)); }
inline double distance(Point a, Point b) { return norm(a - b); }

constexpr Box square_about(Point center, double half_side) {
  return {center - Point{half_side, half_side}, center + Point{half_side, half_side}};
}

constexpr bool contains(const Box& box, Point p) {
  return p.x >= box.low.x && p.x <= box.high.x && p.y >= box.low.y && p.y <= box.high.y;
}

constexpr bool overlap(const Box& a, const Box& b) {
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

constexpr Box box_of(Point a, Point b) {
  return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
}

constexpr Box merged(const Box& a, const Box& b) {
  return {box_of(a.low, b.low).low, box_of(a.high, b.high).high};
}

constexpr Box grown(const Box& box, double by) { return {box.low - Point{by, by}, box.high + Point{by, by}}; }
constexpr Box shifted(const Box& box, Point by) { return {box.low + by, box.high + by}; }

inline Point unit(Point a) { return (1 / norm(a)) * a; }

/// The angle between two directions, from 0 to pi.
inline double angle_between(Point a, Point b) { return std::atan2(std::abs(cross(a, b)), dot(a, b)); }

/// One coordinate of a point, as in `p.*axis`.
using Coordinate = double Point::*;
inline constexpr std::array<Coordinate, 2> coordinates{&Point::x, &Point::y};

constexpr Coordinate other_than(Coordinate axis) { return axis == &Point::x ? &Point::y : &Point::x; }

}  // namespace seamwave::geometry
