// Exact answers for devices in vacuum, against which the monitors are measured. Materials have mu = 1.
#pragma once

#include <vector>

#include "seamwave/problem.hpp"

namespace seamwave::verify {

struct Ring {
  double inner_radius = 1;
  double outer_radius = 2;
  double index = 3.4;
  Polarization polarization = Polarization::ez;
};

struct Resonance {
  double frequency = 0;
  double q = 0;
};

/// The root of the ring's Bessel determinant, for fields that vary as exp(i m theta), that the secant method
/// reaches from a frequency. Throws RunError if it reaches none.
Resonance ring_resonance(const Ring& ring, int m, double guess);

/// A square of rods on a lattice of period 1, with the middle rod left out. The polarization is Ez.
struct RodCavity {
  int side = 5;  ///< in rods; odd
  double radius = 0.2;
  double index = 3.4;

  [[nodiscard]] std::vector<Point> centers() const;
  /// The pole of the field at the middle that the secant method reaches from a frequency, by multiple
  /// scattering of cylindrical waves up to `order`. Throws RunError if it reaches none.
  [[nodiscard]] Resonance resonance(double guess, int order = 4) const;
};

/// The Mie series of a cylinder under a plane wave along +x.
struct MieCylinder {
  double radius = 0.6;
  double epsilon = 2.25;
  Polarization polarization = Polarization::ez;

  [[nodiscard]] double width(double frequency) const;
  /// The width per radian, at an angle in degrees.
  [[nodiscard]] double pattern(double frequency, double angle) const;
};

/// The share of the power that a slab passes at normal incidence (Airy's formula).
double slab_transmittance(double thickness, double index, double frequency);

}  // namespace seamwave::verify
