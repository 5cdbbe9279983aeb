// Two gratings of silicon bars, as scenes and as input for the modal method.
#pragma once

#include <string>

#include "seamwave/scene.hpp"
#include "verify/corners/modal.hpp"

namespace seamwave::verify {

struct GratingCase {
  std::string name;
  LamellarStack stack;  ///< of one layer, whose middle is at x = 0 in the scene
  /// With one pulse at normal incidence, and one flux monitor across the period behind the grating.
  Scene scene;

  [[nodiscard]] const std::vector<double>& frequencies() const;
  /// At each frequency, by the modal method.
  [[nodiscard]] std::vector<double> exact_transmittances() const;
  /// Of a run of the scene: its flux over the exact flux of the source in vacuum.
  [[nodiscard]] std::vector<double> transmittances(const Results& results) const;
};

/// Bars of 0.43 by 0.5 in air, with a period of 0.8, under a plane wave. The resolution is a multiple of 5.
GratingCase grating_bars(Polarization polarization, double resolution);
/// Ridges of 0.22 by 0.38 on glass, with a period of 0.7, under a sheet of current. The resolution is a
/// multiple of 10.
GratingCase ridges_on_glass(Polarization polarization, double resolution);

/// The largest difference between two spectra.
double largest_difference(const std::vector<double>& first, const std::vector<double>& second);

}  // namespace seamwave::verify
