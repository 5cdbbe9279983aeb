// The levels from which a run starts. Array 3 k + c of `past` gets component c, k steps before the start.
#pragma once

#include "schemes/cfm/row_updater.hpp"

namespace seamwave::schemes::cfm {

/// From a known function, with H taken `h_lag` before Ez.
void sample_levels(const Model& model, const FieldFunction& function, int levels, double h_lag,
                   grid::FieldStore& past, const schedule::Workers& workers);

/// Leapfrog's one level, from the initial fields alone and in place: H(-dt/2) = H(0) - (dt/2) H_t(0).
void step_half_back(const Model& model, const Method& method, const CurlSweep& sweep,
                    grid::FieldStore& fields, const schedule::Workers& workers);

/// The multistep method's levels, from the initial fields alone, by running the equations backwards with H
/// half a step before Ez.
///
/// With patches that read E and H at one time, the grid obeys y' = F y + g(t), where g holds the drives. Its
/// Taylor series is summed to rounding, so the levels have only the error of the differences in space. A
/// Runge-Kutta method would lose order here, because g is of size 1 / h at interfaces and walls.
void trace_back_levels(const Model& model, const Method& method, const CurlSweep& sweep, int levels,
                       grid::FieldStore& past, const schedule::Workers& workers);

}  // namespace seamwave::schemes::cfm
