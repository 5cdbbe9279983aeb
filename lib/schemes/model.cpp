#include "schemes/model.hpp"

#include <fmt/core.h>

#include <cmath>

#include "geometry/plane.hpp"

namespace seamwave::schemes {

grid::NodeRange Model::energy_nodes() const {
  const Box box = excitation.total_field ? geometry::grown(*excitation.total_field, -2) : layers.interior();
  const int left = std::max(0, static_cast<int>(std::ceil(box.low.x)));
  const int bottom = std::max(0, static_cast<int>(std::ceil(box.low.y)));
  return {left, lattice.x().cells - left, bottom, lattice.y().cells - bottom};
}

std::string Model::describe(Point cells) const {
  const geometry::Frame& frame = geometry.frame();
  const Point user = frame.to_user(cells);
  const auto tidy = [&](double value) { return std::abs(value) < 1e-6 * frame.spacing ? 0.0 : value; };
  return fmt::format("({:.5g}, {:.5g})", tidy(user.x), tidy(user.y));
}

}  // namespace seamwave::schemes
