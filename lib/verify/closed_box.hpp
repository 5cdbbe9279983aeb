// Measurements on lossless, closed problems.
#pragma once

#include <cstdint>

#include "seamwave/solver.hpp"

namespace seamwave::verify {

/// A unit cell of the square lattice of air holes, radius 0.4 in eps = 12, at the wave vector (0.5, 0),
/// started in a field like that of its lowest band.
Problem hole_lattice(Polarization polarization, double resolution, Point hole_center = {});

/// That band's frequency, converged to seven decimals.
inline double hole_lattice_frequency(Polarization polarization) {
  return polarization == Polarization::ez ? 0.1669963 : 0.1799375;
}

/// Runs the solver, and returns the frequency of the one undamped mode that lies near `guess` at a point.
/// Others must be at least `separation` away. It is the rate at which the phase turns between two Gaussian
/// windows.
double frequency_near(Solver& solver, Point probe, double guess, double separation);

struct LongRun {
  double energy_drift = 0;  ///< the largest relative change
  double field_growth = 0;  ///< the largest z field, over that at the start
};

/// Takes the steps, looking at the energy and the field a hundred times.
LongRun measure_long_run(Solver& solver, std::int64_t steps);

}  // namespace seamwave::verify
