// The bands of a square lattice whose pieces have corners, by finite elements. It shares nothing with the
// schemes.
#pragma once

#include "seamwave/problem.hpp"
#include "verify/corners/piece.hpp"

namespace seamwave::verify {

/// The lowest frequencies of the unit cell, which holds the pieces as in `mesh_of`. The Bloch vector is in
/// cycles. The degree is that of the largest elements, and also sets how many layers of smaller ones surround
/// a corner, so the error falls exponentially with it. At the default it is under 1e-7, relative.
std::vector<double> lowest_bands(const std::vector<Piece>& pieces, Polarization polarization, Point bloch,
                                 int count = 2, int degree = 7);

}  // namespace seamwave::verify
