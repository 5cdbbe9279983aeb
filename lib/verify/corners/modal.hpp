// Diffraction by a stack of lamellar layers, by the Fourier modal method. It shares nothing with the schemes.
#pragma once

#include <vector>

#include "seamwave/problem.hpp"

namespace seamwave::verify {

/// The layers are stacked along x and periodic in y, with mu = 1. The wave comes from low x.
struct LamellarStack {
  struct Bar {
    double center = 0;
    double width = 0;
    double epsilon = 1;
  };
  struct Layer {
    double thickness = 0;
    double epsilon = 1;     ///< between the bars
    std::vector<Bar> bars;  ///< later ones cover earlier ones
  };

  double period = 1;
  double epsilon_before = 1;
  std::vector<Layer> layers;
  double epsilon_after = 1;
};

/// Shares of the incident power, in the order whose wavenumber along y is the incident one plus 2 pi order /
/// period.
struct Efficiency {
  int order = 0;
  double reflected = 0;
  double transmitted = 0;
};

/// Of each order that travels on either side, rising. The angle of travel is in degrees from +x. The series
/// runs from -harmonics to harmonics; with two edges of bars in a period, the default is good to about 1e-6.
std::vector<Efficiency> efficiencies(const LamellarStack& stack, Polarization polarization, double frequency,
                                     double angle = 0, int harmonics = 30);

/// In all orders.
double transmittance(const std::vector<Efficiency>& orders);

}  // namespace seamwave::verify
