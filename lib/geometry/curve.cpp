#include "seamwave/curve.hpp"

#include <fmt/core.h>

#include <numbers>
#include <utility>

#include "geometry/chebyshev_fit.hpp"
#include "geometry/fillet.hpp"
#include "geometry/outline.hpp"
#include "geometry/precision.hpp"
#include "geometry/spline.hpp"
#include "seamwave/errors.hpp"

namespace seamwave {

using namespace geometry;

namespace {

bool is_usable(Point p) { return std::abs(p.x) <= largest_length && std::abs(p.y) <= largest_length; }

void require_position(Point p, std::string_view name) {
  if (is_usable(p)) return;
  throw InputError(fmt::format("{} is ({:g}, {:g}); give finite coordinates, no larger than {:g}", name, p.x,
                               p.y, largest_length));
}

void require_size(double size, std::string_view kind, std::string_view name, Point center) {
  if (size >= smallest_length && size <= largest_length) return;
  throw InputError(
      fmt::format("the {} at ({:g}, {:g}) has {} {:g}; give a positive length, from {:g} to {:g}", kind,
                  center.x, center.y, name, size, smallest_length, largest_length));
}

void require_optional_length(double length, std::string_view kind, std::string_view name) {
  if (length == 0 || (length >= smallest_length && length <= largest_length)) return;
  throw InputError(fmt::format("the {} has {} = {:g}; give 0, or a length from {:g} to {:g}", kind, name,
                               length, smallest_length, largest_length));
}

/// (cos, sin) of an angle in degrees. Quarter turns are exact, so a long slab stays square to the grid.
Point direction_of(double degrees) {
  int quarters = 0;
  const double radians = std::remquo(degrees, 90.0, &quarters) * std::numbers::pi / 180;
  Point direction{std::cos(radians), std::sin(radians)};
  for (int k = 0; k < (quarters % 4 + 4) % 4; ++k) direction = {-direction.y, direction.x};
  return direction;
}

/// The two half axes of a shape that is turned through `angle`.
std::pair<Point, Point> half_axes(Point lengths, double angle, std::string_view kind, Point center) {
  if (!std::isfinite(angle)) {
    throw InputError(fmt::format("the {} at ({:g}, {:g}) has angle {:g}; give a finite number of degrees",
                                 kind, center.x, center.y, angle));
  }
  const Point along = direction_of(angle);
  return {lengths.x * along, lengths.y * Point{-along.y, along.x}};
}

/// Taylor series of a cos t + b sin t, on pieces short enough for them to reach rounding.
std::vector<Span> ellipse_pieces(Point a, Point b) {
  // The first term left out is (2 pi / 32)^13 / 13!, or 1e-19. A multiple of 4 puts joints on the axes.
  constexpr int count = 32;
  std::vector<Span> pieces(count, Span{.degree = max_degree});
  for (int piece = 0; piece < count; ++piece) {
    Point phase = direction_of(360.0 * piece / count);
    for (int k = 0; k <= max_degree; ++k) {
      pieces[piece].terms[k] = phase.x * a + phase.y * b;
      phase = (2 * std::numbers::pi / count / (k + 1)) * Point{-phase.y, phase.x};
    }
  }
  close_gaps(pieces);
  return pieces;
}

/// The points, less any that repeats the one before it to within rounding or `closeness` times their extent.
std::vector<Point> distinct_points(const std::vector<Point>& points, std::string_view kind,
                                   double closeness) {
  if (points.size() < 3) {
    throw InputError(fmt::format("the {} has {} points; give it at least 3", kind, points.size()));
  }
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (!is_usable(points[k])) require_position(points[k], fmt::format("point {} of the {}", k + 1, kind));
  }
  const Box bounds = bounds_of(points);
  const double tolerance = rounding_in(bounds) + closeness * distance(bounds.low, bounds.high);
  std::vector<Point> distinct;
  for (const Point p : points) {
    if (distinct.empty() || distance(p, distinct.back()) > tolerance) distinct.push_back(p);
  }
  while (distinct.size() > 1 && distance(distinct.back(), distinct.front()) <= tolerance) distinct.pop_back();
  require_area(distinct, kind);
  return distinct;
}

std::vector<Point> without_collinear(const std::vector<Point>& points) {
  const double tolerance = rounding_in(bounds_of(points));
  const auto lies_between = [&](Point a, Point p, Point b) {
    return dot(p - a, b - p) > 0 && std::abs(cross(p - a, b - a)) <= tolerance * distance(a, b);
  };
  std::vector<Point> kept;
  for (const Point p : points) {
    while (kept.size() >= 2 && lies_between(kept.end()[-2], kept.back(), p)) kept.pop_back();
    kept.push_back(p);
  }
  while (kept.size() > 3 && lies_between(kept.end()[-2], kept.back(), kept.front())) kept.pop_back();
  if (kept.size() > 3 && lies_between(kept.back(), kept[0], kept[1])) kept.erase(kept.begin());
  return kept;
}

std::shared_ptr<Outline> checked_outline(const std::vector<Span>& pieces, std::string_view kind) {
  auto outline = std::make_shared<Outline>(pieces, kind);
  outline->require_no_self_contact(kind);
  return outline;
}

/// The direction between two points that nearly coincide is noise, which a spline would follow.
constexpr double spline_closeness = 1e-9;

struct Smoothed {
  std::shared_ptr<Outline> outline;  ///< null if none was found
  std::string refusal;               ///< of the first that met itself
};

Smoothed smoothed_outline(const std::vector<Point>& points, const Uncertainty& uncertainty) {
  Smoothed found;
  offer_smoothing_splines(points, uncertainty, [&](const std::vector<Span>& pieces) {
    try {
      found.outline = checked_outline(pieces, "spline");
    } catch (const InputError& error) {
      if (found.refusal.empty()) found.refusal = error.what();
      return false;
    }
    found.outline->smoothing.distance =
        found.outline->distance_to_furthest(points, std::ranges::max(uncertainty.tolerances));
    return true;
  });
  return found;
}

}  // namespace

