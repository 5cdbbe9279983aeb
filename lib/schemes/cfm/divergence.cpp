#include "schemes/cfm/divergence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/plane.hpp"
#include "schemes/time_zero.hpp"

namespace seamwave::schemes::cfm {

namespace {

using Flux = std::function<Point(const Site&)>;

constexpr double probe_step = 1e-3;  // in cells; leaves a relative error near 1e-7 in a resolved slope
constexpr double tolerance = 1e-4;
/// Of the flux's size, a cell: the slope of a uniform one is all rounding.
constexpr double least_slope = 1e-3;

/// The greatest defect and where it is, and the greatest scale against which to judge it.
struct Defect {
  double size = 0;
  Point at;
  double scale = 0;

  void include(const Defect& other) {
    scale = std::max(scale, other.scale);
    if (other.size > size) *this = {other.size, other.at, scale};
  }
  [[nodiscard]] bool matters() const { return size > tolerance * scale; }
};

/// Probes every `stride`-th cell along both axes. The second result is the flux's greatest size.
std::pair<Defect, double> defect_in_regions(const Model& model, const Flux& flux, int stride,
                                            const schedule::Workers& workers) {
  std::vector<std::pair<Defect, double>> rows((model.lattice.y().cells + stride - 1) / stride);
  workers.for_each(rows.size(), [&](std::size_t k) {
    const int j = static_cast<int>(k) * stride;
    for (const auto& run : model.regions.row(Component::z, j, 0, model.lattice.x().cells)) {
      for (int i = run.begin; i < run.end && run.region != RegionMap::outside; i += stride) {
        const Point at = grid::position_of(Component::z, {i, j});
        const auto near = [&](double x, double y) {
          return flux({at + probe_step * Point{x, y}, run.region});
        };
        const Point right = near(1, 0);
        if (right == Point{}) continue;
        const Point along_x = (0.5 / probe_step) * (right - near(-1, 0));
        const Point along_y = (0.5 / probe_step) * (near(0, 1) - near(0, -1));
        const double size = geometry::norm(right);
        rows[k].first.include({std::abs(along_x.x + along_y.y), at,
                               geometry::norm(along_x) + geometry::norm(along_y) + least_slope * size});
        rows[k].second = std::max(rows[k].second, size);
      }
    }
  });
  std::pair<Defect, double> all;
  for (const auto& [defect, size] : rows) {
    all.first.include(defect);
    all.second = std::max(all.second, size);
  }
  return all;
}

/// A jump in the normal part is a divergence that lies on the interface.
Defect defect_on_interfaces(const Model& model, const Flux& flux, double greatest_size) {
  const Box domain{{}, {1.0 * model.lattice.x().cells, 1.0 * model.lattice.y().cells}};
  Defect worst{.scale = greatest_size};
  const auto& interfaces = model.geometry.interfaces();
  for (int interface = 0; interface < static_cast<int>(interfaces.size()); ++interface) {
    for (int arc = 0; arc < interfaces[interface].length; ++arc) {
      const geometry::InterfacePoint point = model.geometry.point_on(interface, arc);
      if (!geometry::contains(domain, point.at)) continue;
      const Point outer = flux({point.at, point.outer_region});
      const Point inner = flux({point.at, point.inner_region});
      worst.include({std::abs(geometry::dot(point.normal, outer - inner)), point.at, geometry::norm(outer)});
    }
  }
  return worst;
}

}  // namespace

std::vector<std::string> divergence_warnings(const Model& model, const schedule::Workers& workers) {
  std::vector<std::string> warnings;
  const auto warn_of = [&](const std::string& what, bool times_mu, int stride,
                           const std::function<Fields(const Site&)>& fields) {
    const Flux flux = [&](const Site& site) {
      const Fields value = fields(site);
      return (times_mu ? model.materials[site.region].mu(site.at) : 1) * Point{value.x, value.y};
    };
    auto [defect, size] = defect_in_regions(model, flux, stride, workers);
    // Prescribed jumps may account for a jump in the flux.
    if (!defect.matters() && model.jumps.empty()) defect = defect_on_interfaces(model, flux, size);
    if (!defect.matters()) return false;
    warnings.push_back(fmt::format(
        "{} is not divergence-free at {}. The scheme assumes that it is, so sampled fields and those near "
        "interfaces will be wrong: give it as the curl of a continuous function, or use the z component "
        "alone",
        what, model.describe(defect.at)));
    return true;
  };

  const std::string flux_of = "the in-plane flux (mu H, or epsilon E for Hz) of ";
  if (model.initial_fields) warn_of(flux_of + "initial_fields", true, 1, model.initial_fields);
  if (!model.history.empty()) {
    // A history is a resolved solution, and often a costly series.
    constexpr int stride = 8;
    warn_of(flux_of + "history", true, stride, at_time_zero(model.history));
  }
  const FieldFunction& source = model.volume_source;
  for (std::size_t k = 0; k < source.terms.size(); ++k) {
    warn_of(fmt::format("the in-plane part of volume_source.terms[{}]", k), false, 1,
            source.terms[k].profile);
  }
  if (!source.general) return warnings;
  // From the first step to a few crossings of the domain, at times that no simple period divides.
  const int crossing = std::max(model.lattice.x().cells, model.lattice.y().cells);
  for (int k = 0; std::pow(3, k) < 12 * crossing; ++k) {
    const auto at_time = [&](const Site& site) { return source.general(site, 0.3719 * std::pow(3, k)); };
    if (warn_of("the in-plane part of volume_source.general", false, 1, at_time)) break;
  }
  return warnings;
}

}  // namespace seamwave::schemes::cfm
