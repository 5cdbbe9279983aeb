// What a run records. Spectra are of F(f) = integral of field(t) exp(2 pi i f t) dt, over the whole run.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "seamwave/point.hpp"

namespace seamwave {

/// The z field at a point, over time.
struct ProbeMonitor {
  Point position;
};

/// The energy outside the absorbing layers, over time.
struct EnergyMonitor {};

/// The fields on the whole grid: their spectra at some frequencies, and their values at some times.
struct FieldMonitor {
  std::vector<double> frequencies;
  std::vector<double> times;
};

/// The spectrum of the power, Re(E x conj(H)), through a segment or out of a box.
struct FluxMonitor {
  /// Through a segment, the power to the right of the way from `from` to `to` counts as positive.
  Point from;
  Point to;
  std::vector<double> frequencies;
  bool is_box = false;  ///< `from` and `to` are opposite corners
};

/// The scattering width and far-field pattern of all the shapes, under the problem's one plane wave.
struct ScatteringMonitor {
  std::vector<double> frequencies;
};

/// The modes that ring at a point once the sources have ended, between two frequencies.
struct ResonanceMonitor {
  Point position;
  double low_frequency = 0;
  double high_frequency = 0;
};

struct Monitor {
  std::string name;  ///< not empty, and unlike every other monitor's
  std::variant<ProbeMonitor, EnergyMonitor, FieldMonitor, FluxMonitor, ScatteringMonitor, ResonanceMonitor>
      kind;
};

}  // namespace seamwave
