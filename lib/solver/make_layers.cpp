#include "solver/make_layers.hpp"

#include <fmt/core.h>

#include <cmath>

#include "geometry/plane.hpp"
#include "seamwave/errors.hpp"
#include "solver/make_model.hpp"

namespace seamwave::solver {

namespace {

using geometry::Coordinate;

// In cells.
constexpr int thinnest_layer = 4;
constexpr int thinnest_good_layer = 8;
constexpr int narrowest_interior = 4;

Point far_corner(const schemes::Model& model) {
  return {static_cast<double>(model.lattice.x().cells), static_cast<double>(model.lattice.y().cells)};
}

/// Points of the interfaces that lie between two distances from either wall of an axis.
std::vector<geometry::InterfacePoint> interfaces_between(const schemes::Model& model, Coordinate axis,
                                                         double near, double far) {
  const Point corner = far_corner(model);
  std::vector<geometry::InterfacePoint> points;
  for (const double low : {near, corner.*axis - far}) {
    Box strip{{}, corner};
    strip.low.*axis = low;
    strip.high.*axis = low + far - near;
    const auto found = model.geometry.quadrature(strip, 3);
    points.insert(points.end(), found.begin(), found.end());
  }
  return points;
}

double entering_speed(const schemes::Model& model, Coordinate axis, int stretched) {
  const Point corner = far_corner(model);
  const Coordinate across = geometry::other_than(axis);
  double speed = 0;
  for (const double depth : {stretched + 0.5, corner.*axis - stretched - 0.5}) {
    for (int k = 0; k < static_cast<int>(corner.*across); ++k) {
      Point at;
      at.*axis = depth;
      at.*across = k + 0.5;
      const Material& material =
          model.material_of(model.regions.at(Component::z, {static_cast<int>(at.x), static_cast<int>(at.y)}));
      speed = std::max(speed, 1 / std::sqrt(material.epsilon(at) * material.mu(at)));
    }
  }
  return speed;
}

/// A layer is matched only to materials that do not change along its axis.
void warn_of_slant(const schemes::LayerPair& layers, Coordinate axis, schemes::Model& model) {
  const double far = std::max(layers.thickness - 0.5, layers.stretched + 0.5);
  for (const geometry::InterfacePoint& point : interfaces_between(model, axis, layers.stretched, far)) {
    if (std::abs(point.normal.*axis) < 1e-3) continue;
    model.warnings.push_back(fmt::format(
        "an interface bends, ends or runs at a slant in the absorbing layer near {}, and will reflect there: "
        "keep the shape clear of the layer, or run it straight through to the domain's edge",
        model.describe(point.at)));
    return;
  }
}

schemes::LayerPair layers_along(Coordinate axis, Boundary boundary, const Domain& domain,
                                schemes::Model& model) {
  const int cells = static_cast<int>(far_corner(model).*axis);
  if (!is_absorbing(boundary)) return {cells};
  // Rounded, so that the same layer has the same cells in any unit of length.
  const double thickness = std::round(domain.pml * domain.resolution * 1e6) / 1e6;
  if (!(thickness >= thinnest_layer)) {
    throw InputError(
        fmt::format("domain.pml = {} is {:.3g} cells, and an absorbing layer needs {}: make it {:.6g} or "
                    "more, and best about a wavelength",
                    domain.pml, thickness, thinnest_layer, thinnest_layer / domain.resolution));
  }
  if (cells - 2 * thickness < narrowest_interior) {
    throw InputError(
        fmt::format("domain.pml = {} leaves no room between the layers: domain.size, which is {} along {}, "
                    "includes both, so make it at least {:.6g}",
                    domain.pml, domain.size.*axis, axis == &Point::x ? 'x' : 'y',
                    2 * domain.pml + narrowest_interior / domain.resolution));
  }
  if (boundary == Boundary::absorber) return {cells, thickness, 0, entering_speed(model, axis, 0), true};
  const bool has_interface = !interfaces_between(model, axis, 0, thickness).empty();
  const int stretched = schemes::LayerPair::cells_to_stretch(thickness, has_interface);
  const schemes::LayerPair layers{cells, thickness, stretched, entering_speed(model, axis, stretched)};
  warn_of_slant(layers, axis, model);
  return layers;
}

}  // namespace

void add_layers(const Domain& domain, schemes::Model& model) {
  model.layers = {layers_along(&Point::x, domain.boundary_x, domain, model),
                  layers_along(&Point::y, domain.boundary_y, domain, model)};
  if (!model.layers.exist()) {
    if (domain.pml == 0) return;
    throw InputError(
        fmt::format("domain.pml = {}, but neither boundary is pml or absorber: make one so, or leave it out",
                    domain.pml));
  }
  if (model.embedded_boundary)
    throw InputError("embedded_boundary hides the absorbing layers: keep one of the two");
  const double thickness = std::max(model.layers.x.thickness, model.layers.y.thickness);
  if (thickness < thinnest_good_layer) {
    model.warnings.push_back(
        fmt::format("domain.pml = {} is only {:.3g} cells, and may reflect over 1e-4: make it {:.6g} or more",
                    domain.pml, thickness, thinnest_good_layer / domain.resolution));
  }
}

}  // namespace seamwave::solver
