// Vector algebra on Point.
#pragma once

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

}  // namespace seamwave::geometry
