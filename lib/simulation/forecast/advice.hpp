#pragma once

#include <string>
#include <vector>

#include "schemes/model.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::simulation {

/// Warnings about a valid scene that is unlikely to give what its author meant.
std::vector<std::string> advice_on(const Scene& scene, const schemes::Model& model);

}  // namespace seamwave::simulation
