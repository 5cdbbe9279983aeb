#pragma once

#include "schemes/model.hpp"

namespace seamwave::solver {

/// The highest refractive index on the grid.
double highest_index(const schemes::Model& model);

}  // namespace seamwave::solver
