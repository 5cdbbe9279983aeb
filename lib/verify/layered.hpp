// Exact answers for flat structures: stacks of films, slab guides and lamellar gratings. Materials have mu
// = 1.
#pragma once

#include <vector>

#include "seamwave/problem.hpp"

namespace seamwave::verify {

struct Film {
  double thickness = 0;
  double index = 1;
};

/// The share of the power that passes from vacuum into a substrate at normal incidence, by transfer matrices.
double stack_transmittance(const std::vector<Film>& films, double substrate_index, double frequency);

/// A slab in vacuum.
struct SlabGuide {
  Film core;
  Polarization polarization = Polarization::ez;

  /// The frequency of the fundamental mode at a wavenumber, both in cycles.
  [[nodiscard]] double frequency_at(double wavenumber) const;
};

/// One row of rectangular bars in vacuum.
struct Grating {
  double period = 0;
  double width = 0;      ///< of a bar, along the row
  double thickness = 0;  ///< across the row
  double epsilon = 1;
  Polarization polarization = Polarization::ez;

  /// The share of the power that passes at normal incidence, in all orders, by the Fourier modal method with
  /// 241 orders. In Hz it is good to about 2e-5, and in Ez far better.
  [[nodiscard]] double transmittance(double frequency) const;
};

}  // namespace seamwave::verify
