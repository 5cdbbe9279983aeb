#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "verify/invariants/sketch.hpp"

namespace seamwave::verify::invariants {

/// The scene of a seed: 10 to 60 cells a side, with the walls, source and scheme of combination_of(seed), up
/// to two shapes, and every monitor that it can take.
Sketch draw_sketch(std::uint64_t seed);

/// All that Sketch::features can hold: the name of each allowed combination, and of each other feature.
std::vector<std::string> all_features();

}  // namespace seamwave::verify::invariants
