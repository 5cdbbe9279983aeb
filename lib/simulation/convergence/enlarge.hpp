#pragma once

#include "seamwave/problem.hpp"

namespace seamwave::simulation {

/// The same device in a domain that is longer by `by` at both ends of each axis with absorbing layers.
/// The grid stays where it is if that is whole cells.
///
/// The problem is cut along the middle of each layer, and pulled apart. A waveguide, a substrate or a line
/// source that crosses a cut is continued over the gap, and a shape beyond a cut stays beyond it. Throws
/// InputError for a shape that cannot be continued.
Problem enlarged(Problem problem, double by);

}  // namespace seamwave::simulation
