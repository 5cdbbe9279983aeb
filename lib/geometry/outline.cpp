#include "geometry/outline.hpp"

#include <fmt/core.h>

#include <limits>
#include <map>
#include <numbers>

#include "geometry/contact.hpp"
#include "geometry/spatial_index.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::geometry {
namespace {

[[noreturn]] void refuse_cusp(std::string_view kind, Point at) {
  throw InputError(
      fmt::format("the {} stops or turns back on itself (a cusp) at ({:.6g}, {:.6g}); round it off there, or "
                  "use a polygon",
                  kind, at.x, at.y));
}

/// The sum bounds |p'(u) - p'(0)|. A quarter keeps the tangent within 15 degrees of its first direction, so
/// any two such spans are graphs over one axis, as `contacts` needs.
bool is_nearly_straight(const Span& span) {
  double variation = 0;
  for (int k = 2; k <= span.degree; ++k) variation += k * norm(span.terms[k]);
  return variation < 0.25 * norm(span.terms[1]);
}

void append_monotone_parts(const Span& span, std::vector<Span>& parts) {
  std::vector<double> turns = span.along({1, 0}, {}).extrema();
  for (const double u : span.along({0, 1}, {}).extrema()) turns.push_back(u);
  std::ranges::sort(turns);
  // An extremum this near an end overshoots it by the square of this, which is rounding.
  constexpr double negligible = 1e-7;
  double from = 0;
  for (const double u : turns) {
    if (u - from < negligible || 1 - u < negligible) continue;
    parts.push_back(span.part(from, u));
    from = u;
  }
  parts.push_back(span.part(from, 1));
}

/// Halving straightens a span everywhere except about a point where its velocity vanishes.
void append_simple_parts(const Span& span, int halvings_left, std::string_view kind,
                         std::vector<Span>& parts) {
  if (is_nearly_straight(span)) {
    append_monotone_parts(span, parts);
    return;
  }
  if (halvings_left == 0) refuse_cusp(kind, span.start());
  append_simple_parts(span.part(0, 0.5), halvings_left - 1, kind, parts);
  append_simple_parts(span.part(0.5, 1), halvings_left - 1, kind, parts);
}

}  // namespace

Outline::Outline(const std::vector<Span>& pieces, std::string_view kind) {
  // Enough for the tip of the most slender ellipse, which needs about 20.
  constexpr int most_halvings = 24;
  for (const Span& piece : pieces) append_simple_parts(piece, most_halvings, kind, spans_);
  close_gaps(spans_);
  if (Polygon(starts_of(spans_)).signed_area() < 0) {
    std::ranges::reverse(spans_);
    for (Span& span : spans_) span = span.part(1, 0);
  }
  for (std::size_t k = 0; k < spans_.size(); ++k) {
    const Span& span = spans_[k];
    const Span& next = spans_[(k + 1) % spans_.size()];
    const bool curved = span.degree > 1 || next.degree > 1;
    if (curved && angle_between(span.velocity(1), next.velocity(0)) > std::numbers::pi - 1e-6) {
      refuse_cusp(kind, span.end);
    }
  }
}

void Outline::require_no_self_contact(std::string_view kind) const {
  const Polygon polygon(starts_of(spans_));
  const double tolerance = rounding_in(polygon.envelope());
  std::vector<double> path{0};
  for (const Span& span : spans_) path.push_back(path.back() + distance(span.start(), span.end));

  for (int first = 0; first < std::ssize(spans_); ++first) {
    for (const int second : polygon.edges_near(grown(spans_[first].box(), tolerance))) {
      if (second <= first) continue;
      for (const Contact& contact : contacts(spans_[first], spans_[second], tolerance)) {
        // Neighbours meet at their joint, which is one point of the path and not two.
        const double apart = std::lerp(path[second], path[second + 1], contact.on_second) -
                             std::lerp(path[first], path[first + 1], contact.on_first);
        // At a sharp joint they stay within the tolerance for a while: this allows 1e-3 radians.
        if (std::min(apart, path.back() - apart) < 1e3 * tolerance) continue;
        const Point at = spans_[first].at(contact.on_first);
        const auto shown = [&](double value) { return std::abs(value) < tolerance ? 0 : value; };
        throw InputError(fmt::format(
            "the {} crosses or touches itself at ({:.6g}, {:.6g}); make it go round once, with its "
            "points in order, or split it into separate shapes",
            kind, shown(at.x), shown(at.y)));
      }
    }
  }
}

std::vector<Curve> Outline::as_in_release_1(std::vector<Curve> curves) {
  std::map<std::shared_ptr<const Outline>, std::shared_ptr<const Outline>> redrawn;
  for (Curve& curve : curves) {
    const std::vector<Point>& points = curve.outline_->smoothing.points;
    if (points.empty()) continue;
    std::shared_ptr<const Outline>& through = redrawn[curve.outline_];
    if (!through) through = Curve::smoothed_spline(points, 0).outline_;
    curve.outline_ = through;
  }
  return curves;
}

double Outline::distance_to_furthest(const std::vector<Point>& points, double reach) const {
  const Polygon polygon(starts_of(spans_));
  double furthest = 0;
  int last = 0;
  for (const Point point : points) {
    const auto distance_to = [&](int k) {
      return distance(point, spans_[k].at(spans_[k].parameter_nearest(point)));
    };
    // Most points are settled by the span that was nearest to the one before.
    double least = distance_to(last);
    if (least <= furthest) continue;
    for (const int k : polygon.edges_near(square_about(point, std::min(least, reach)))) {
      if (const double apart = distance_to(k); apart < least) {
        least = apart;
        last = k;
      }
    }
    furthest = std::max(furthest, least);
  }
  return furthest;
}

std::vector<Span> Outline::spans_of(const Curve& curve, Point origin, double unit_length) {
  const double scale = 1 / unit_length;
  std::vector<Span> spans = curve.outline_->spans_;
  for (Span& span : spans) span = span.mapped({1, 1}, curve.shift_ - origin).mapped({scale, scale}, {});
  return spans;
}

void require_area(const std::vector<Point>& points, std::string_view kind) {
  const Point first = points.front();
  const Point farthest = std::ranges::max(points, {}, [&](Point p) { return distance(p, first); });
  const double thinnest = std::max(rounding_in(bounds_of(points)), smallest_length);
  const auto off_line = [&](Point p) {
    return std::abs(cross(farthest - first, p - first)) > thinnest * distance(first, farthest);
  };
  if (std::ranges::any_of(points, off_line)) return;
  throw InputError(fmt::format(
      "the {} has no area: all of it lies on the line from ({:.6g}, {:.6g}) to ({:.6g}, {:.6g}); give "
      "it a point off that line",
      kind, first.x, first.y, farthest.x, farthest.y));
}

double rounding_in(const Box& box) {
  // A point has been through a few sums and products of numbers of this size, or a polynomial of degree 12.
  return 64 * std::numeric_limits<double>::epsilon() *
         std::max({-box.low.x, -box.low.y, box.high.x, box.high.y});
}

Box bounds_of(const std::vector<Point>& points) {
  Box bounds{points.front(), points.front()};
  for (const Point p : points) bounds = merged(bounds, {p, p});
  return bounds;
}

}  // namespace seamwave::geometry
