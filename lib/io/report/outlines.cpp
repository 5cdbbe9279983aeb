#include "io/report/outlines.hpp"

#include <algorithm>
#include <cmath>

#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

using Polygon = std::vector<Point>;

/// The part where side * (coordinate - limit) is not positive, by Sutherland and Hodgman's method.
Polygon cut(const Polygon& polygon, double Point::*coordinate, double side, double limit) {
  Polygon kept;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const Point a = polygon[k];
    const Point b = polygon[(k + 1) % polygon.size()];
    const double beyond_a = side * (a.*coordinate - limit);
    const double beyond_b = side * (b.*coordinate - limit);
    if (beyond_a <= 0) kept.push_back(a);
    if ((beyond_a <= 0) == (beyond_b <= 0)) continue;
    kept.push_back(a + beyond_a / (beyond_a - beyond_b) * (b - a));
    kept.back().*coordinate = limit;
  }
  return kept;
}

Polygon cut_to(Polygon polygon, Box box) {
  for (const auto coordinate : {&Point::x, &Point::y}) {
    polygon = cut(cut(polygon, coordinate, 1, box.high.*coordinate), coordinate, -1, box.low.*coordinate);
  }
  return polygon;
}

/// A curve that dwarfs the domain refuses a fine tolerance.
Polygon polygon_of(const Curve& curve, double tolerance) {
  for (;; tolerance *= 100) {
    try {
      return curve.vertices(tolerance);
    } catch (const InputError&) {
      if (!(tolerance > 0) || !std::isfinite(tolerance)) throw;
    }
  }
}

/// The whole periods by which the polygon can move and still lie on the domain.
std::vector<double> shifts_along(const Polygon& polygon, double Point::*coordinate, Boundary boundary,
                                 Box view) {
  constexpr double most = 16;
  if (boundary != Boundary::periodic) return {0};
  const double period = view.high.*coordinate - view.low.*coordinate;
  const auto [low, high] = std::ranges::minmax(polygon, {}, coordinate);
  double first = std::floor((view.low.*coordinate - high.*coordinate) / period) + 1;
  const double last = std::ceil((view.high.*coordinate - low.*coordinate) / period) - 1;
  if (last - first > most) first = std::clamp(-most / 2, first, last - most);
  std::vector<double> shifts;
  for (int k = 0; k <= std::min(last - first, most); ++k) shifts.push_back((first + k) * period);
  return shifts;
}

}  // namespace

Box box_of(const Domain& domain) {
  return {domain.center - 0.5 * domain.size, domain.center + 0.5 * domain.size};
}

Outlines::Outlines(const Problem& problem) {
  const Domain& domain = problem.domain;
  const Box view = box_of(domain);
  const Box margin{view.low - 0.05 * domain.size, view.high + 0.05 * domain.size};
  for (std::size_t shape = 0; shape < problem.shapes.size(); ++shape) {
    const Polygon polygon =
        polygon_of(problem.shapes[shape].outline, 2e-4 * std::max(domain.size.x, domain.size.y));
    for (const double dy : shifts_along(polygon, &Point::y, domain.boundary_y, view)) {
      for (const double dx : shifts_along(polygon, &Point::x, domain.boundary_x, view)) {
        Polygon image = polygon;
        for (Point& point : image) point = point + Point{dx, dy};
        image = cut_to(std::move(image), margin);
        if (image.empty()) continue;
        polygons.push_back(std::move(image));
        shapes.push_back(shape);
        shifts.push_back({dx, dy});
      }
    }
  }
}

}  // namespace seamwave::io
