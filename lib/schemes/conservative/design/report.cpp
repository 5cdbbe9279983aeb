#include "schemes/conservative/design/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr double tight_radius = 2;  // in cells

/// One point for each cluster: a point is dropped if an earlier one lies in its square of 3 cells or in the
/// next.
std::vector<Point> thinned(const Model& model, const std::vector<Point>& points) {
  constexpr double side = 3;
  const Box domain = geometry::grown(model.layers.interior(), 1e-6);
  std::set<std::pair<int, int>> taken;
  std::vector<Point> kept;
  for (const Point& point : points) {
    if (!geometry::contains(domain, point)) continue;
    const int i = static_cast<int>(point.x / side + 1e-6);
    const int j = static_cast<int>(point.y / side + 1e-6);
    if (taken.contains({i, j})) continue;
    kept.push_back(point);
    for (int k = 0; k < 9; ++k) taken.emplace(i + k % 3 - 1, j + k / 3 - 1);
  }
  return kept;
}

std::string list_of(const Model& model, const std::vector<Point>& points) {
  constexpr std::size_t most_named = 4;
  std::string list;
  for (std::size_t k = 0; k < std::min(points.size(), most_named); ++k)
    list += (k == 0 ? "" : ", ") + model.describe(points[k]);
  return points.size() > most_named ? fmt::format("{} and {} more places", list, points.size() - most_named)
                                    : list;
}

std::vector<RoughPlaces> rough_places(const Model& model, const CornerZones& zones, std::vector<Point> bends,
                                      const std::vector<Point>& thin_layers,
                                      const std::vector<Point>& repairs) {
  std::vector<Point> corners;
  for (const geometry::Corner& corner : model.geometry.corners()) {
    if (corner.turn > geometry::Corner::sharp_turn && zones.nearest(corner.at, 1e-3).zones.empty())
      corners.push_back(corner.at);
  }
  std::erase_if(bends, [&](Point at) { return !zones.nearest(at, 1).zones.empty(); });
  std::vector<RoughPlaces> found;
  const auto tell = [&](const std::vector<Point>& points, const char* kind, std::string_view what,
                        std::string_view remedy) {
    const std::vector<Point> places = thinned(model, points);
    if (places.empty()) return;
    found.push_back({kind, places,
                     fmt::format("{} near {}: the run is stable, but the order may fall there. {}", what,
                                 list_of(model, places), remedy)});
  };
  // A run that began in release 1 has no zones at all.
  const bool is_crowded = model.revision != Revision::release_1;
  tell(corners, "corner",
       is_crowded ? "corners crowd too closely to be resolved" : "the interface has a corner or a junction",
       is_crowded ? "Raise the resolution, or simplify the outline" : "Start the run again to resolve it");
  tell(zones.too_singular(), "point contact", "shapes of high contrast touch at a point",
       "Results can be several per cent off, also on a finer grid: overlap the shapes, or leave a gap");
  if (is_crowded) {
    bends.insert(bends.end(), zones.crowded_bends().begin(), zones.crowded_bends().end());
    tell(bends, "tight bend", "the interface bends with a radius under 3 cells, too often to be resolved,",
         "At a high contrast, results can be tens of per cent off: raise the resolution");
  } else {
    tell(bends, "tight bend", "the interface bends with a radius under 2 cells", "Raise the resolution");
  }
  tell(thin_layers, "thin layer", "a gap or a layer is thinner than a cell", "Raise the resolution");
  tell(repairs, "repair", "the interface rows were relaxed to pass the stability checks",
       "Raise the resolution");
  return found;
}

}  // namespace

std::vector<RoughPlaces> foresee_rough_places(const Model& model) {
  const CornerZones zones(model);
  std::vector<Point> bends;
  std::vector<Point> thin_layers;
  const auto& interfaces = model.geometry.interfaces();
  for (int interface = 0; interface < static_cast<int>(interfaces.size()); ++interface) {
    const int count = static_cast<int>(2 * interfaces[interface].length) + 1;
    for (int k = 0; k < count; ++k) {
      const geometry::InterfacePoint point =
          model.geometry.point_on(interface, (k + 0.5) / count * interfaces[interface].length);
      if (std::abs(point.curvature) * tight_radius > 1) bends.push_back(point.at);
      if (zones.covers(point.at)) continue;
      for (const double side : {-0.999, 0.999}) {
        const Point across = side * point.normal;
        if (!model.geometry.crossings(point.at + 1e-4 * across, point.at + across).empty())
          thin_layers.push_back(point.at);
      }
    }
  }
  return rough_places(model, zones, bends, thin_layers, {});
}

Report report_on(const Model& model, const Design& design, const CornerZones& zones) {
  Report report{
      {.step_limit = design.certified_step, .bulk_step_limit = bulk_step_limit(model.top_speed, model.dt)},
      {}};
  Certificate& certificate = report.certificate;
  std::vector<Point> bends;
  for (int node = 0; node < design.band.nodes.size(); ++node) {
    certificate.least_mass = std::min(
        certificate.least_mass, design.rows.masses[node] / medium_at(model, design.band.nodes[node]).epsilon);
    if (std::abs(design.band.closest_points[node].curvature) * tight_radius > 1)
      bends.push_back(design.band.closest_points[node].at);
  }
  for (const RoughPlaces& places : rough_places(model, zones, bends, design.thin_layers, design.repairs)) {
    certificate.rough_points.insert(certificate.rough_points.end(), places.points.begin(),
                                    places.points.end());
    report.warnings.push_back(places.warning);
  }
  certificate.repairs = static_cast<int>(thinned(model, design.repairs).size());
  return report;
}

}  // namespace seamwave::schemes::conservative
