#pragma once

#include "simulation/forecast/cost.hpp"

namespace seamwave::simulation {

/// A lower bound on `interface_lengths`, which is quick because it cuts no shape against another. It counts
/// the shapes that lie clear of the walls and of later shapes, on the background or on an upright rectangle.
InterfaceLengths least_interface_lengths(const Problem& problem, const geometry::Frame& frame);

}  // namespace seamwave::simulation
