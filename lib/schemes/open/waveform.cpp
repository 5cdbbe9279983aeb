#include "schemes/open/waveform.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace seamwave::schemes {

namespace {

using std::numbers::pi;

/// From time 0 to the peak of a pulse, or to the middle of a rise, in standard deviations.
constexpr double delay = 6;

double deviation_of(const Waveform& waveform) { return 1 / waveform.bandwidth.value_or(waveform.frequency); }

/// The spectrum of a Gaussian of unit area.
double gaussian_spectrum(double deviation, double frequency) {
  return std::exp(-2 * std::pow(pi * deviation * frequency, 2));
}

/// The spectrum of amplitude * envelope * sin(2 pi f0 t), from that of the envelope.
template <class Envelope>
std::complex<double> modulated(const Waveform& waveform, double frequency, Envelope envelope) {
  return std::complex<double>(0, waveform.amplitude / 2) *
         (envelope(frequency - waveform.frequency) - envelope(frequency + waveform.frequency));
}

}  // namespace

double value_of(const Waveform& waveform, double time) {
  const double deviation = deviation_of(waveform);
  const double offset = time / deviation - delay;
  const double angular = 2 * pi * waveform.frequency;
  if (!waveform.bandwidth) {
    return waveform.amplitude * std::erfc(-offset / std::numbers::sqrt2) / 2 * std::sin(angular * time);
  }
  // Past this the Gaussian is below rounding.
  if (std::abs(offset) > 9) return 0;
  return waveform.amplitude * std::exp(-offset * offset / 2) * std::sin(angular * offset * deviation);
}

std::optional<double> end_of(const Waveform& waveform) {
  return waveform.bandwidth ? std::optional(settling_time(waveform)) : std::nullopt;
}

double settling_time(const Waveform& waveform) { return 2 * delay * deviation_of(waveform); }

std::complex<double> spectrum_of(const Waveform& pulse, double frequency) {
  const double deviation = deviation_of(pulse);
  return std::polar(deviation * std::sqrt(2 * pi), 2 * pi * frequency * delay * deviation) *
         modulated(pulse, frequency, [&](double f) { return gaussian_spectrum(deviation, f); });
}

std::complex<double> spectrum_until(const Waveform& wave, double stop, double frequency) {
  // The envelope is a box from `rise` to `fall`, smoothed by a Gaussian.
  const double deviation = deviation_of(wave);
  const double rise = delay * deviation;
  const double fall = stop + rise;
  return modulated(wave, frequency, [&](double f) {
    const double box = f == 0 ? fall - rise : std::sin(pi * f * (fall - rise)) / (pi * f);
    return box * gaussian_spectrum(deviation, f) * std::polar(1.0, pi * f * (rise + fall));
  });
}

FrequencyBand band_of(const Waveform& waveform, double share) {
  const double half_width = std::sqrt(-2 * std::log(share)) / (2 * pi * deviation_of(waveform));
  return {std::max(0.0, waveform.frequency - half_width), waveform.frequency + half_width};
}

}  // namespace seamwave::schemes
