#pragma once

#include "simulation/run/control.hpp"

namespace seamwave::simulation {

/// Saves or restores as much of a finished run's results as the comparisons read.
void visit_coarse_results(const Archive& archive, const Scene& scene, Results& results);

}  // namespace seamwave::simulation
