#include "schemes/conservative/design/local_solutions.hpp"

#include <algorithm>

#include "geometry/gauss.hpp"
#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr double patch_spacing = 2;
constexpr double fit_half_length = 2.5;
constexpr int fit_points = 8;
constexpr double smoothed_half_length = 5;

/// Moves points of a dense polygon onto the smooth curve that acts as it does. The normals of its edges would
/// bring noise of the size of a vertex's turn into the fit.
void smooth_over_vertices(const geometry::Arrangement& geometry, const geometry::Stretch& around,
                          std::vector<geometry::InterfacePoint>& points) {
  const Point origin = points.front().at;
  const patch::PolynomialArc smooth(geometry, around, origin, patch::PolynomialArc::Ends::free);
  const geometry::Interface& whole = geometry.interfaces()[around.interface];
  for (geometry::InterfacePoint& point : points) {
    double arc = point.arc - (around.from + around.to) / 2;
    if (whole.closed) arc = std::remainder(arc, whole.length);
    const double t = 2 * arc / (around.to - around.from);
    const Point tangent = geometry::unit(patch::point_of(smooth.velocity(t)));
    point.at = origin + patch::point_of(smooth.at(t));
    point.normal = {tangent.y, -tangent.x};
  }
}

/// A Gauss rule on the circle that osculates the curve at `center`, for a smooth arc too short to fit on.
std::vector<geometry::InterfacePoint> osculating_points(const geometry::InterfacePoint& center) {
  // A feature far below a cell keeps a radius that the fit can resolve.
  const double curvature = std::clamp(center.curvature, -2.0, 2.0);
  const double half_length = std::min(fit_half_length, 1.5 / std::abs(curvature));
  const Point tangent{-center.normal.y, center.normal.x};
  std::vector<geometry::InterfacePoint> points;
  for (const auto& [arc, weight] : geometry::gauss_rule(fit_points, -half_length, half_length)) {
    const double half_angle = curvature * arc / 2;
    const double chord = std::abs(half_angle) < 1e-8 ? arc : arc * std::sin(half_angle) / half_angle;
    points.push_back(
        {.at = center.at + chord * (std::cos(half_angle) * tangent - std::sin(half_angle) * center.normal),
         .normal = std::cos(2 * half_angle) * center.normal + std::sin(2 * half_angle) * tangent,
         .weight = weight});
  }
  return points;
}

}  // namespace

const patch::TaylorForm& polynomials_at(int point) {
  static const auto table = [] {
    std::array<patch::TaylorForm, band_points> forms{};
    for (int k = 0; k < band_points; ++k)
      forms[k] = patch::value_at({1.0 * band_offsets[k].i, 1.0 * band_offsets[k].j});
    return forms;
  }();
  return table[point];
}

LocalSolutions::LocalSolutions(const Model& model, const schedule::Workers& workers)
    : model_(model),
      corners_(model),
      rule_(geometry::gauss_rule(fit_points, -fit_half_length, fit_half_length)) {
  std::vector<std::vector<double>> kinks(model.geometry.interfaces().size());
  for (const geometry::Corner& corner : model.geometry.corners()) {
    if (corner.junction || corner.turn <= geometry::Corner::sharp_turn) continue;
    if (const auto point = model.geometry.nearest(corner.at, 1e-3))
      kinks[point->interface].push_back(point->arc);
  }
  for (const geometry::SharpPoint& point : corners_.served()) {
    if (point.interface != geometry::SharpPoint::no_interface && point.turn <= geometry::Corner::sharp_turn)
      kinks[point.interface].push_back(point.arc);
  }
  for (std::size_t interface = 0; interface < kinks.size(); ++interface)
    add_smooth_arcs(static_cast<int>(interface), std::move(kinks[interface]));

  std::vector<const SmoothArc*> owners;
  for (const auto& smooth_arcs : smooth_arcs_) {
    for (const SmoothArc& smooth_arc : smooth_arcs)
      owners.insert(owners.end(), smooth_arc.patches, &smooth_arc);
  }
  workers.for_each(owners.size(), [&](std::size_t k) {
    patches_[k] = fit(*owners[k], static_cast<int>(k) - owners[k]->first_patch);
  });
}

