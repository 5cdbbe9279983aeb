// Exact answers for devices in vacuum, against which the monitors are measured. Materials have mu = 1.
#pragma once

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
