// A plane wave of wavelength 1, travelling along +x in vacuum, scattered by a cylinder about the origin.
#pragma once

#include "verify/case.hpp"

namespace seamwave::verify {

/// How the exact solution closes the box [-1, 1]^2.
enum class CylinderBoundary {
  dirichlet,  ///< on its walls
  embedded,   ///< on the sides of [-0.9, 0.9]^2, with the box periodic
};

struct Cylinder {
  static constexpr double radius = 0.6;

  double epsilon = 2.25;
  double mu = 1;
  Polarization polarization = Polarization::ez;
  CylinderBoundary boundary = CylinderBoundary::dirichlet;
};

/// Either region's series solves that region's equations on both sides of the interface; the outer one is
/// singular at the origin only. Throws InputError unless epsilon and mu are from 1e-4 to 1e4.
Case cylinder_case(const Cylinder& cylinder, double resolution);

}  // namespace seamwave::verify
