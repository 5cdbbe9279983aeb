#pragma once

namespace seamwave {

/// A position or a vector in the plane.
struct Point {
  double x = 0;
  double y = 0;

  friend constexpr Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend constexpr Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
  friend constexpr bool operator==(Point a, Point b) = default;
};

/// An axis-aligned rectangle.
struct Box {
  Point low;
  Point high;
};

}  // namespace seamwave
