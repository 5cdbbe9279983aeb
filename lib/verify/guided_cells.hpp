// One period of a waveguide between absorbing layers, as for a point of its band diagram.
#pragma once

#include "seamwave/problem.hpp"

namespace seamwave::verify {

enum class Guide {
  slab,       ///< 1.2 thick, of epsilon 13, in air
  holey,      ///< the same with a hole of radius 0.36
  on_glass,   ///< 0.4 thick, of epsilon 12, between epsilon 2.1 and air
  weak_slab,  ///< 0.6 thick, of epsilon 2.25, in air
};

/// The period is 1, and so is each layer's thickness, in a cell 6 high. Its pulse holds all
/// that a grid of resolution 10 can carry.
Problem guided_cell(Guide guide, Polarization polarization, double bloch, double resolution = 10,
                    bool along_y = false);

}  // namespace seamwave::verify
