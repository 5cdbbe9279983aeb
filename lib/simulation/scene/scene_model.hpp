#pragma once

#include "schemes/model.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::simulation {

/// Checks a scene's problem and lays it over the grid, with no array of fields.
schemes::Model model_of(const Scene& scene);

/// The highest refractive index on the grid.
double highest_index(const schemes::Model& model);

}  // namespace seamwave::simulation
