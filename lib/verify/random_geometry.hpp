// Seeded problems that are hard on a scheme's stability.
#pragma once

#include <cstdint>
#include <functional>

#include "seamwave/problem.hpp"

namespace seamwave::verify {

/// A closed box of 24 to 40 unit cells with one to four shapes: blobs, discs, polygons, slivers and
/// rectangles through the nodes, which overlap and leave the box freely. Each eps and mu is 1, or from 1/80
/// to 80, and two materials differ by at most a factor of 80. Walls are periodic, Bloch-periodic or
/// conducting.
Problem random_problem(std::uint64_t seed);

/// Independent values from -1 to 1 in the z field at each point, and no in-plane field.
std::function<Fields(const Site&)> white_noise(std::uint64_t seed);

/// The greatest wave speed among a problem's constant materials.
double top_speed_of(const Problem& problem);

}  // namespace seamwave::verify
