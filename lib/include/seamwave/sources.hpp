#pragma once

#include <functional>
#include <optional>
#include <variant>

#include "seamwave/point.hpp"

namespace seamwave {

/// amplitude * envelope(t) * sin(2 pi frequency (t - t0)).
struct Waveform {
  double frequency = 0;
  /// A pulse: a Gaussian envelope with standard deviation 1 / bandwidth, which peaks at t0 = 6 / bandwidth.
  /// Without it the wave is continuous, t0 is 0, and the envelope rises smoothly to 1 over the first periods.
  std::optional<double> bandwidth;
  double amplitude = 1;
};

/// A current along z through one point: electric for the Ez polarization, and magnetic for Hz.
/// It adds waveform(t) delta(x - position) to the right-hand side of the z field's equation.
struct PointSource {
  Point position;
  Waveform waveform;
};

/// A sheet of such currents; the waveform is per unit length.
struct LineSource {
  Point from;
  Point to;
  Waveform waveform;
  std::function<double(Point)> profile;  ///< multiplies the current; 1 if empty
};

/// A plane wave in the background, whose z field is the waveform where the wave enters. It fills a box a few
/// cells inside the absorbing layers, and outside that box only the scattered field is left. On an axis
/// without absorbing layers the box has no sides.
struct PlaneWave {
  double angle = 0;  ///< of travel, in degrees from +x
  Waveform waveform;
};

using Source = std::variant<PointSource, LineSource, PlaneWave>;

}  // namespace seamwave
