#include "schemes/open/absorbing_layers.hpp"

#include <algorithm>
#include <cmath>

namespace seamwave::schemes {

namespace {

/// The cells before the stretch in which an interface has its low-order form, and the fewest over which it
/// takes it.
constexpr int collar = 2;
constexpr int shortest_fade = 4;

double closure_share_along(const LayerPair& axis, double position) {
  if (!axis.is_pml()) return 1;
  const double begin = axis.stretched + collar;
  const double t =
      (axis.clearance(position) - begin) / std::max<double>(shortest_fade, axis.thickness - begin);
  return t <= 0 ? 0 : t >= 1 ? 1 : t * t * (3 - 2 * t);
}

}  // namespace

int LayerPair::cells_to_stretch(double thickness, bool has_interface) {
  // A cell more divides the reflection by about 2.5, so it falls faster than a fourth-order error, to
  // rounding.
  const int whole = static_cast<int>(thickness);
  const int wanted = std::min({whole, 12 + whole / 20, 40});
  // An interface needs room to fade.
  return has_interface ? std::min(wanted, std::max(8, whole / 2)) : wanted;
}

double LayerPair::clearance(double position) const {
  return std::min(std::abs(position), std::abs(cells - position));
}

double LayerPair::sigma(double position) const {
  if (clearance(position) >= stretched) return 0;
  // The power and the round trip's attenuation, exp(-decay), that reflect least on a staggered line of so
  // many cells.
  const double power = std::min(6.0, 1.8 + 0.22 * stretched);
  const double decay = std::min(52.0, 12 + 1.9 * stretched);
  return speed * (power + 1) * decay / (2 * stretched) * std::pow(1 - clearance(position) / stretched, power);
}

double LayerPair::loss(double position) const {
  if (!is_absorber || clearance(position) >= thickness) return 0;
  // What reflects is the rise of the loss, so a stronger one gains nothing. On a line of nodes, this power
  // and round trip's attenuation, exp(-decay), reflect about least for layers of 2 to 8 wavelengths.
  constexpr double power = 3;
  constexpr double decay = 9;
  return speed * (power + 1) * decay / (2 * thickness) * std::pow(1 - clearance(position) / thickness, power);
}

double LayerPair::shift() const { return exist() ? 0.01 * speed / cells : 0; }

int LayerPair::extruded(int index, bool on_faces) const {
  return is_pml() ? std::clamp(index, stretched, cells - stretched - (on_faces ? 0 : 1)) : index;
}

Box AbsorbingLayers::interior() const {
  return {{x.thickness, y.thickness}, {x.cells - x.thickness, y.cells - y.thickness}};
}

double AbsorbingLayers::closure_share(Point at) const {
  return closure_share_along(x, at.x) * closure_share_along(y, at.y);
}

}  // namespace seamwave::schemes
