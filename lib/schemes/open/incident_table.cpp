#include "schemes/open/incident_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/lagrange.hpp"
#include "geometry/plane.hpp"
#include "schemes/open/waveform.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::schemes {

namespace {

constexpr double two_pi = 2 * std::numbers::pi;
/// Of the interpolation in a table.
constexpr int points = 8;
/// Three cells a wavelength. Shorter waves hardly move, so they are left out.
constexpr double highest_wavenumber = two_pi / 3;
/// Dispersion blurs the ends of a pulse by less than this many cells beyond what its group velocities
/// explain.
constexpr double blur = 16;

/// The x in [0, high] at which a rising function reaches `value`.
template <class Function>
double solve_rising(const Function& function, double value, double high) {
  double low = 0;
  for (int halving = 0; halving < 60; ++halving)
    ((function((low + high) / 2) < value) ? low : high) = (low + high) / 2;
  return (low + high) / 2;
}

double wavenumber_of(const Dispersion& dispersion, Point direction, double frequency) {
  return solve_rising([&](double k) { return dispersion.in_space(k * direction); },
                      dispersion.in_time(two_pi * frequency), 1.1 * highest_wavenumber);
}

/// The part of the wave's band that the grid carries.
FrequencyBand carried_band(const Model& model, const IncidentWave& wave, const Dispersion& dispersion,
                           std::vector<std::string>& warnings) {
  const double limit = solve_rising(dispersion.in_time,
                                    dispersion.in_space(highest_wavenumber * wave.direction), 2 / model.dt) /
                       two_pi;
  const double h = model.geometry.frame().spacing;
  const auto tell = [&](double share) {
    return fmt::format(
        "{} holds frequencies up to {:.4g}, and this grid carries a plane wave only up to {:.4g}: raise the "
        "resolution, or lower the frequency or the bandwidth",
        wave.key, band_of(wave.waveform, share).high / h, limit / h);
  };
  if (band_of(wave.waveform, 1e-2).high > limit) throw InputError(tell(1e-2));
  if (band_of(wave.waveform, 1e-5).high > limit) warnings.push_back(tell(1e-5));
  const FrequencyBand band = band_of(wave.waveform, 1e-10);
  return {band.low, std::min(band.high, limit)};
}

}  // namespace

IncidentTable::IncidentTable(const Model& model, const IncidentWave& wave, const Dispersion& dispersion,
                             std::vector<std::string>& warnings)
    : wave_(wave), dt_(model.dt) {
  const FrequencyBand band = carried_band(model, wave, dispersion, warnings);
  const auto wavenumber = [&](double frequency) {
    return wavenumber_of(dispersion, wave.direction, frequency);
  };
  constexpr int samples = 32;
  const double step = band.high / samples;
  slowest_ = HUGE_VAL;
  for (int k = 0; k < samples; ++k) {
    const double velocity = two_pi * step / (wavenumber((k + 1) * step) - wavenumber(k * step));
    slowest_ = std::min(slowest_, 0.99 * velocity);
    fastest_ = std::max(fastest_, 1.01 * velocity);
  }

  const Box box = model.excitation.total_field.value_or(Box{});
  const Point extent = box.high - box.low;
  const double length = std::abs(wave.direction.x) * extent.x + std::abs(wave.direction.y) * extent.y;
  spacing_ = std::clamp(0.6 / wavenumber(band.high), 0.5, 4.0);
  start_ = -(2 * margin + points * spacing_ / 2);
  entries_ = static_cast<int>((length - 2 * start_) / spacing_) + 2;

  // A sum over frequencies repeats in time. An entry is read only while the pulse, or the rise, passes it,
  // and the period is long enough that no copy of the wave is there then.
  const double passage = settling_time(wave.waveform) + (2 * blur - start_) / slowest_ +
                         (length - start_) * (1 / slowest_ - 1 / fastest_);
  const bool is_pulse = wave.waveform.bandwidth.has_value();
  const double period = is_pulse ? passage : 2 * passage;
  for (int m = static_cast<int>(band.low * period); m + 0.5 < band.high * period; ++m) {
    const double frequency = (m + 0.5) / period;
    const std::complex<double> spectrum =
        is_pulse ? spectrum_of(wave.waveform, frequency) : spectrum_until(wave.waveform, passage, frequency);
    transient_.push_back(harmonic(dispersion, frequency, 2 / period * spectrum));
  }
  if (!is_pulse)
    steady_.push_back(harmonic(dispersion, wave.waveform.frequency, {0, wave.waveform.amplitude}));
  for (Slot& slot : slots_) slot.values.resize(entries_ * transient_.front().amplitudes.size());
}

