#include "solver/open_domain.hpp"

#include <algorithm>

namespace seamwave::solver {

namespace {

/// The part of a box of cells that lies in the domain.
Box to_user(const geometry::Frame& frame, const Box& box) {
  return {frame.to_user({std::max(0.0, box.low.x), std::max(0.0, box.low.y)}),
          frame.to_user({std::min<double>(frame.nx, box.high.x), std::min<double>(frame.ny, box.high.y)})};
}

}  // namespace

Box interior_of(const schemes::Model& model) {
  return to_user(model.geometry.frame(), model.layers.interior());
}

std::optional<Box> total_field_box(const schemes::Model& model) {
  const std::optional<Box>& box = model.excitation.total_field;
  return box ? std::optional(to_user(model.geometry.frame(), *box)) : std::nullopt;
}

}  // namespace seamwave::solver
