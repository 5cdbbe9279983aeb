#include "schemes/model.hpp"

#include <fmt/core.h>

#include <cmath>

namespace seamwave::schemes {

std::string Model::describe(Point cells) const {
  const geometry::Frame& frame = geometry.frame();
  const Point user = frame.to_user(cells);
  const auto tidy = [&](double value) { return std::abs(value) < 1e-6 * frame.spacing ? 0.0 : value; };
  return fmt::format("({:.5g}, {:.5g})", tidy(user.x), tidy(user.y));
}

}  // namespace seamwave::schemes