void LocalSolutions::add_smooth_arcs(int interface, std::vector<double> kinks) {
  const geometry::Interface& whole = model_.geometry.interfaces()[interface];
  const bool is_loop = whole.closed && kinks.empty();
  // Release 1 spaced the patches from wherever the outline started. See Arrangement::anchor for the count.
  const bool is_anchored = is_loop && model_.revision != Revision::release_1;
  if (is_loop || !whole.closed) kinks.push_back(is_anchored ? model_.geometry.anchor(interface) : 0);
  std::ranges::sort(kinks);
  if (model_.revision != Revision::release_1)
    kinks.erase(std::unique(kinks.begin(), kinks.end()), kinks.end());
  kinks.push_back(kinks.front() + whole.length);
  auto& smooth_arcs = smooth_arcs_.emplace_back();
  for (std::size_t k = 0; k + 1 < kinks.size(); ++k) {
    const double length = kinks[k + 1] - kinks[k];
    int patches = std::max(is_loop ? 8 : 2, static_cast<int>(std::ceil(length / patch_spacing - 1e-6)));
    if (is_anchored) patches = (patches + 3) / 4 * 4;
    smooth_arcs.push_back(
        {interface, kinks[k], kinks[k + 1], is_loop, static_cast<int>(patches_.size()), patches});
    patches_.resize(patches_.size() + patches);
  }
}

std::optional<LocalSolutions::Patch> LocalSolutions::fit(const SmoothArc& smooth_arc, int index) const {
  const double length = smooth_arc.to - smooth_arc.from;
  const double arc = smooth_arc.from + (index + 0.5) / smooth_arc.patches * length;
  const geometry::InterfacePoint center = model_.geometry.point_on(smooth_arc.interface, arc);
  // The local error of the rows is taken up to 6.5 cells past a wall, and takes the patches on both sides of
  // a crossing.
  constexpr double served = 10;
  if (!geometry::contains(
          {{-served, -served}, {model_.lattice.x().cells + served, model_.lattice.y().cells + served}},
          center.at)) {
    return {};
  }

  std::vector<geometry::InterfacePoint> points;
  if (length >= 2 * fit_half_length) {
    const double middle = smooth_arc.is_loop ? arc
                                             : std::clamp(arc, smooth_arc.from + fit_half_length,
                                                          smooth_arc.to - fit_half_length);
    for (const auto& [offset, weight] : rule_) {
      points.push_back(model_.geometry.point_on(smooth_arc.interface, middle + offset));
      points.back().weight = weight;
    }
    const geometry::Stretch around{
        smooth_arc.interface,
        smooth_arc.is_loop ? middle - smoothed_half_length
                           : std::max(smooth_arc.from, middle - smoothed_half_length),
        smooth_arc.is_loop ? middle + smoothed_half_length
                           : std::min(smooth_arc.to, middle + smoothed_half_length)};
    if (model_.revision != Revision::release_1 && patch::has_vertices(model_.geometry, around))
      smooth_over_vertices(model_.geometry, around, points);
  }
  // Round a hairpin the two arms continue to different polynomials, which one fit cannot hold.
  const bool turns_back =
      std::ranges::any_of(points, [&](const auto& p) { return geometry::dot(p.normal, center.normal) < 0; });
  if (points.empty() || turns_back) points = osculating_points(center);
  const double bend = geometry::distance(points.front().normal, points.back().normal) /
                      geometry::distance(points.front().at, points.back().at);
  return Patch{
      {center.at, points, medium_in(model_, center.inner_region), medium_in(model_, center.outer_region)},
      bend};
}

