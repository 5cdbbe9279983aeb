// A source's waveform in time and in frequency. Times and frequencies are in the waveform's own unit.
#pragma once

#include <complex>
#include <optional>

#include "seamwave/sources.hpp"

namespace seamwave::schemes {

struct FrequencyBand {
  double low = 0;
  double high = 0;
};

/// A continuous wave rises as an error function whose standard deviation is one period, centred on the sixth.
/// Neither kind has a mean above 1e-8 of its peak, so neither leaves a static field.
double value_of(const Waveform& waveform, double time);

/// When a pulse has fallen to 2e-8 of its peak. A continuous wave has no end.
std::optional<double> end_of(const Waveform& waveform);
/// When a pulse has ended, or a continuous wave is within 1e-9 of its amplitude.
double settling_time(const Waveform& waveform);

/// The integral of value * exp(2 pi i f t) dt, for a pulse.
std::complex<double> spectrum_of(const Waveform& pulse, double frequency);
/// The same for a continuous wave that holds until `stop`, and then falls as it rose.
std::complex<double> spectrum_until(const Waveform& wave, double stop, double frequency);

/// Where the envelope's spectrum is above `share` of its peak. For a continuous wave this is the band of its
/// rise.
FrequencyBand band_of(const Waveform& waveform, double share);

}  // namespace seamwave::schemes
