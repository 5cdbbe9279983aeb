#include "schemes/cfm/limits.hpp"

#include <fmt/core.h>

#include <cmath>

#include "geometry/plane.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::schemes::cfm {

namespace {

// Finer detail falls between the nodes, so no patch could see it.
constexpr double least_radius = 0.5;  // of curvature, in cells
constexpr double least_length = 8;    // of a closed curve
constexpr double least_gap = 2;       // to any other curve: a fourth-order difference reaches 1.5 cells
constexpr double least_neck = 1;      // to another part of the same curve

Box domain_with_margin(const Model& model, double margin) {
  return {{-margin, -margin}, {model.lattice.x().cells + margin, model.lattice.y().cells + margin}};
}

void check_point(const Model& model, const geometry::InterfacePoint& point) {
  if (std::abs(point.curvature) * least_radius > 1) {
    refuse_fine_detail(model, point.at,
                       fmt::format("a curve bends with a radius of {:.2g} cells, and the least is {}",
                                   1 / std::abs(point.curvature), least_radius));
  }
  for (const double direction : {-1.0, 1.0}) {
    const Point reach = direction * least_gap * point.normal;
    for (const auto& crossing : model.geometry.crossings(point.at + 1e-6 * reach, point.at + reach)) {
      const double gap = crossing.fraction * least_gap;
      if (crossing.point.interface == point.interface && gap > least_neck) continue;
      refuse_fine_detail(
          model, point.at,
          fmt::format("two interfaces are {:.2g} cells apart, and the least is {}", gap, least_gap));
    }
  }
  if (const auto& box = model.embedded_boundary) {
    const Point gap{least_gap, least_gap};
    if (!geometry::contains({box->low + gap, box->high - gap}, point.at)) {
      throw InputError(
          fmt::format("the curve at {} is not {} cells inside embedded_boundary: enlarge that box, or raise "
                      "the resolution",
                      model.describe(point.at), least_gap));
    }
  }
}

/// The image of a shape beyond a wall would need the image of its functions too.
void check_wall_crossing(const Model& model, const geometry::InterfacePoint& point) {
  const auto is_beyond = [](const grid::Axis& axis, double at) {
    return axis.wall != grid::Wall::prescribed && (at < 0 || at > axis.cells);
  };
  if (!is_beyond(model.lattice.x(), point.at.x) && !is_beyond(model.lattice.y(), point.at.y)) return;
  const int region = std::max(point.inner_region, point.outer_region);
  if (is_constant(model.materials[region]) && model.jumps.empty() && model.volume_source.empty()) return;
  throw InputError(
      fmt::format("shapes[{}] reaches a wall near {}, which a shape with a graded material, a volume source "
                  "or jumps may not: move it inside, or enlarge the domain",
                  region - 1, model.describe(point.at)));
}

}  // namespace

void refuse_fine_detail(const Model& model, Point at, std::string_view what) {
  throw InputError(fmt::format(
      "the geometry is too fine for the grid at {}: {}. Raise the resolution (now {:.6g}), or use the "
      "conservative scheme",
      model.describe(at), what, 1 / model.geometry.frame().spacing));
}

void check_geometry(const Model& model) {
  const Box near_domain = domain_with_margin(model, 1);
  for (const geometry::Corner& corner : model.geometry.corners()) {
    if (!geometry::contains(near_domain, corner.at)) continue;
    throw InputError(
        fmt::format("the interface has a {} at {}, and cfm-yee and cfm4 need smooth curves that do not meet "
                    "each other or, at a slant, a conducting wall: use the conservative scheme, or a spline",
                    corner.junction ? "junction" : "corner", model.describe(corner.at)));
  }
  const auto& interfaces = model.geometry.interfaces();
  for (int interface = 0; interface < static_cast<int>(interfaces.size()); ++interface) {
    const int count = static_cast<int>(std::ceil(4 * interfaces[interface].length));
    for (int k = 0; k < count; ++k) {
      const auto point = model.geometry.point_on(interface, interfaces[interface].length * k / count);
      if (!geometry::contains(near_domain, point.at)) continue;
      if (interfaces[interface].closed && interfaces[interface].length < least_length) {
        refuse_fine_detail(model, point.at,
                           fmt::format("a curve is {:.2g} cells long, and the least is {}",
                                       interfaces[interface].length, least_length));
      }
      check_point(model, point);
      check_wall_crossing(model, point);
    }
  }
}

}  // namespace seamwave::schemes::cfm
