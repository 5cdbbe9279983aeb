// Both spans are graphs over the bisector of their directions, so their contacts are the zeros of one
// function of one variable: the gap between the graphs. Tangency is then an extremum of the gap, which is
// well conditioned where a double root is not.
#include "geometry/contact.hpp"

namespace seamwave::geometry {
namespace {

/// A height and its first two derivatives.
struct Height {
  double value;
  double slope;
  double bend;
};

class Graph {
 public:
  Graph(const Span& span, Point axis, Point origin)
      : span_(span), axis_(axis), origin_(origin), abscissa_(span.along(axis, origin)) {
    at_end_ = abscissa_(1).value;
  }

  [[nodiscard]] Interval range() const {
    return {std::min(abscissa_.terms[0], at_end_), std::max(abscissa_.terms[0], at_end_)};
  }

  [[nodiscard]] double parameter(double x) const {
    Polynomial excess = abscissa_;
    excess.terms[0] -= x;
    return root_between(excess, 0, 1, excess.terms[0], at_end_ - x);
  }

  [[nodiscard]] Height height(double x) const {
    const Jet jet = span_.jet(parameter(x));
    const double run = dot(axis_, jet.velocity);
    return {cross(axis_, jet.at - origin_), cross(axis_, jet.velocity) / run,
            cross(jet.velocity, jet.acceleration) / (run * run * run)};
  }

 private:
  const Span& span_;
  Point axis_;
  Point origin_;
  Polynomial abscissa_;
  double at_end_;
};

/// Whether `second` keeps to one side of the strip about the chord of `first`.
bool clear_of_chord(const Span& first, const Span& second, double width) {
  const Point chord = first.end - first.start();
  const double limit = width * norm(chord);
  const double from = cross(chord, second.start() - first.start());
  const double to = cross(chord, second.end - first.start());
  return std::min(from, to) > limit || std::max(from, to) < -limit;
}

struct Knot {
  double x;
  Height gap;
};

}  // namespace

std::vector<Contact> contacts(const Span& first, const Span& second, double tolerance) {
  const double width = first.chord_error() + second.chord_error() + 2 * tolerance;
  if (clear_of_chord(first, second, width) || clear_of_chord(second, first, width)) return {};

  const Point heading = unit(first.velocity(0.5));
  const Point other = unit(second.velocity(0.5));
  const Point axis = unit(dot(heading, other) < 0 ? heading - other : heading + other);
  const Graph upper(first, axis, first.start());
  const Graph lower(second, axis, first.start());
  const double low = std::max(upper.range().low, lower.range().low);
  const double high = std::min(upper.range().high, lower.range().high);
  if (low > high + tolerance) return {};

  const auto knot_at = [&](double x) {
    const Height a = upper.height(x);
    const Height b = lower.height(x);
    return Knot{x, {a.value - b.value, a.slope - b.slope, a.bend - b.bend}};
  };
  const auto touches = [&](const Knot& knot) { return std::abs(knot.gap.value) <= tolerance; };
  const auto contact_at = [&](double x) { return Contact{upper.parameter(x), lower.parameter(x)}; };

  // Each simple span turns by under 30 degrees, so their gap has few extrema, and six steps part them.
  const int steps = high - low <= tolerance || (first.degree == 1 && second.degree == 1) ? 1 : 6;
  std::vector<Knot> samples;
  samples.reserve(steps + 1);
  for (int k = 0; k < steps; ++k) samples.push_back(knot_at(low + (high - low) * k / steps));
  samples.push_back(knot_at(high));
  if (std::ranges::all_of(samples, touches)) return {contact_at(low), contact_at(high)};

  // The gap is monotone between its extrema.
  const auto slope = [&](double x) {
    const Height gap = knot_at(x).gap;
    return ValueAndSlope{gap.slope, gap.bend};
  };
  std::vector<Knot> knots{samples.front()};
  for (int k = 0; k < steps && low < high; ++k) {
    const Knot& a = samples[k];
    const Knot& b = samples[k + 1];
    if ((a.gap.slope < 0) != (b.gap.slope < 0)) {
      knots.push_back(knot_at(root_between(slope, a.x, b.x, a.gap.slope, b.gap.slope)));
    }
  }
  knots.push_back(samples.back());

  const auto value = [&](double x) {
    const Height gap = knot_at(x).gap;
    return ValueAndSlope{gap.value, gap.slope};
  };
  std::vector<Contact> found;
  for (std::size_t k = 0; k < knots.size(); ++k) {
    const Knot& b = knots[k];
    if (touches(b)) {
      found.push_back(contact_at(b.x));
    } else if (k > 0 && low < high) {
      const Knot& a = knots[k - 1];
      if (touches(a) || (a.gap.value < 0) == (b.gap.value < 0)) continue;
      found.push_back(contact_at(root_between(value, a.x, b.x, a.gap.value, b.gap.value)));
    }
  }
  return found;
}

}  // namespace seamwave::geometry