Curve::Curve(std::shared_ptr<const Outline> outline, Point shift)
    : outline_(std::move(outline)), shift_(shift) {}

Curve Curve::circle(Point center, double radius) {
  require_position(center, "the center of the circle");
  require_size(radius, "circle", "radius", center);
  return ellipse(center, {radius, radius});
}

Curve Curve::ellipse(Point center, Point radii, double angle) {
  require_position(center, "the center of the ellipse");
  require_size(radii.x, "ellipse", "first radius", center);
  require_size(radii.y, "ellipse", "second radius", center);
  // A tip turns within 1 / ratio of the parameter, and Outline must not take it for a cusp.
  constexpr double most_slender = 1e6;
  if (std::max(radii.x / radii.y, radii.y / radii.x) > most_slender) {
    throw InputError(fmt::format(
        "the ellipse at ({:g}, {:g}) has radii {:g} and {:g}; keep their ratio below {:g}, or use a "
        "rectangle",
        center.x, center.y, radii.x, radii.y, most_slender));
  }
  const auto [a, b] = half_axes(radii, angle, "ellipse", center);
  return Curve(std::make_shared<const Outline>(ellipse_pieces(a, b), "ellipse"), center);
}

Curve Curve::rectangle(Point center, Point size, double angle) {
  return rounded_rectangle(center, size, 0, angle);
}

