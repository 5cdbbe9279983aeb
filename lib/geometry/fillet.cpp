// An arc of radius r at a corner that turns by a starts r tan(a / 2) before the vertex, and ends as far
// after.
#include "geometry/fillet.hpp"

#include <fmt/core.h>

#include <numbers>

#include "geometry/outline.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::geometry {
namespace {

struct Bend {
  Point at;
  Point in;  ///< the unit vectors along the edges before and after
  Point out;
  double turn = 0;     ///< positive to the left
  double setback = 0;  ///< for a unit radius
};

std::vector<Bend> bends_of(const std::vector<Point>& vertices) {
  const std::size_t count = vertices.size();
  std::vector<Bend> bends;
  bends.reserve(count);
  for (std::size_t k = 0; k < count; ++k) {
    const Point in = unit(vertices[k] - vertices[(k + count - 1) % count]);
    const Point out = unit(vertices[(k + 1) % count] - vertices[k]);
    bends.push_back(
        {vertices[k], in, out, std::atan2(cross(in, out), dot(in, out)), distance(in, out) / norm(in + out)});
  }
  return bends;
}

/// To six digits, and downward, so that the number shown fits.
double shown_radius(double radius) {
  if (!(radius > 0)) return 0;
  const double digit = std::pow(10.0, std::floor(std::log10(radius)) - 5);
  return digit * std::floor(radius / digit);
}

/// The radius at which the two arcs on each edge meet, if the edge is longer by `slack` times its rounding.
std::vector<double> limits_of(const std::vector<Bend>& bends, double slack) {
  std::vector<double> limits;
  limits.reserve(bends.size());
  for (std::size_t k = 0; k < bends.size(); ++k) {
    const Bend& next = bends[(k + 1) % bends.size()];
    const double length = distance(bends[k].at, next.at) + slack * rounding_in(box_of(bends[k].at, next.at));
    limits.push_back(length / (bends[k].setback + next.setback));
  }
  return limits;
}

void require_fit(const std::vector<Bend>& bends, double radius, std::string_view kind, Point origin) {
  if (radius <= std::ranges::min(limits_of(bends, 1))) return;
  const std::vector<double> limits = limits_of(bends, 0.5);
  const std::size_t tightest = std::ranges::min_element(limits) - limits.begin();
  const Point from = origin + bends[tightest].at;
  const Point to = origin + bends[(tightest + 1) % bends.size()].at;
  throw InputError(
      fmt::format("round = {} does not fit the {}: the arcs at its vertices ({:.6g}, {:.6g}) and ({:.6g}, "
                  "{:.6g}) would overlap; give at most {:.6g}",
                  radius, kind, from.x, from.y, to.x, to.y, shown_radius(limits[tightest])));
}

/// Taylor series, on pieces as short as an ellipse's. They are measured from the arc's start, since the
/// centre of a shallow arc may be so far off that it would cost digits.
void append_arc(const Bend& bend, double radius, std::vector<Span>& pieces) {
  constexpr double widest = std::numbers::pi / 16;
  const int count = std::max(1, static_cast<int>(std::ceil(std::abs(bend.turn) / widest - 1e-6)));
  const double step = std::abs(bend.turn) / count;
  const Point start = bend.at - (radius * bend.setback) * bend.in;
  const Point inward = std::copysign(1.0, bend.turn) * Point{-bend.in.y, bend.in.x};
  const auto placed = [&](Point local) { return local.x * bend.in + local.y * inward; };
  for (int piece = 0; piece < count; ++piece) {
    const double angle = piece * step;
    Span& span = pieces.emplace_back(Span{.degree = max_degree});
    span.terms[0] = start + radius * placed({std::sin(angle), 2 * std::pow(std::sin(angle / 2), 2)});
    Point term = (radius * step) * Point{std::cos(angle), std::sin(angle)};
    for (int k = 1; k <= max_degree; ++k) {
      span.terms[k] = placed(term);
      term = (step / (k + 1)) * Point{-term.y, term.x};
    }
  }
}

}  // namespace

std::vector<Span> filleted(const std::vector<Point>& vertices, double radius, std::string_view kind,
                           Point origin) {
  std::vector<Bend> bends = bends_of(vertices);
  require_fit(bends, radius, kind, origin);
  // An arc whose pieces would be lost in the rounding of its vertex stays a corner.
  for (Bend& bend : bends) {
    if (radius * std::abs(bend.turn) <= 16 * rounding_in({bend.at, bend.at})) bend.setback = 0;
  }
  std::vector<Span> pieces;
  for (std::size_t k = 0; k < bends.size(); ++k) {
    const Bend& bend = bends[k];
    const Bend& next = bends[(k + 1) % bends.size()];
    if (bend.setback > 0) append_arc(bend, radius, pieces);
    const double straight = distance(bend.at, next.at) - radius * (bend.setback + next.setback);
    // The direction is the whole edge's, since the ends of a short remainder would give it only roughly.
    if (straight > rounding_in(box_of(bend.at, next.at)) || bend.setback + next.setback == 0)
      pieces.push_back({.terms = {bend.at + (radius * bend.setback) * bend.out, straight * bend.out}});
  }
  close_gaps(pieces);
  return pieces;
}

double largest_fillet(const std::vector<Point>& vertices) {
  return std::ranges::min(limits_of(bends_of(vertices), 0));
}

}  // namespace seamwave::geometry
