#include "schemes/conservative/local_solutions.hpp"

#include <algorithm>

#include "geometry/gauss.hpp"
#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr double station_spacing = 2;
constexpr double fit_half_length = 2.5;
constexpr int fit_points = 8;

/// A Gauss rule on the circle that osculates the curve at `center`, for a stretch too short to fit on.
std::vector<geometry::SeamPoint> osculating_points(const geometry::SeamPoint& center) {
  // A feature far below a cell keeps a radius that the fit can resolve.
  const double curvature = std::clamp(center.curvature, -2.0, 2.0);
  const double half_length = std::min(fit_half_length, 1.5 / std::abs(curvature));
  const Point tangent{-center.normal.y, center.normal.x};
  std::vector<geometry::SeamPoint> points;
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

LocalSolutions::LocalSolutions(const Model& model, const schedule::Workers& workers)
    : model_(model), rule_(geometry::gauss_rule(fit_points, -fit_half_length, fit_half_length)) {
  std::vector<std::vector<double>> kinks(model.geometry.seams().size());
  for (const geometry::Corner& corner : model.geometry.corners()) {
    if (corner.junction || corner.turn <= geometry::Corner::sharp_turn) continue;
    if (const auto point = model.geometry.nearest(corner.at, 1e-3)) kinks[point->seam].push_back(point->arc);
  }
  for (std::size_t seam = 0; seam < kinks.size(); ++seam)
    add_stretches(static_cast<int>(seam), std::move(kinks[seam]));

  std::vector<const Stretch*> owners;
  for (const auto& stretches : stretches_) {
    for (const Stretch& stretch : stretches) owners.insert(owners.end(), stretch.stations, &stretch);
  }
  workers.for_each(owners.size(), [&](std::size_t k) {
    stations_[k] = fit(*owners[k], static_cast<int>(k) - owners[k]->first_station);
  });
}

void LocalSolutions::add_stretches(int seam, std::vector<double> kinks) {
  const geometry::Seam& whole = model_.geometry.seams()[seam];
  const bool is_loop = whole.closed && kinks.empty();
  if (is_loop || !whole.closed) kinks.push_back(0);
  std::ranges::sort(kinks);
  kinks.push_back(kinks.front() + whole.length);
  auto& stretches = stretches_.emplace_back();
  for (std::size_t k = 0; k + 1 < kinks.size(); ++k) {
    const double length = kinks[k + 1] - kinks[k];
    const int stations =
        std::max(is_loop ? 8 : 2, static_cast<int>(std::ceil(length / station_spacing - 1e-6)));
    stretches.push_back(
        {seam, kinks[k], kinks[k + 1], is_loop, static_cast<int>(stations_.size()), stations});
    stations_.resize(stations_.size() + stations);
  }
}

std::optional<patch::Continuation> LocalSolutions::fit(const Stretch& stretch, int station) const {
  const double length = stretch.to - stretch.from;
  const double arc = stretch.from + (station + 0.5) / stretch.stations * length;
  const geometry::SeamPoint center = model_.geometry.point_on(stretch.seam, arc);
  // The imprint of the rows is taken up to 6.5 cells past a wall, and takes the patches on both sides of a
  // crossing.
  constexpr double served = 10;
  if (!geometry::contains(
          {{-served, -served}, {model_.lattice.x().cells + served, model_.lattice.y().cells + served}},
          center.at)) {
    return {};
  }

  std::vector<geometry::SeamPoint> points;
  if (length >= 2 * fit_half_length) {
    const double middle =
        stretch.is_loop ? arc : std::clamp(arc, stretch.from + fit_half_length, stretch.to - fit_half_length);
    for (const auto& [offset, weight] : rule_) {
      points.push_back(model_.geometry.point_on(stretch.seam, middle + offset));
      points.back().weight = weight;
    }
  }
  // Round a hairpin the two arms continue to different polynomials, which one fit cannot hold.
  const bool turns_back =
      std::ranges::any_of(points, [&](const auto& p) { return geometry::dot(p.normal, center.normal) < 0; });
  if (points.empty() || turns_back) points = osculating_points(center);
  return patch::Continuation(center.at, points, medium_in(model_, center.inner_region),
                             medium_in(model_, center.outer_region));
}

std::pair<const LocalSolutions::Stretch*, double> LocalSolutions::locate(
    const geometry::SeamPoint& point) const {
  const auto& stretches = stretches_[point.seam];
  const double arc =
      point.arc + (point.arc < stretches.front().from ? model_.geometry.seams()[point.seam].length : 0);
  const Stretch& stretch = *(std::ranges::upper_bound(stretches, arc, {}, &Stretch::from) - 1);
  const double length = stretch.to - stretch.from;
  return {&stretch, length > 0 ? (arc - stretch.from) / length * stretch.stations - 0.5 : 0};
}

patch::TaylorForm LocalSolutions::pull_back(patch::TaylorForm form, Point origin, Point target,
                                            std::span<const geometry::Crossing> crossings) const {
  for (std::size_t k = crossings.size(); k-- > 0;) {
    const auto [stretch, position] = locate(crossings[k].point);
    const auto& patch = stations_[stretch->first_station + std::clamp(static_cast<int>(std::lround(position)),
                                                                      0, stretch->stations - 1)]
                            .value();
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
    const auto [stretch, position] = locate(crossings[k].point);
    int before = static_cast<int>(std::floor(position));
    if (!stretch->is_loop) before = std::clamp(before, 0, stretch->stations - 2);
    const bool is_last = k + 1 == crossings.size();
    const Point next = k > 0 ? crossings[k].point.at : origin;
    const auto through = [&, stretch = stretch](int station, const patch::TaylorForm* form) {
      const auto& patch =
          stations_[stretch->first_station + (station + stretch->stations) % stretch->stations].value();
      const auto far = form != nullptr ? patch::recentred(*form, reached, patch.origin())
                                       : patch::value_at(target - patch.origin());
      return patch::recentred(patch.pull_back(far, crossings[k].outward), patch.origin(), next);
    };
    const patch::TaylorForm first = through(before, is_last ? nullptr : &local.values);
    const patch::TaylorForm second = through(before + 1, is_last ? nullptr : &local.values);
    if (!is_last) local.spread = through(before, &local.spread);
    const double blend = std::clamp(position - before, 0.0, 1.0);
    local.values = patch::combine(1 - blend, first, blend, second);
    local.spread = patch::combine(1, local.spread, 1, patch::combine(1, second, -1, first));
    reached = next;
  }
  return local;
}

}  // namespace seamwave::schemes::conservative
