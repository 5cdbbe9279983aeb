#include "simulation/scene/open_axis.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/plane.hpp"
#include "schemes/open/passive_pml.hpp"

namespace seamwave::simulation {

namespace {

void place_interfaces(const geometry::Arrangement& geometry, OpenAxis& axis) {
  const Box domain{{}, {1.0 * geometry.frame().nx, 1.0 * geometry.frame().ny}};
  for (int interface = 0; interface < std::ssize(geometry.interfaces()); ++interface) {
    const double length = geometry.interfaces()[interface].length;
    const int count = static_cast<int>(length / 2) + 8;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (int k = 0; k < count; ++k) {
      const Point at = geometry.point_on(interface, (k + 0.5) / count * length).at;
      if (!geometry::contains(domain, at)) continue;
      low = std::min(low, at.*axis.along);
      high = std::max(high, at.*axis.along);
    }
    if (low > high) continue;
    if (axis.gap_from(low) == 0 || axis.gap_from(high) == 0) {
      axis.is_entered = true;
    } else {
      const auto [least, greatest] = axis.device.value_or(std::pair(low, high));
      axis.device = {std::min(least, low), std::max(greatest, high)};
    }
  }
}

}  // namespace

std::vector<OpenAxis> open_axes(const schemes::Model& model, Scheme scheme) {
  std::vector<OpenAxis> axes;
  for (int number = 0; number < 2; ++number) {
    const schemes::LayerPair& layers = number == 0 ? model.layers.x : model.layers.y;
    if (!layers.exist()) continue;
    OpenAxis axis{.along = number == 0 ? &Point::x : &Point::y, .layers = layers, .dt = model.dt};
    for (const int end : {0, 1}) {
      for (const double speed : schemes::speeds_in_layer(model, number, end))
        axis.media.push_back({end, speed});
    }
    std::ranges::stable_sort(axis.media, {}, &OpenAxis::Medium::speed);
    axis.damping = scheme == Scheme::conservative ? schemes::passive_damping(model, number)
                                                  : schemes::passive_split_damping(model, number);
    if (!(number == 0 ? model.layers.y : model.layers.x).exist())
      axis.wavenumbers = schemes::wavenumbers_along(number == 0 ? model.lattice.y() : model.lattice.x());
    place_interfaces(model.geometry, axis);
    axes.push_back(std::move(axis));
  }
  return axes;
}

}  // namespace seamwave::simulation