IncidentTable::Harmonic IncidentTable::harmonic(const Dispersion& dispersion, double frequency,
                                                std::complex<double> amplitude) const {
  const double k = wavenumber_of(dispersion, wave_.direction, frequency);
  Harmonic result{two_pi * frequency, dispersion.amplitudes(k * wave_.direction, two_pi * frequency)};
  for (std::complex<double>& factor : result.amplitudes) factor *= amplitude;
  for (int entry = 0; entry < entries_; ++entry) {
    result.cosines.push_back(std::cos(k * (start_ + entry * spacing_)));
    result.sines.push_back(std::sin(k * (start_ + entry * spacing_)));
  }
  return result;
}

void IncidentTable::add(TableSum& sum, Point at, double factor) const {
  const auto [first, weights] = geometry::LagrangeWeights<points>(
      (geometry::dot(wave_.direction, at - wave_.entry) - start_) / spacing_);
  if (sum.weights.empty()) sum.first = first;
  sum.weights.insert(sum.weights.begin(), std::max(0, sum.first - first), 0.0);
  sum.first = std::min(sum.first, first);
  sum.weights.resize(std::max<std::size_t>(sum.weights.size(), first + points - sum.first));
  for (int k = 0; k < points; ++k) sum.weights[first + k - sum.first] += factor * weights[k];
}

void IncidentTable::prepare(std::int64_t first_level, std::int64_t last_level) {
  for (std::int64_t level = first_level; level <= last_level; ++level) {
    Slot& slot = slots_[level & (kept_levels - 1)];
    if (slot.level == level) continue;
    slot.level = level;
    tabulate(slot);
  }
}

void IncidentTable::tabulate(Slot& slot) const {
  const double time = static_cast<double>(slot.level) * dt_;
  const auto entry_at = [&](double distance) {
    return static_cast<int>(std::clamp((distance - start_) / spacing_, 0.0, static_cast<double>(entries_)));
  };
  const int tail = entry_at((time - settling_time(wave_.waveform)) * slowest_ - blur);
  const int front = entry_at(time * fastest_ + blur);
  if (!slot.is_quiet) std::ranges::fill(slot.values, 0.0);
  slot.is_quiet = steady_.empty() && tail == front;
  for (const Harmonic& harmonic : steady_) accumulate(harmonic, time, 0, tail, slot);
  if (tail == front) return;
  for (const Harmonic& harmonic : transient_) accumulate(harmonic, time, tail, front, slot);
}

void IncidentTable::accumulate(const Harmonic& harmonic, double time, int begin, int end, Slot& slot) const {
  const std::complex<double> phase = std::polar(1.0, -harmonic.omega * time);
  double* values = slot.values.data();
  for (const std::complex<double>& amplitude : harmonic.amplitudes) {
    const std::complex<double> factor = amplitude * phase;
    for (int k = begin; k < end; ++k)
      values[k] += factor.real() * harmonic.cosines[k] - factor.imag() * harmonic.sines[k];
    values += entries_;
  }
}

double IncidentTable::read(const TableSum& sum, int quantity, std::int64_t level) const {
  const double* values =
      slot_of(level).values.data() + static_cast<std::ptrdiff_t>(quantity) * entries_ + sum.first;
  double total = 0;
  for (std::size_t k = 0; k < sum.weights.size(); ++k) total += sum.weights[k] * values[k];
  return total;
}

}  // namespace seamwave::schemes
