// The damped oscillations in a signal. Times are in samples, and frequencies in radians a sample.
#pragma once

#include "simulation/harmonics/filter_diagonalization.hpp"

namespace seamwave::simulation {

/// A pole that three fits, each of a different portion of the signal, agree on.
struct Harmonic : Pole {
  double error = 0;  ///< in omega: the most by which the fits differ
  /// In omega, of the poles that were too close to tell apart and so were joined in this one.
  double spread = 0;
};

struct Harmonics {
  std::vector<Harmonic> found;  ///< by rising frequency
  bool is_complete = true;      ///< false if the fits disagree on a strong and lasting part of the band
};

inline constexpr std::size_t shortest_signal = 24;

/// Those between two frequencies, less any that never reach the amplitude `floor`. A real signal has no
/// `imaginary` part.
Harmonics find_harmonics(std::span<const double> signal, double low, double high, double floor,
                         std::span<const double> imaginary = {});

}  // namespace seamwave::simulation
