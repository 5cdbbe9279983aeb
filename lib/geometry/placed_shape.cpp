#include "geometry/placed_shape.hpp"

#include <fmt/core.h>

#include <numeric>

#include "geometry/frame_axis.hpp"
#include "geometry/outline.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::geometry {
namespace {

/// In cells: about the width of a stencil, so that a search near a node meets few spans, and few that it does
/// not need.
constexpr double longest_span = 4;
/// In cells. The rounding of so long a length, 1e-8, is about to reach same_vertex.
constexpr double longest_curved_piece = 1e8;
/// Every image is cut against the others, so this bounds the work on one shape.
constexpr double most_images = 10000;

/// Takes whole periods out of every long interval of the axis where the polygon is a bundle of strips along
/// it. While one period of such an interval remains, the union of the polygon's periodic images is unchanged.
void shorten_strips(std::vector<Point>& vertices, const FrameAxis& axis) {
  const Coordinate along = axis.coordinate;
  const Coordinate across = other_than(along);
  std::vector<double> stops;
  stops.reserve(vertices.size());
  for (const Point& vertex : vertices) stops.push_back(vertex.*along);
  std::ranges::sort(stops);
  stops.erase(std::unique(stops.begin(), stops.end()), stops.end());
  const auto stop_of = [&](Point p) { return std::ranges::lower_bound(stops, p.*along) - stops.begin(); };

  std::vector<int> change_in_slanted(stops.size());
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    const Box edge = box_of(vertices[k], vertices[(k + 1) % vertices.size()]);
    if (edge.high.*across - edge.low.*across <= on_curve) continue;
    ++change_in_slanted[stop_of(edge.low)];
    --change_in_slanted[stop_of(edge.high)];
  }

  std::vector<double> moved = stops;
  std::size_t anchor = 0;
  int slanted = 0;
  for (std::size_t k = 1; k < stops.size(); ++k) {
    slanted += change_in_slanted[k - 1];
    if (slanted == 0 && stops[k] - stops[k - 1] > 3 * axis.cells) {
      if (anchor == 0) {
        for (std::size_t j = 0; j < k; ++j)
          moved[j] = std::fmod(stops[0], axis.cells) + (stops[j] - stops[0]);
      }
      const double phase = std::fmod(stops[k], axis.cells);
      moved[k] = phase + axis.cells * (std::ceil((moved[k - 1] - phase) / axis.cells) + 1);
      anchor = k;
    } else if (anchor > 0) {
      moved[k] = moved[anchor] + (stops[k] - stops[anchor]);
    }
  }
  for (Point& vertex : vertices) vertex.*along = moved[stop_of(vertex)];
}

/// Adds a vertex wherever an edge crosses the line on which `axis` is `value`. A parameter along an edge far
/// longer than the domain would not have the digits to place it.
std::vector<Point> split_at(const std::vector<Point>& vertices, Coordinate axis, double value) {
  std::vector<Point> split;
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    Point near = vertices[k];
    Point far = vertices[(k + 1) % vertices.size()];
    split.push_back(near);
    if (std::min(near.*axis, far.*axis) >= value - 1 || std::max(near.*axis, far.*axis) <= value + 1)
      continue;
    if (std::abs(far.*axis - value) < std::abs(near.*axis - value)) std::swap(near, far);
    split.push_back(near + ((value - near.*axis) / (far.*axis - near.*axis)) * (far - near));
    split.back().*axis = value;
  }
  return split;
}

std::vector<Span> fitted_polygon(std::vector<Point> vertices, const Frame& frame) {
  for (const FrameAxis& axis : axes_of(frame)) {
    if (axis.periodic()) {
      shorten_strips(vertices, axis);
    } else {
      vertices = split_at(vertices, axis.coordinate, axis.drawn().low - 2);
      vertices = split_at(vertices, axis.coordinate, axis.drawn().high + 2);
    }
  }
  std::vector<Span> edges = edges_of(vertices);
  if (edges.empty()) edges.push_back(Span::line(vertices.front(), vertices.front()));
  return edges;
}

void append_short_parts(const Span& span, const Box& drawn, double longest, std::vector<Span>& parts) {
  if (norm(span.terms[1]) <= longest || !overlap(span.box(), drawn)) {
    parts.push_back(span);
    return;
  }
  append_short_parts(span.part(0, 0.5), drawn, longest, parts);
  append_short_parts(span.part(0.5, 1), drawn, longest, parts);
}

std::optional<Box> bounds_of_spans_on(const std::vector<Span>& spans, const Box& box) {
  std::optional<Box> bounds;
  for (const Span& span : spans) {
    if (overlap(span.box(), box)) bounds = merged(bounds.value_or(span.box()), span.box());
  }
  return bounds;
}

void require_manageable(const std::vector<Span>& spans, const Frame& frame, int number) {
  const Box drawn = drawn_box(frame);
  for (const Span& span : spans) {
    if (span.degree == 1 || norm(span.terms[1]) <= longest_curved_piece || !overlap(span.box(), drawn))
      continue;
    throw InputError(
        fmt::format("shape {} has a curved stretch {:.3g} cells long, too long to place within a cell; keep "
                    "it below {:g} cells, or use a rectangle",
                    number, norm(span.terms[1]), longest_curved_piece));
  }
  const std::optional<Box> bounds = bounds_of_spans_on(spans, drawn);
  if (!bounds) return;
  double images = 1;
  for (const FrameAxis& axis : axes_of(frame)) {
    if (!axis.periodic()) continue;
    const double low = bounds->low.*axis.coordinate;
    const double high = bounds->high.*axis.coordinate;
    images *= 1 + (high - low) / axis.cells;
    if (images > most_images) {
      throw InputError(
          fmt::format("shape {} lies over {:.3g} periods of the domain, and the limit is {:g}; make it "
                      "smaller, or make its long edges straight and parallel to the periodic axis",
                      number, images, most_images));
    }
    if (std::max(-low, high) > longest_curved_piece) {
      throw InputError(
          fmt::format("shape {} is {:.3g} cells along a periodic axis, too far to place within a cell; move "
                      "it by whole periods to the domain",
                      number, std::max(-low, high)));
    }
  }
}

