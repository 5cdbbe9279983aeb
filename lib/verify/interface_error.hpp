#pragma once

#include "seamwave/solver.hpp"
#include "verify/case.hpp"

namespace seamwave::verify {

/// The largest error in any component, on either side, at `points` places on the interface itself.
double interface_error(const Solver& solver, const Case& known, int points = 720);

}  // namespace seamwave::verify
