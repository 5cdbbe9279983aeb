#include "geometry/interface_set.hpp"

#include <numbers>
#include <utility>

#include "geometry/frame_axis.hpp"
#include "geometry/gauss.hpp"

namespace seamwave::geometry {
namespace {

constexpr double smallest_turn = 1e-6;

InterfacePoint point_at(const InterfaceSet::Link& link, double u, double arc) {
  const Jet jet = link.border.span.jet(u);
  const double speed = norm(jet.velocity);
  return {.interface = link.interface,
          .arc = arc,
          .at = jet.at,
          .normal = {jet.velocity.y / speed, -jet.velocity.x / speed},
          .curvature = cross(jet.velocity, jet.acceleration) / (speed * speed * speed),
          .inner_region = link.border.inner_region,
          .outer_region = link.border.outer_region};
}

double distance_to_chord(const Span& span, Point p) {
  const Point chord = span.end - span.start();
  const double along = dot(p - span.start(), chord);
  if (along <= 0) return distance(p, span.start());
  return distance(p, span.start() + std::min(1.0, along / dot(chord, chord)) * chord);
}

/// The rule on [0, 1]. Finding its nodes takes longer than placing them, so those of up to 32 points, more
/// than any scheme asks for, are kept.
std::vector<GaussPoint> unit_rule(int count) {
  static const auto usual = [] {
    std::array<std::vector<GaussPoint>, 33> rules;
    for (int k = 1; k < std::ssize(rules); ++k) rules[k] = gauss_rule(k, 0, 1);
    return rules;
  }();
  return count < std::ssize(usual) ? usual[count] : gauss_rule(count, 0, 1);
}

}  // namespace

InterfaceSet::InterfaceSet(const Network& network, const std::vector<int>& media, const Box& window) {
  const auto add_corner = [&](const Corner& corner) {
    if (contains(grown(window, -same_vertex), corner.at)) corners_.push_back(corner);
  };
  std::size_t total = 0;
  for (const Chain& chain : network.chains) total += chain.borders.size();
  links_.reserve(total);
  std::vector<Box> boxes;
  for (const Chain& chain : network.chains) {
    std::vector<double>& kinks = kinks_.emplace_back();
    const Span* previous = chain.closed ? &chain.borders.back().span : nullptr;
    double arc = 0;
    for (const Border& border : chain.borders) {
      const Span& span = border.span;
      const double turn = previous != nullptr ? angle_between(previous->velocity(1), span.velocity(0)) : 0;
      if (turn > smallest_turn) add_corner({.at = span.start(), .turn = turn});
      if (turn > Corner::sharp_turn) kinks.push_back(arc);
      links_.push_back(
          {border, static_cast<int>(interfaces_.size()), arc, span.length_to(1), span.chord_error()});
      arcs_.push_back(arc);
      boxes.push_back(span.box());
      arc += links_.back().length;
      previous = &span;
    }
    const Border& first = chain.borders.front();
    interfaces_.push_back({arc, chain.closed, media[first.inner_region], media[first.outer_region]});
    first_links_.push_back(static_cast<int>(links_.size()));
  }
  for (const Point at : network.junctions) add_corner({.at = at, .turn = std::numbers::pi, .junction = true});
  index_ = BoxIndex(boxes);
}

InterfacePoint InterfaceSet::point_of(const Link& link, double u) const {
  const double arc = link.arc + link.border.span.length_to(u);
  const Interface& interface = interfaces_[link.interface];
  return point_at(link, u, interface.closed && arc >= interface.length ? 0 : arc);
}

InterfacePoint InterfaceSet::point_on(int interface, double arc) const {
  const double length = interfaces_[interface].length;
  if (interfaces_[interface].closed) arc -= length * std::floor(arc / length);
  arc = std::clamp(arc, 0.0, length);
  const auto after = std::upper_bound(arcs_.begin() + first_links_[interface] + 1,
                                      arcs_.begin() + first_links_[interface + 1], arc);
  const Link& link = links_[after - arcs_.begin() - 1];
  return point_at(link, link.border.span.parameter_at_length(arc - link.arc, link.length), arc);
}

std::optional<InterfacePoint> InterfaceSet::nearest(Point p, double radius) const {
  // A wide search first takes a bound from the nearest box, so that it meets few links. Up to the length of
  // two spans, the search is small without that.
  constexpr double wide = 8;
  double bound = radius;
  if (radius > wide) {
    const std::optional<int> close = index_.nearest(p);
    if (!close) return std::nullopt;
    bound = std::min(bound, distance(p, links_[*close].border.span.start()));
  }
  std::vector<int> candidates = links_near(square_about(p, bound + on_curve));
  for (const int number : candidates) {
    bound = std::min(bound, distance_to_chord(links_[number].border.span, p) + links_[number].chord_error);
  }

  // At a corner two links are equally near. The one that faces p has a normal that tells which side p is on.
  constexpr double tie = 1e-12;
  const Link* best = nullptr;
  double best_parameter = 0;
  double best_distance = std::numeric_limits<double>::infinity();
  const auto facing = [&](const Link& link, double u) {
    const Span& span = link.border.span;
    const Point away = p - span.at(u);
    return -std::abs(cross(away, span.normal(u)));
  };
  for (const int number : candidates) {
    const Link& link = links_[number];
    const Span& span = link.border.span;
    if (distance_to_chord(span, p) - link.chord_error > bound + on_curve) continue;
    const double u = span.parameter_nearest(p);
    const double apart = distance(p, span.at(u));
    if (apart > radius || apart > best_distance + tie) continue;
    if (best != nullptr && apart > best_distance - tie && facing(link, u) <= facing(*best, best_parameter))
      continue;
    best = &link;
    best_parameter = u;
    best_distance = apart;
    bound = std::min(bound, apart);
  }
  if (best == nullptr) return std::nullopt;
  return point_of(*best, best_parameter);
}

void InterfaceSet::append_rule(int interface, Interval arcs, int count,
                               std::vector<InterfacePoint>& points) const {
  const double length = arcs.high - arcs.low;
  if (length <= 0 || count <= 0) return;
  // A short part needs fewer points for the same error, so an outline with many kinks stays cheap.
  const int needed =
      length >= 1 ? count : std::max(2, static_cast<int>(std::ceil(count * std::sqrt(length))));
  for (const GaussPoint& node : unit_rule(std::min(count, needed))) {
    points.push_back(point_on(interface, arcs.low + length * node.at));
    points.back().weight = length * node.weight;
  }
}

std::vector<InterfacePoint> InterfaceSet::quadrature(int interface, double from, double to, int count) const {
  const double length = interfaces_[interface].length;
  if (interfaces_[interface].closed) {
    if (to < from) to += length * std::ceil((from - to) / length);
    const double laps = length * std::floor(from / length);
    from -= laps;
    to -= laps;
  } else {
    from = std::clamp(from, 0.0, length);
    to = std::clamp(to, 0.0, length);
  }
  std::vector<InterfacePoint> points;
  const std::vector<double>& kinks = kinks_[interface];
  for (int lap = 0; !kinks.empty() && lap * length < to; ++lap) {
    const double start = lap * length;
    auto kink = std::ranges::upper_bound(kinks, from - start + on_curve);
    for (; kink != kinks.end() && start + *kink < to - on_curve; ++kink) {
      append_rule(interface, {from, start + *kink}, count, points);
      from = start + *kink;
    }
  }
  append_rule(interface, {from, to}, count, points);
  return points;
}

std::vector<InterfacePoint> InterfaceSet::quadrature(const Box& box, int count) const {
  std::vector<int> numbers = links_near(grown(box, on_curve));
  std::ranges::sort(numbers);
  std::vector<InterfacePoint> points;
  for (auto number = numbers.begin(); number != numbers.end();) {
    const int interface = links_[*number].interface;
    std::vector<Interval> inside;
    for (; number != numbers.end() && links_[*number].interface == interface; ++number) {
      const Link& link = links_[*number];
      const std::optional<Interval> part = link.border.span.parameters_in(box, on_curve);
      if (!part) continue;
      const double from = link.arc + link.border.span.length_to(part->low);
      if (inside.empty() || from > inside.back().high + same_vertex) inside.push_back({from, from});
      inside.back().high = link.arc + link.border.span.length_to(part->high);
    }
    const double length = interfaces_[interface].length;
    if (interfaces_[interface].closed && inside.size() > 1 &&
        inside.front().low + length - inside.back().high < same_vertex) {
      inside.front().low = inside.back().low - length;
      inside.pop_back();
    }
    for (const Interval& arcs : inside) {
      if (arcs.high - arcs.low < on_curve) continue;
      const std::vector<InterfacePoint> rule = quadrature(interface, arcs.low, arcs.high, count);
      points.insert(points.end(), rule.begin(), rule.end());
    }
  }
  return points;
}

}  // namespace seamwave::geometry
