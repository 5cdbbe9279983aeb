// Rough costs of a run, from its sizes alone.
#pragma once

#include <optional>

#include "schemes/model.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::monitors {

/// In bytes, with the monitors and the results. `interface_length` is in cells.
double memory_for(const Scene& scene, const geometry::Frame& frame, double interface_length = 0);

/// On one core, with the set-up.
double seconds_for(const Scene& scene, const schemes::Model& model, double steps);

/// In cells.
double interface_length(const schemes::Model& model);

/// In bytes, if the system tells.
std::optional<double> machine_memory();

}  // namespace seamwave::monitors
