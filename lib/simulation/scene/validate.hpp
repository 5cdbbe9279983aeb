#pragma once

#include <string>

#include "seamwave/scene.hpp"

namespace seamwave::simulation {

/// Throws InputError for a bad grid, monitor or stop, or a run that this machine's memory cannot hold. It
/// takes no time, whatever the size of the grid. The rest of the problem is checked when its model is made.
void validate(const Scene& scene);

/// `monitor "name"`, to start a message.
std::string label_of(const Monitor& monitor);

}  // namespace seamwave::simulation
