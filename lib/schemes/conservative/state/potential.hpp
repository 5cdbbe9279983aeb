#pragma once

#include "schemes/model.hpp"

namespace seamwave::schemes::conservative {

/// Fills `potential`, an array on the lattice, with the w for which mu H = (-w_y, w_x), by integrating the
/// field along the grid lines. Throws InputError if there is no such w that meets the walls' conditions.
void integrate_potential(const Model& model, const std::function<Fields(const Site&)>& fields,
                         double* potential, const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
