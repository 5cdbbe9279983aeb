// Manufactured solutions in the periodic unit square, held up by volume sources and prescribed jumps.
#pragma once

#include "verify/case.hpp"

namespace seamwave::verify {

enum class Manufactured {
  circle,  ///< the paper's three shapes, whose H is perpendicular to grad mu
  star5,
  star3,
  graded,  ///< epsilon and mu vary on both sides; mu H is divergence-free, and H is not
};

/// For the Ez polarization; dual() gives the other.
Case manufactured_case(Manufactured which, double resolution);

}  // namespace seamwave::verify
