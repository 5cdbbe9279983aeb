#include "simulation/convergence/enlarge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/outline.hpp"
#include "seamwave/errors.hpp"
#include "solver/make_model.hpp"

namespace seamwave::simulation {

namespace {

using geometry::Span;

/// The line along the middle of one layer.
struct Cut {
  Point outward;
  double offset = 0;   ///< of the line, along `outward`
  double to_edge = 0;  ///< from it to the edge of the domain, before that moves
  double by = 0;       ///< how far the edge moves
  double cell = 0;

  [[nodiscard]] double beyond(Point at) const { return geometry::dot(at, outward) - offset; }
  /// From the line to a little outside the enlarged domain.
  [[nodiscard]] double reach() const { return to_edge + by + cell; }
};

/// Where an outline crosses a cut.
struct Crossing {
  Point at;
  double slant = 0;  ///< the sine of its angle to the cut's normal
};

std::optional<Crossing> crossing_of(const Span& span, const Cut& cut) {
  if ((cut.beyond(span.start()) > 0) == (cut.beyond(span.end) > 0)) return {};
  const geometry::Coordinate axis = cut.outward.x != 0 ? &Point::x : &Point::y;
  const double u = span.parameter_where(axis, cut.offset * cut.outward.*axis);
  return Crossing{span.at(u), std::abs(geometry::dot(span.normal(u), cut.outward))};
}

Curve pulled_apart(const std::vector<Span>& edges, const Cut& cut) {
  const Point shift = cut.by * cut.outward;
  std::vector<Point> points;
  for (const Span& edge : edges) {
    const bool is_beyond = cut.beyond(edge.start()) > 0;
    points.push_back(is_beyond ? edge.start() + shift : edge.start());
    if (const auto crossing = crossing_of(edge, cut)) {
      points.push_back(is_beyond ? crossing->at + shift : crossing->at);
      points.push_back(is_beyond ? crossing->at : crossing->at + shift);
    }
  }
  return Curve::polygon(points);
}

/// Whether a function of the problem is told which region a point is in.
bool numbers_regions(const Problem& problem) {
  return problem.initial_fields || !problem.history.empty() || !problem.boundary_values.empty() ||
         !problem.volume_source.empty() || !problem.jumps.empty();
}

/// The shape, or several that stand for it, once the domain is pulled apart at a cut.
std::vector<Shape> continued(const Shape& shape, const Cut& cut, bool may_add_shapes) {
  const std::vector<Span> spans = geometry::Outline::spans_of(shape.outline, {}, 1);
  std::vector<Crossing> crossings;
  double farthest = -HUGE_VAL;
  for (const Span& span : spans) {
    farthest = std::max(farthest, cut.beyond(span.start()));
    if (const auto crossing = crossing_of(span, cut)) crossings.push_back(*crossing);
  }
  if (farthest <= 0) return {shape};
  if (crossings.empty()) return {{shape.outline.translated(cut.by * cut.outward), shape.material}};

  // A spline through the points of a straight guide wavers by far less than this.
  constexpr double straight = 0.02;
  const double slant = std::ranges::max(crossings, {}, &Crossing::slant).slant;
  // A slanted guide that is long enough goes on straight, where pulling it apart would bend it.
  if (slant > 1e-9 && farthest > cut.reach()) return {shape};
  if (std::ranges::all_of(spans, [](const Span& span) { return span.degree == 1; }))
    return {{pulled_apart(spans, cut), shape.material}};
  // A round shape that the layer cuts short is better seen whole.
  if (slant > straight || farthest > cut.reach()) return {shape};

  if (!may_add_shapes) {
    throw InputError(
        fmt::format("a curved shape ends in the absorbing layer near ({:.5g}, {:.5g}): draw it well "
                    "past the domain's edge",
                    crossings[0].at.x, crossings[0].at.y));
  }
  std::ranges::sort(crossings, {},
                    [&](const Crossing& each) { return geometry::cross(cut.outward, each.at); });
  std::vector<Shape> shapes{shape};
  const Point way = cut.reach() * cut.outward;
  for (std::size_t k = 0; k + 1 < crossings.size(); k += 2) {
    const Point one = crossings[k].at;
    const Point other = crossings[k + 1].at;
    shapes.push_back({Curve::polygon({one, one + way, other + way, other}), shape.material});
  }
  return shapes;
}

/// Lengthens a line along itself, as far as the domain allows.
void continue_line(LineSource& line, const Cut& cut, const Domain& domain) {
  const bool is_from_beyond = cut.beyond(line.from) > 0;
  if (is_from_beyond == (cut.beyond(line.to) > 0)) return;
  Point& end = is_from_beyond ? line.from : line.to;
  const Point way = geometry::unit(end - (is_from_beyond ? line.to : line.from));
  double length = cut.by / geometry::dot(way, cut.outward);
  for (const geometry::Coordinate axis : geometry::coordinates) {
    if (std::abs(way.*axis) < 1e-12) continue;
    const double wall = domain.center.*axis + std::copysign(domain.size.*axis / 2, way.*axis);
    length = std::min(length, (wall - end.*axis) / way.*axis);
  }
  end = end + length * way;
}

}  // namespace

Problem enlarged(Problem problem, double by) {
  Domain& domain = problem.domain;
  std::vector<Cut> cuts;
  for (const geometry::Coordinate axis : geometry::coordinates) {
    if (!solver::is_absorbing(axis == &Point::x ? domain.boundary_x : domain.boundary_y)) continue;
    for (const double side : {-1.0, 1.0}) {
      // A little off the middle, so that no vertex at a round number lies on it.
      Cut cut{.to_edge = 0.4987 * domain.pml, .by = by, .cell = 1 / domain.resolution};
      cut.outward.*axis = side;
      cut.offset = side * domain.center.*axis + domain.size.*axis / 2 - cut.to_edge;
      cuts.push_back(cut);
    }
    domain.size.*axis += 2 * by;
  }
  for (const Cut& cut : cuts) {
    std::vector<Shape> shapes;
    for (const Shape& shape : problem.shapes) {
      const std::vector<Shape> parts = continued(shape, cut, !numbers_regions(problem));
      shapes.insert(shapes.end(), parts.begin(), parts.end());
    }
    problem.shapes = std::move(shapes);
    for (Source& source : problem.sources) {
      if (auto* line = std::get_if<LineSource>(&source)) continue_line(*line, cut, domain);
    }
  }
  return problem;
}

}  // namespace seamwave::simulation