/// Whether the whole shape lies behind one mirror wall, where no point is ever looked up.
bool is_behind_a_mirror(const std::vector<Span>& spans, const Frame& frame) {
  const Box bounds = bounds_of(starts_of(spans));
  return std::ranges::any_of(axes_of(frame), [&](const FrameAxis& axis) {
    return axis.mirror() &&
           (bounds.high.*axis.coordinate < -1 || bounds.low.*axis.coordinate > axis.cells + 1);
  });
}

std::vector<Span> placed_spans(const Curve& curve, const Frame& frame, int number) {
  std::vector<Span> spans = Outline::spans_of(curve, frame.origin, frame.spacing);
  // A lattice may leave thousands of shapes outside. Each is kept as a point, which has no image.
  if (is_behind_a_mirror(spans, frame)) return {Span::line(spans.front().start(), spans.front().start())};
  if (std::ranges::all_of(spans, [](const Span& span) { return span.degree == 1; })) {
    spans = fitted_polygon(starts_of(spans), frame);
  }
  require_manageable(spans, frame, number);
  std::vector<Span> parts;
  parts.reserve(spans.size());
  const Box drawn = grown(drawn_box(frame), same_vertex);
  for (const Span& span : spans) append_short_parts(span, drawn, longest_span, parts);
  return parts;
}

/// The chord error, with what rounding and the closing of a gap at the span's end may add to it.
double margin_of(const Span& span) {
  const Point reached = std::accumulate(span.terms.begin(), span.terms.begin() + span.degree + 1, Point{});
  return span.chord_error() + distance(reached, span.end) + rounding_in(span.box());
}

/// Where a span is at the height `y`, or comes nearest to it.
double x_at(const Span& span, double y) {
  const Box box = span.box();
  return std::clamp(span.at(span.parameter_where(&Point::y, y)).x, box.low.x, box.high.x);
}

/// The x on the line at `y` that are within `tolerance` of a span, which must come that near to the line.
Interval x_near(const Span& span, double y, double tolerance) {
  const Box box = span.box();
  const bool level = box.low.y >= y - tolerance && box.high.y <= y + tolerance;
  const double below = level ? box.low.x : x_at(span, y - tolerance);
  const double above = level ? box.high.x : x_at(span, y + tolerance);
  return {std::min(below, above) - tolerance, std::max(below, above) + tolerance};
}

}  // namespace

PlacedShape::PlacedShape(const Curve& curve, const Frame& frame, int number)
    : spans_(placed_spans(curve, frame, number)), polygon_(starts_of(spans_)) {
  margins_.reserve(spans_.size());
  for (const Span& span : spans_) margins_.push_back(margin_of(span));
  const Point size = envelope().high - envelope().low;
  if (std::min(size.x, size.y) < 2 * same_vertex) return;
  // A shape can enclose the domain, but not the endless strip along a periodic axis.
  if (const std::optional<Box> bounds = bounds_of_spans_on(spans_, drawn_box(frame))) {
    images_ = periodic_shifts(*bounds, frame);
  } else if (std::ranges::none_of(axes_of(frame), &FrameAxis::periodic)) {
    images_ = {Point{}};
  }
}

std::vector<Interval> PlacedShape::inside(double y, Interval wanted, double tolerance) const {
  const double doubt = tolerance + same_vertex;
  const Polygon::Scan scan =
      polygon_.scan({wanted.high + doubt, y}, tolerance, [&](int edge) { return margins_[edge] + doubt; });
  std::vector<Interval> intervals;
  const auto add = [&](Interval interval) {
    if (!intervals.empty() && intervals.back().low <= interval.low && interval.low <= intervals.back().high) {
      intervals.back().high = std::max(intervals.back().high, interval.high);
    } else {
      intervals.push_back(interval);
    }
  };
  std::vector<double> ends;
  for (auto zone = scan.zones.begin(); zone != scan.zones.end(); ++zone) {
    if (zone->high >= wanted.low - doubt) {
      // Within the zone, the line goes in or out wherever it crosses the exact curve.
      ends.clear();
      if (zone != scan.zones.begin() && zone[-1].inside_after) ends.push_back(zone->low);
      for (int k = zone->first; k < zone->last; ++k) {
        const Span& span = spans_[scan.edges[k]];
        if ((span.start().y > y) != (span.end.y > y)) ends.push_back(x_at(span, y));
      }
      if (zone->inside_after) ends.push_back(zone->high);
      std::ranges::sort(ends);
      for (std::size_t k = 0; k + 1 < ends.size(); k += 2) add({ends[k], ends[k + 1]});
      for (int k = zone->first; k < zone->last && tolerance > 0; ++k)
        add(x_near(spans_[scan.edges[k]], y, tolerance));
    }
    if (zone->inside_after)
      add({zone->high, zone + 1 != scan.zones.end() ? zone[1].low : std::numeric_limits<double>::max()});
  }
  return intervals;
}

}  // namespace seamwave::geometry