Curve Curve::rounded_rectangle(Point center, Point size, double radius, double angle) {
  require_position(center, "the center of the rectangle");
  require_size(size.x, "rectangle", "width", center);
  require_size(size.y, "rectangle", "height", center);
  const auto [a, b] = half_axes(0.5 * size, angle, "rectangle", center);
  // The corners of a slanted rectangle are rounded to its length, which must leave digits for its thickness.
  constexpr double most_slender = 1e9;
  if (a.x != 0 && a.y != 0 && std::max(size.x / size.y, size.y / size.x) > most_slender) {
    throw InputError(
        fmt::format("the rectangle at ({:g}, {:g}) is {:g} by {:g} and slanted, so rounding would blur its "
                    "sides; make it "
                    "only a little longer than the domain",
                    center.x, center.y, size.x, size.y));
  }
  require_optional_length(radius, "rectangle", "round");
  const std::vector<Point> corners{-1 * a - b, a - b, a + b, b - a};
  const std::vector<Span> pieces =
      radius > 0 ? filleted(corners, radius, "rectangle", center) : edges_of(corners);
  return Curve(std::make_shared<const Outline>(pieces, "rectangle"), center);
}

Curve Curve::polygon(const std::vector<Point>& points) { return rounded_polygon(points, 0); }

Curve Curve::rounded_polygon(const std::vector<Point>& points, double radius) {
  require_optional_length(radius, "polygon", "round");
  const std::vector<Point> corners = without_collinear(distinct_points(points, "polygon", 0));
  Curve plain(checked_outline(edges_of(corners), "polygon"));
  if (radius == 0) return plain;
  // No new crossing can arise: what an arc cuts off is too narrow for another part to turn round in.
  return Curve(std::make_shared<const Outline>(filleted(corners, radius, "polygon"), "polygon"));
}

Curve Curve::spline(const std::vector<Point>& points) {
  const std::vector<Point> distinct = distinct_points(points, "spline", spline_closeness);
  std::optional<Uncertainty> uncertainty = uncertainty_of(distinct);
  constexpr int most_tries = 3;
  for (int tries = 0; uncertainty && tries < most_tries; ++tries) {
    if (const auto outline = smoothed_outline(distinct, *uncertainty).outline) {
      outline->smoothing.points = points;
      return Curve(outline);
    }
    // A tip that is thinner than its points' errors may need to be blunter.
    for (double& tolerance : uncertainty->tolerances) tolerance *= 1.5;
  }
  return smoothed_spline(points, 0);
}

Curve Curve::smoothed_spline(const std::vector<Point>& points, double tolerance) {
  require_optional_length(tolerance, "spline", "tolerance");
  const std::vector<Point> distinct = distinct_points(points, "spline", spline_closeness);
  if (tolerance > rounding_in(bounds_of(distinct))) {
    const auto [outline, refusal] = smoothed_outline(distinct, {std::vector(distinct.size(), tolerance)});
    if (outline) return Curve(outline);
    if (!refusal.empty()) throw InputError(fmt::format("with tolerance = {}, {}", tolerance, refusal));
  }
  // It is within any tolerance, however fine.
  return Curve(checked_outline(periodic_spline(distinct), "spline"));
}

Curve Curve::parametric(const std::function<Point(double)>& position) {
  if (!position)
    throw InputError("the parametric curve has no function; give its position for t from 0 to 2 pi");
  return Curve(checked_outline(fit_closed_curve(position), "parametric curve"));
}

Curve Curve::translated(Point shift) const {
  require_position(shift, "the shift of a curve");
  return Curve(outline_, shift_ + shift);
}

double Curve::smoothing_distance() const { return outline_->smoothing.distance; }

std::vector<Point> Curve::vertices(double tolerance) const {
  double roughest = 0;
  for (const Span& span : outline_->spans()) roughest = std::max(roughest, span.chord_error());
  // Chord error falls as the square of the step, so this allows 1e5 steps on a span.
  const double finest = 1e-10 * roughest;
  if (!(tolerance > finest)) {
    throw InputError(fmt::format("the tolerance for a curve's vertices is {:g}; give a length above {:g}",
                                 tolerance, finest));
  }
  std::vector<Point> points;
  for (const Span& span : outline_->spans()) {
    const int steps = std::max(1, static_cast<int>(std::ceil(std::sqrt(span.chord_error() / tolerance))));
    for (int k = 0; k < steps; ++k) points.push_back(span.at(static_cast<double>(k) / steps) + shift_);
  }
  return points;
}

}  // namespace seamwave
