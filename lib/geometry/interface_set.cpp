#include "geometry/interface_set.hpp"

#include <complex>
#include <numbers>
#include <utility>

#include "geometry/frame_axis.hpp"
#include "geometry/gauss.hpp"
#include "geometry/outline.hpp"

namespace seamwave::geometry {
namespace {

/// A joint that turns by less is smooth. Rounding, and the fit of a formula, leave turns far below this.
constexpr double smallest_turn = 1e-6;
/// The same for a jump in curvature, in 1 / cells. A smaller one moves the curve by under 1e-3 cells in 4.
constexpr double smallest_curvature_jump = 1e-4;
/// In cells: what a root, or a change of units, loses on a small grid.
constexpr double least_rounding = 1e-12;

double curvature_of(const Jet& jet) {
  const double speed = norm(jet.velocity);
  return cross(jet.velocity, jet.acceleration) / (speed * speed * speed);
}

bool is_uniform(const Span& span) {
  const double speed = norm(span.velocity(0));
  return std::ranges::all_of(std::array{0.2, 0.45, 0.7, 1.0}, [&](double u) {
    return std::abs(norm(span.velocity(u)) - speed) < 1e-13 * speed;
  });
}

InterfacePoint point_at(const InterfaceSet::Link& link, double u, double arc) {
  const Jet jet = link.border.span.jet(u);
  const double speed = norm(jet.velocity);
  return {.interface = link.interface,
          .arc = arc,
          .at = jet.at,
          .normal = {jet.velocity.y / speed, -jet.velocity.x / speed},
          .curvature = curvature_of(jet),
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

/// The centre of the box about what lies of the links in the domain.
Point center_within(const Box& domain, const std::vector<InterfaceSet::Link>& links) {
  std::optional<Box> bounds;
  for (const InterfaceSet::Link& link : links) {
    const Span& span = link.border.span;
    const std::optional<Interval> inside = span.parameters_in(domain, on_curve);
    if (!inside) continue;
    const Box box = box_of(span.at(inside->low), span.at(inside->high));
    bounds = merged(bounds.value_or(box), box);
  }
  return 0.5 * (bounds.value_or(domain).low + bounds.value_or(domain).high);
}

}  // namespace

InterfaceSet::InterfaceSet(const Network& network, const std::vector<int>& media, const Box& window,
                           Ties ties)
    : ties_(ties),
      rounding_(ties == Ties::by_position ? least_rounding + rounding_in(window) : least_rounding),
      middle_(0.5 * (window.low + window.high)) {
  const auto add_corner = [&](const Corner& corner) {
    if (contains(grown(window, -same_vertex), corner.at)) corners_.push_back(corner);
  };
  std::size_t total = 0;
  for (const Chain& chain : network.chains) total += chain.borders.size();
  links_.reserve(total);
  std::vector<Box> boxes;
  for (const Chain& chain : network.chains) {
    std::vector<double>& kinks = kinks_.emplace_back();
    std::vector<Joint>& joints = joints_.emplace_back();
    const Span* previous = chain.closed ? &chain.borders.back().span : nullptr;
    double arc = 0;
    for (const Border& border : chain.borders) {
      const Span& span = border.span;
      const double turn = previous != nullptr ? angle_between(previous->velocity(1), span.velocity(0)) : 0;
      if (turn > smallest_turn) add_corner({.at = span.start(), .turn = turn});
      if (turn > Corner::sharp_turn) kinks.push_back(arc);
      const double jump =
          previous != nullptr ? std::abs(curvature_of(span.jet(0)) - curvature_of(previous->jet(1))) : 0;
      if (turn > smallest_turn || jump > smallest_curvature_jump)
        joints.push_back({arc, span.start(), turn, jump});
      links_.push_back({border, static_cast<int>(interfaces_.size()), arc, span.length_to(1),
                        span.chord_error(), ties == Ties::by_position && is_uniform(span)});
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
  center_ = center_within(grown(window, -Arrangement::margin), links_);
  index_ = BoxIndex(boxes);
}

InterfacePoint InterfaceSet::point_of(const Link& link, double u) const {
  const double arc = link.arc + (link.is_uniform ? u * link.length : link.border.span.length_to(u));
  const Interface& interface = interfaces_[link.interface];
  return point_at(link, u, interface.closed && arc >= interface.length ? 0 : arc);
}

// The first four keys are kept by every turn and mirror of the domain. The others decide only between points
// that such a map exchanges, or by coincidence.
bool InterfaceSet::prefers(double measure_of_a, const InterfacePoint& a, double measure_of_b,
                           const InterfacePoint& b) const {
  if (ties_ == Ties::first_found || std::abs(measure_of_a - measure_of_b) > rounding_)
    return measure_of_a < measure_of_b;
  const auto keys_of = [&](const InterfacePoint& point) {
    const Point at = point.at - middle_;
    const Point off = point.at - center_;
    return std::array{dot(at, point.normal),
                      norm(at),
                      dot(off, point.normal),
                      norm(off),
                      point.normal.x,
                      point.normal.y,
                      at.x,
                      at.y};
  };
  const auto first = keys_of(a);
  const auto second = keys_of(b);
  for (std::size_t k = 0; k < first.size(); ++k) {
    if (std::abs(first[k] - second[k]) > same_vertex) return first[k] < second[k];
  }
  return measure_of_a < measure_of_b;
}

// Write the curve as z(s) = x + i y, with s its arc and L its length. Its first Fourier harmonic is a circle,
// c exp(2 pi i s / L), and the anchor is the s at which that is at angle 0. A quarter turn multiplies c by i,
// which moves the anchor by L / 4, and a mirror in x conjugates c, which keeps it. By parts,
//
//     2 pi i c = integral of exp(-2 pi i s / L) dz.
//
// A curve that runs clockwise, round a hole, is taken with y reversed.
double InterfaceSet::anchor(int interface) const {
  // Enough to reach rounding on a link that is half of the curve.
  constexpr int points = 8;
  const std::vector<GaussPoint> rule = unit_rule(points);
  const double length = interfaces_[interface].length;
  const double wavenumber = 2 * std::numbers::pi / length;
  const Point start = links_[first_links_[interface]].border.span.start();
  std::complex<double> of_x;
  std::complex<double> of_y;
  double area = 0;
  for (int number = first_links_[interface]; number < first_links_[interface + 1]; ++number) {
    const Link& link = links_[number];
    const Span& span = link.border.span;
    area += cross(span.start() - start, span.end - start);
    for (const auto& [u, weight] : rule) {
      const std::complex<double> wave = std::polar(weight, -wavenumber * (link.arc + span.length_to(u)));
      const Point velocity = span.velocity(u);
      of_x += velocity.x * wave;
      of_y += velocity.y * wave;
    }
  }
  constexpr std::complex<double> i{0, 1};
  const double arc = -std::arg(-i * of_x + (area < 0 ? -of_y : of_y)) / wavenumber;
  return arc < 0 ? arc + length : arc;
}

InterfacePoint InterfaceSet::point_on(int interface, double arc) const {
  const double length = interfaces_[interface].length;
  if (interfaces_[interface].closed) arc -= length * std::floor(arc / length);
  arc = std::clamp(arc, 0.0, length);
  const auto after = std::upper_bound(arcs_.begin() + first_links_[interface] + 1,
                                      arcs_.begin() + first_links_[interface + 1], arc);
  const Link& link = links_[after - arcs_.begin() - 1];
  const double along = arc - link.arc;
  return point_at(link,
                  link.is_uniform ? std::min(along / link.length, 1.0)
                                  : link.border.span.parameter_at_length(along, link.length),
                  arc);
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
  const Link* best = nullptr;
  double best_parameter = 0;
  double best_distance = std::numeric_limits<double>::infinity();
  const auto obliquity = [&](const Link& link, double u) {
    const Span& span = link.border.span;
    return std::abs(cross(p - span.at(u), span.normal(u)));
  };
  for (const int number : candidates) {
    const Link& link = links_[number];
    const Span& span = link.border.span;
    if (distance_to_chord(span, p) - link.chord_error > bound + on_curve) continue;
    const double u = span.parameter_nearest(p);
    const double apart = distance(p, span.at(u));
    if (apart > radius || apart > best_distance + rounding_) continue;
    if (best != nullptr && apart > best_distance - rounding_ &&
        !prefers(obliquity(link, u), point_at(link, u, 0), obliquity(*best, best_parameter),
                 point_at(*best, best_parameter, 0)))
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

std::vector<Stretch> InterfaceSet::stretches(const Box& box) const {
  std::vector<int> numbers = links_near(grown(box, on_curve));
  std::ranges::sort(numbers);
  std::vector<Stretch> found;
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
      if (arcs.high - arcs.low >= on_curve) found.push_back({interface, arcs.low, arcs.high});
    }
  }
  return found;
}

std::vector<InterfacePoint> InterfaceSet::quadrature(const Box& box, int count) const {
  std::vector<InterfacePoint> points;
  for (const auto& [interface, from, to] : stretches(box)) {
    const std::vector<InterfacePoint> rule = quadrature(interface, from, to, count);
    points.insert(points.end(), rule.begin(), rule.end());
  }
  return points;
}

}  // namespace seamwave::geometry