std::pair<const LocalSolutions::SmoothArc*, double> LocalSolutions::locate(
    const geometry::InterfacePoint& point) const {
  const auto& smooth_arcs = smooth_arcs_[point.interface];
  const geometry::Interface& whole = model_.geometry.interfaces()[point.interface];
  const auto place_of = [&](double arc) -> std::pair<const SmoothArc*, double> {
    if (!whole.closed) arc = std::clamp(arc, 0.0, whole.length);
    if (whole.closed && arc >= smooth_arcs.back().to) arc -= whole.length;
    if (arc < smooth_arcs.front().from) arc += whole.length;
    const SmoothArc& smooth_arc = *(
        std::ranges::upper_bound(smooth_arcs.begin() + 1, smooth_arcs.end(), arc, {}, &SmoothArc::from) - 1);
    const double length = smooth_arc.to - smooth_arc.from;
    return {&smooth_arc, length > 0 ? (arc - smooth_arc.from) / length * smooth_arc.patches - 0.5 : 0};
  };
  if (model_.revision == Revision::release_1) return place_of(point.arc);

  // Rounding must not choose between two patches, so the point is moved on by far more than that. One at a
  // kink belongs to the side whose normal it has.
  constexpr double nudge = 1e-9;
  const auto ahead = place_of(point.arc + nudge);
  const auto behind = place_of(point.arc - nudge);
  if (ahead.first == behind.first && ahead.second >= behind.second) return ahead;
  const Point normal = model_.geometry.point_on(point.interface, point.arc + nudge).normal;
  return geometry::angle_between(normal, point.normal) < geometry::Corner::sharp_turn / 2 ? ahead : behind;
}

const LocalSolutions::Patch& LocalSolutions::patch_nearest(const geometry::InterfacePoint& point) const {
  const auto [smooth_arc, position] = locate(point);
  const int index = std::clamp(static_cast<int>(std::lround(position)), 0, smooth_arc->patches - 1);
  return patches_[smooth_arc->first_patch + index].value();
}

double LocalSolutions::bend_at(const geometry::InterfacePoint& point) const {
  return patch_nearest(point).bend;
}

patch::TaylorForm LocalSolutions::pull_back(patch::TaylorForm form, Point origin, Point target,
                                            std::span<const geometry::Crossing> crossings) const {
  for (std::size_t k = crossings.size(); k-- > 0;) {
    const patch::Continuation& patch = patch_nearest(crossings[k].point).continuation;
    form = patch.pull_back(patch::recentred(form, target, patch.origin()), crossings[k].outward);
    target = patch.origin();
  }
  return patch::recentred(form, target, origin);
}

LocalValues LocalSolutions::at(Point origin, Point target,
                               std::span<const geometry::Crossing> crossings) const {
  if (crossings.empty()) return {patch::value_at(target - origin), {}};
  // From the target backwards, keeping the forms about the point that was reached last.
  LocalValues local;
  Point reached = target;
  for (std::size_t k = crossings.size(); k-- > 0;) {
    const auto [smooth_arc, position] = locate(crossings[k].point);
    int before = static_cast<int>(std::floor(position));
    if (!smooth_arc->is_loop) before = std::clamp(before, 0, smooth_arc->patches - 2);
    const bool is_last = k + 1 == crossings.size();
    const Point next = k > 0 ? crossings[k].point.at : origin;
    const auto through = [&, smooth_arc = smooth_arc](int index, const patch::TaylorForm* form) {
      const auto& patch =
          patches_[smooth_arc->first_patch + (index + smooth_arc->patches) % smooth_arc->patches]
              .value()
              .continuation;
      const auto far = form != nullptr ? patch::recentred(*form, reached, patch.origin())
                                       : patch::value_at(target - patch.origin());
      return patch::recentred(patch.pull_back(far, crossings[k].outward), patch.origin(), next);
    };
    const patch::TaylorForm first = through(before, is_last ? nullptr : &local.values);
    const patch::TaylorForm second = through(before + 1, is_last ? nullptr : &local.values);
    const double blend = std::clamp(position - before, 0.0, 1.0);
    // Release 1 carried the spread by the earlier patch alone, which a mirror makes the later one.
    if (!is_last) {
      local.spread = model_.revision == Revision::release_1
                         ? through(before, &local.spread)
                         : patch::combine(1 - blend, through(before, &local.spread), blend,
                                          through(before + 1, &local.spread));
    }
    for (int term = 0; term < patch::taylor_terms; ++term) {
      local.values[term] = (1 - blend) * first[term] + blend * second[term];
      local.spread[term] += second[term] - first[term];
    }
    reached = next;
  }
  return local;
}

}  // namespace seamwave::schemes::conservative
