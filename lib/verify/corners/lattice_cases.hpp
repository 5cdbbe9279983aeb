// Square lattices whose pieces have corners, as scenes and as input for the finite elements.
#pragma once

#include <string>

#include "seamwave/scene.hpp"
#include "verify/corners/piece.hpp"

namespace seamwave::verify {

inline constexpr Point lattice_bloch{0.3, 0.1};

struct LatticeCase {
  std::string name;
  std::vector<Piece> pieces;  ///< in vacuum, within the unit cell about the origin
};

/// "rod" is a rectangle of 0.62 by 0.37 and epsilon 12. The rest vary its shape and its epsilon.
const std::vector<LatticeCase>& lattice_cases();
/// Throws InputError, listing the names.
const LatticeCase& lattice_case(std::string_view name);

/// The piece as the schemes take it.
Shape shape_of(const Piece& piece);

/// Seeded places for the pieces, relative to the grid, from anywhere in the unit cell.
std::vector<Point> lattice_shifts(int count);

/// The cell under `lattice_bloch`, rung by a pulse. The pieces, the source and the monitor all move by
/// `shift`, which changes no exact frequency. The pulse and the monitor's band cover `bands`, the two lowest
/// frequencies.
Scene lattice_scene(const LatticeCase& lattice, Polarization polarization, double resolution, Point shift,
                    const std::vector<double>& bands);

struct BandErrors {
  double frequency = 0;  ///< the largest, relative
  double fit = 0;        ///< the largest that the fit gives for itself
};

/// Of the mode nearest to each band. Throws RunError if the run found no mode.
BandErrors band_errors(const Results& results, const std::vector<double>& bands);

/// Runs such a scene, and again for twice as long, up to three times, while the fit's own error is above
/// 1e-8.
Results run_until_fitted(Scene scene, const std::vector<double>& bands);

}  // namespace seamwave::verify
