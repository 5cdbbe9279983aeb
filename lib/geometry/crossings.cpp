// Most segments cut cleanly through the interfaces, and their crossings are the roots of the distance from
// their line. One that ends on an interface, grazes it, or passes through a joint is settled by region_at
// instead: it is asked between the places where anything happens, and interfaces are then found to account
// for each change.
#include "geometry/crossings.hpp"

#include <map>

#include "geometry/frame_axis.hpp"

namespace seamwave::geometry {
namespace {

/// Nearer than this, tolerances and not signs may decide which side a point is on.
constexpr double doubtful = 2 * same_vertex;

struct Survey {
  std::vector<Crossing> clean;
  std::vector<double> doubts;  ///< fractions of the segment
};

Survey survey(Point a, Point b, std::span<const int> links, const InterfaceSet& interfaces) {
  const double length = distance(a, b);
  const Point heading = (1 / length) * (b - a);
  const Point left{-heading.y, heading.x};
  const auto fraction_at = [&](Point p) { return dot(p - a, heading) / length; };
  Survey found;
  const Box reach = grown(box_of(a, b), doubtful);
  for (const int number : links) {
    const InterfaceSet::Link& link = interfaces.link(number);
    const Span& span = link.border.span;
    if (!overlap(span.box(), reach)) continue;
    const auto [rightmost, leftmost] = std::minmax({dot(span.start() - a, left), dot(span.end - a, left)});
    if (std::max(rightmost, -leftmost) > link.chord_error + 2 * doubtful) continue;
    const Polynomial offset = span.along(left, a);
    double low = 0;
    double at_low = offset.terms[0];
    const auto note_if_near = [&](double u, double value) {
      if (std::abs(value) < doubtful) found.doubts.push_back(fraction_at(span.at(u)));
    };
    const auto advance_to = [&](double high, double at_high) {
      note_if_near(high, at_high);
      if ((at_low < 0) != (at_high < 0)) {
        const double u = root_between(offset, low, high, at_low, at_high);
        const InterfacePoint point = interfaces.point_of(link, u);
        const double fraction = fraction_at(point.at);
        const double depth = std::min(fraction, 1 - fraction) * length * std::abs(dot(point.normal, heading));
        if (std::abs(depth) < doubtful) {
          found.doubts.push_back(fraction);
        } else if (depth > 0) {
          found.clean.push_back({fraction, at_high > at_low, point});
        }
      }
      low = high;
      at_low = at_high;
    };
    note_if_near(0, at_low);
    for (const double u : offset.extrema()) advance_to(u, offset(u).value);
    advance_to(1, dot(span.end - a, left));
  }
  return found;
}

/// The fewest crossings of interfaces within `radius` of `p` that lead from one medium to another; none if no
/// sequence does. Those that the heading passes through most squarely are preferred.
std::vector<Crossing> passage(Point p, double radius, Point heading, int from, int to,
                              const InterfaceSet& interfaces) {
  std::vector<Crossing> doors;
  for (const int number : interfaces.links_near(square_about(p, radius))) {
    const InterfaceSet::Link& link = interfaces.link(number);
    const InterfacePoint point = interfaces.point_of(link, link.border.span.parameter_nearest(p));
    if (distance(point.at, p) > radius) continue;
    doors.push_back({.outward = true, .point = point});
    doors.push_back({.outward = false, .point = point});
  }
  const auto slant = [&](const Crossing& door) {
    return (door.outward ? -1 : 1) * dot(door.point.normal, heading);
  };
  // A preference with a tolerance is not the strict order that a sort needs. Each door in turn is the best of
  // those that are left.
  for (auto next = doors.begin(); next != doors.end(); ++next) {
    auto best = next;
    for (auto door = next + 1; door != doors.end(); ++door) {
      if (interfaces.prefers(slant(*door), door->point, slant(*best), best->point)) best = door;
    }
    std::rotate(next, best, best + 1);
  }

  std::map<int, std::vector<Crossing>> routes{{from, {}}};
  std::vector<int> reached{from};
  for (std::size_t k = 0; k < reached.size() && !routes.contains(to); ++k) {
    for (const Crossing& door : doors) {
      const Interface& interface = interfaces.interfaces()[door.point.interface];
      const int near = door.outward ? interface.inner_medium : interface.outer_medium;
      const int far = door.outward ? interface.outer_medium : interface.inner_medium;
      if (near != reached[k] || routes.contains(far)) continue;
      routes[far] = routes[near];
      routes[far].push_back(door);
      reached.push_back(far);
    }
  }
  return routes[to];
}

}  // namespace

std::vector<int> links_to_cross(const Box& box, const InterfaceSet& interfaces) {
  return interfaces.links_near(grown(box, doubtful));
}

std::vector<Crossing> find_crossings(Point a, Point b, std::span<const int> links,
                                     const InterfaceSet& interfaces, const Cover& cover,
                                     const std::vector<int>& media) {
  const double length = distance(a, b);
  if (!(length > 0)) return {};
  Survey found = survey(a, b, links, interfaces);
  if (found.doubts.empty()) {
    std::ranges::sort(found.clean, {}, &Crossing::fraction);
    return std::move(found.clean);
  }

  std::vector<double> events = std::move(found.doubts);
  for (const Crossing& crossing : found.clean) events.push_back(crossing.fraction);
  std::erase_if(events, [&](double event) { return std::min(event, 1 - event) * length < on_curve; });
  events.insert(events.end(), {0.0, 1.0});
  std::ranges::sort(events);
  const auto coincide = [&](double first, double second) { return (second - first) * length < on_curve / 2; };
  events.erase(std::unique(events.begin(), events.end() - 1, coincide), events.end() - 1);

  std::vector<Crossing> crossings;
  int medium = media[cover.region_at(a)];
  for (std::size_t k = 0; k < events.size(); ++k) {
    const Point beyond = k + 1 < events.size() ? a + ((events[k] + events[k + 1]) / 2) * (b - a) : b;
    const int next = media[cover.region_at(beyond)];
    // The curve is nearly always within the first radius, and a merged vertex within the second. The last
    // serves curves that touch, which stay within `touching` of each other for about its square root.
    for (const double radius : {4 * on_curve, 4 * doubtful, 1e-3}) {
      if (next == medium) break;
      for (Crossing& crossing : passage(a + events[k] * (b - a), radius, b - a, medium, next, interfaces)) {
        crossing.fraction = events[k];
        crossings.push_back(crossing);
        medium = next;
      }
    }
  }
  return crossings;
}

}  // namespace seamwave::geometry
