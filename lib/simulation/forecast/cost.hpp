// Rough costs of a run, from its sizes alone.
#pragma once

#include "schemes/model.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::simulation {

/// In cells.
struct InterfaceLengths {
  double total = 0;
  double longest = 0;  ///< of one shape
};

InterfaceLengths interface_lengths(const schemes::Model& model);

/// The peak in bytes, over the set-up, the run and the writing of its results.
double memory_for(const Scene& scene, const geometry::Frame& frame, InterfaceLengths lengths = {});

/// Throws InputError if this machine has less.
void require_memory(const Scene& scene, double bytes);

/// On one core, with the set-up.
double seconds_for(const Scene& scene, const schemes::Model& model, double steps);

}  // namespace seamwave::simulation
