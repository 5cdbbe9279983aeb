// Measures of the absorbing layers and the sources, for the tests and the benchmarks. Wavelengths are
// about 1.
#pragma once

#include <cstdint>

#include "seamwave/solver.hpp"

namespace seamwave::verify {

struct OpenRun {
  Settings settings;
  Polarization polarization = Polarization::ez;
  double resolution = 20;
};

/// A domain with layers on all four sides.
Problem open_problem(const OpenRun& run, Point size, double pml);

/// A continuous point source beside, or in, a cylinder of radius 0.5 at the origin: the greatest error of the
/// z field on a circle about them, over the greatest amplitude there. With `epsilon` 1 the exact field is
/// Hankel's function.
double point_source_error(const OpenRun& run, Point source, double epsilon);

/// What meets a layer.
enum class Arrival {
  head_on,     ///< a plane pulse
  from_point,  ///< a cylindrical pulse, at all angles and in the corners
  half_space,  ///< the same, from a source over a substrate of epsilon 2.25
  guided,      ///< the same, from a source in a guide of epsilon 4 and width 0.3
};

/// The greatest difference from a run whose layers are too far away to be seen, over the greatest field
/// there.
double reflection(const OpenRun& run, Arrival arrival, double pml);

struct PlaneWaveErrors {
  double leak = 0;    ///< the greatest field outside the total-field box
  double inside = 0;  ///< the greatest error within it
};

/// A plane wave of unit amplitude and frequency 1 in an empty box of this side. All three components are
/// sampled along lines that cross the box's sides.
PlaneWaveErrors plane_wave_errors(const OpenRun& run, double angle, std::optional<double> bandwidth,
                                  double side);

struct LateEnergy {
  double middle = 0;  ///< the greatest in the second quarter of the run, over the greatest of all
  double end = 0;     ///< the same for the last quarter
};

/// Steps a problem, and looks at its energy 200 times and while its sources act.
LateEnergy late_energy(const Problem& problem, const Settings& settings, std::int64_t steps);

/// The ring of index 3.4 and radii 1 and 2, with its source, in a cell of 16 that includes layers of 4.
Problem ring_problem(const OpenRun& run);
/// A guide of width 0.3 through a cell of 4 x 3, at an angle in degrees, with a pulse that holds all that the
/// grid can carry.
Problem guide_problem(const OpenRun& run, double epsilon, double angle);

}  // namespace seamwave::verify
