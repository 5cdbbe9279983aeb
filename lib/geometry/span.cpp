#include "geometry/span.hpp"

#include "geometry/gauss.hpp"

namespace seamwave::geometry {

Point Span::at(double u) const {
  if (u == 1) return end;
  Point sum = terms[degree];
  for (int k = degree - 1; k >= 0; --k) sum = u * sum + terms[k];
  return sum;
}

Point Span::velocity(double u) const {
  Point sum = degree * terms[degree];
  for (int k = degree - 1; k >= 1; --k) sum = u * sum + k * terms[k];
  return sum;
}

Jet Span::jet(double u) const {
  Jet sum{.at = terms[degree]};
  for (int k = degree - 1; k >= 0; --k) {
    sum = {u * sum.at + terms[k], u * sum.velocity + sum.at, u * sum.acceleration + 2 * sum.velocity};
  }
  return sum;
}

Point Span::normal(double u) const {
  const Point tangent = unit(velocity(u));
  return {tangent.y, -tangent.x};
}

Polynomial Span::along(Point direction, Point origin) const {
  Polynomial result{.terms = {dot(start() - origin, direction)}, .degree = degree};
  for (int k = 1; k <= degree; ++k) result.terms[k] = dot(terms[k], direction);
  return result;
}

double Span::chord_error() const {
  double bound = 0;
  for (int k = 2; k <= degree; ++k) bound += k * (k - 1) * norm(terms[k]);
  return bound / 8;
}

Span Span::part(double from, double to) const {
  Span result = *this;
  // Repeated synthetic division gives the Taylor coefficients about `from`.
  for (int done = 0; done < degree && from != 0; ++done) {
    for (int k = degree - 1; k >= done; --k) result.terms[k] = result.terms[k] + from * result.terms[k + 1];
  }
  double power = 1;
  for (int k = 1; k <= degree; ++k) {
    power *= to - from;
    result.terms[k] = power * result.terms[k];
  }
  // Terms too small to change even the curvature only cost time.
  const auto size = [&](int k) { return std::abs(result.terms[k].x) + std::abs(result.terms[k].y); };
  while (result.degree > 2 && size(result.degree) <= 1e-17 * size(2)) result.terms[result.degree--] = {};
  result.terms[0] = at(from);
  result.end = at(to);
  return result;
}

Span Span::mapped(Point scale, Point shift) const {
  const auto scaled = [&](Point p) { return Point{scale.x * p.x, scale.y * p.y}; };
  Span result{.terms = {scaled(start()) + shift}, .degree = degree, .end = scaled(end) + shift};
  for (int k = 1; k <= degree; ++k) result.terms[k] = scaled(terms[k]);
  return result;
}

double Span::length_to(double u) const {
  if (degree == 1) return u * norm(terms[1]);
  // The speed is so nearly constant that a short rule integrates it almost to rounding.
  constexpr int points = 6;
  static const std::vector<GaussPoint> rule = gauss_rule(points, 0, 1);
  // Horner's rule at all the points together, so that none waits for another.
  std::array<Point, points> velocities{};
  std::array<double, points> at{};
  for (int n = 0; n < points; ++n) at[n] = u * rule[n].at;
  for (int k = degree; k >= 1; --k) {
    const Point term = k * terms[k];
#pragma GCC unroll 6
    for (int n = 0; n < points; ++n) velocities[n] = at[n] * velocities[n] + term;
  }
  double sum = 0;
  for (int n = 0; n < points; ++n) sum += rule[n].weight * norm(velocities[n]);
  return u * sum;
}

double Span::parameter_at_length(double length, double whole) const {
  const auto excess = [&](double u) { return ValueAndSlope{length_to(u) - length, norm(velocity(u))}; };
  return root_between(excess, 0, 1, -length, whole - length);
}

double Span::parameter_where(Coordinate axis, double value) const {
  Polynomial excess{.terms = {start().*axis - value}, .degree = degree};
  for (int k = 1; k <= degree; ++k) excess.terms[k] = terms[k].*axis;
  return root_between(excess, 0, 1, excess.terms[0], end.*axis - value);
}

double Span::parameter_nearest(Point p) const {
  if (degree == 1) return std::clamp(dot(p - start(), terms[1]) / dot(terms[1], terms[1]), 0.0, 1.0);
  // Half the derivative of the squared distance.
  const auto recession = [&](double u) {
    const Jet here = jet(u);
    const Point away = here.at - p;
    return ValueAndSlope{dot(away, here.velocity),
                         dot(here.velocity, here.velocity) + dot(away, here.acceleration)};
  };
  const auto squared_distance = [&](Point q) { return dot(q - p, q - p); };
  const double to_start = squared_distance(start());
  const double to_end = squared_distance(end);
  double best = to_start <= to_end ? 0 : 1;

  // The squared distance is convex, and so has one minimum, while |p - p(u)| |p''| < |p'|^2.
  const double farthest = std::sqrt(std::max(to_start, to_end));
  // |p''| is at most 8 chord errors, and 16 leaves a factor of 2 for the change in |p'|. Past that, the span
  // is searched in eighths.
  const int steps = 16 * farthest * chord_error() < dot(terms[1], terms[1]) ? 1 : 8;
  bool interior = false;
  double at_low = dot(start() - p, terms[1]);
  for (int k = 0; k < steps; ++k) {
    const double high = (k + 1.0) / steps;
    const double at_high = recession(high).value;
    if (at_low < 0 && at_high >= 0) {
      const double u = root_between(recession, high - 1.0 / steps, high, at_low, at_high);
      // Beside an end the two distances agree to rounding, and the root is the better answer.
      const double allowance = interior ? 1 : 1 + 1e-12;
      if (steps == 1 || squared_distance(at(u)) <= allowance * squared_distance(at(best))) {
        best = u;
        interior = true;
      }
    }
    at_low = at_high;
  }
  return best;
}

std::optional<Interval> Span::parameters_in(const Box& window, double slack) const {
  const Box own = box();
  if (!overlap(own, grown(window, slack))) return std::nullopt;
  Interval inside{0, 1};
  for (const Coordinate axis : coordinates) {
    const bool rising = end.*axis > start().*axis;
    const auto shorten = [&](double bound, bool at_start) {
      const double u = parameter_where(axis, bound);
      if (at_start) {
        inside.low = std::max(inside.low, u);
      } else {
        inside.high = std::min(inside.high, u);
      }
    };
    if (own.low.*axis < window.low.*axis - slack) shorten(window.low.*axis, rising);
    if (own.high.*axis > window.high.*axis + slack) shorten(window.high.*axis, !rising);
  }
  if (inside.low >= inside.high) return std::nullopt;
  return inside;
}

void close_gaps(std::vector<Span>& spans) {
  for (std::size_t k = 0; k < spans.size(); ++k) spans[k].end = spans[(k + 1) % spans.size()].start();
}

std::vector<Span> edges_of(const std::vector<Point>& vertices) {
  std::vector<Span> edges;
  edges.reserve(vertices.size());
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    const Point next = vertices[(k + 1) % vertices.size()];
    if (next != vertices[k]) edges.push_back(Span::line(vertices[k], next));
  }
  return edges;
}

std::vector<Point> starts_of(const std::vector<Span>& spans) {
  std::vector<Point> starts;
  starts.reserve(spans.size());
  for (const Span& span : spans) starts.push_back(span.start());
  return starts;
}

}  // namespace seamwave::geometry
