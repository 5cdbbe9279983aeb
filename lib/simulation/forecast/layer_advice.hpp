#pragma once

#include <string>
#include <vector>

#include "schemes/model.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::simulation {

/// Warnings of absorbing layers that are too thin or too near for the spectra and probes of a scene. Those
/// about a resonance wait until its Q is known: see monitors/layer_modes.hpp.
std::vector<std::string> advice_on_layers(const Scene& scene, const schemes::Model& model);

}  // namespace seamwave::simulation
