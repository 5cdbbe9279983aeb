#include "schemes/conservative/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr double tight_radius = 2;  // in cells

/// One point for each cluster: a point is dropped if an earlier one lies in its square of 3 cells or in the next.
std::vector<Point> thinned(const Model& model, const std::vector<Point>& points) {
  constexpr double side = 3;
  const Box domain{{-1e-6, -1e-6}, {model.lattice.x().cells + 1e-6, model.lattice.y().cells + 1e-6}};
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
  for (std::size_t k = 0; k < std::min(points.size(), most_named); ++k) list += (k == 0 ? "" : ", ") + model.describe(points[k]);
  return points.size() > most_named ? fmt::format("{} and {} more places", list, points.size() - most_named) : list;
}

}  // namespace

Report report_on(const Model& model, const Design& design) {
  Report report{{.step_limit = design.certified_step, .bulk_step_limit = bulk_step_limit(model.top_speed, model.dt)}, {}};
  Certificate& certificate = report.certificate;
  std::vector<Point> bends;
  for (int node = 0; node < design.band.nodes.size(); ++node) {
    certificate.least_mass = std::min(certificate.least_mass, design.rows.masses[node] / medium_at(model, design.band.nodes[node]).epsilon);
    if (std::abs(design.band.feet[node].curvature) * tight_radius > 1) bends.push_back(design.band.feet[node].at);
  }
  std::vector<Point> corners;
  for (const geometry::Corner& corner : model.geometry.corners()) {
    if (corner.turn > LocalSolutions::sharp_turn) corners.push_back(corner.at);
  }

  const auto tell = [&](const std::vector<Point>& points, std::string_view what, std::string_view remedy) {
    const std::vector<Point> places = thinned(model, points);
    if (places.empty()) return 0;
    certificate.rough_points.insert(certificate.rough_points.end(), places.begin(), places.end());
    report.warnings.push_back(fmt::format("{} near {}: the run is stable, but the order may fall there. {}", what, list_of(model, places), remedy));
    return static_cast<int>(places.size());
  };
  tell(corners, "the interface has a corner or a junction", "Round it off if the device allows");
  tell(bends, "the interface bends with a radius under 2 cells", "Raise the resolution");
  tell(design.thin_layers, "a gap or a layer is thinner than a cell", "Raise the resolution");
  certificate.repairs = tell(design.repairs, "the interface rows were relaxed to pass the stability checks", "Raise the resolution");
  return report;
}

}  // namespace seamwave::schemes::conservative
