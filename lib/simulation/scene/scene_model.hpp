#pragma once

#include "schemes/model.hpp"
#include "seamwave/scene.hpp"
#include "solver/highest_index.hpp"

namespace seamwave::simulation {

/// Checks a scene's problem and lays it over the grid, with no array of fields.
schemes::Model model_of(const Scene& scene);

using solver::highest_index;

}  // namespace seamwave::simulation
