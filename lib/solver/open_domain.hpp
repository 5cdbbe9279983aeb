// What a monitor needs to know of the layers and the plane waves, in the user's units.
#pragma once

#include <optional>

#include "schemes/model.hpp"

namespace seamwave::solver {

/// The domain without its absorbing layers.
Box interior_of(const schemes::Model& model);

/// The box that the plane waves fill, if there are any. Its sides are 8 cells inside the layers, or as few as
/// 2 where a shape needs the room. Along an axis without layers it spans the domain.
std::optional<Box> total_field_box(const schemes::Model& model);

}  // namespace seamwave::solver
