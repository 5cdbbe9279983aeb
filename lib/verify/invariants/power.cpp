// Poynting's theorem, for eps z_t = curl + J: the current J does the work Re(J conj(z)).
#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "geometry/gauss.hpp"
#include "schemes/open/waveform.hpp"
#include "verify/invariants/invariants.hpp"
#include "verify/invariants/signal.hpp"

namespace seamwave::verify::invariants {

namespace {

/// Where the end of the run may upset a balance by more than this share, the balance is not taken.
constexpr double loosest_cut_off = 0.05;

const EnergyResult& energy_of(const Trial& trial) {
  return *results_of<EnergyResult>(trial.results, role::energy).at(0);
}

Signal field_at_current(const Trial& trial) {
  return {results_of<ProbeResult>(trial.results, role::current), trial.sketch.current_weights};
}

/// Re(J conj(z)) of the spectra.
double power_of_current(const Trial& trial, double frequency) {
  const Signal field = field_at_current(trial);
  ProbeResult current{.times = {0, field.interval()}};
  for (std::size_t k = 0; k < field.values().size(); ++k)
    current.values.push_back(
        schemes::value_of(trial.sketch.waveform(), static_cast<double>(k) * field.interval()));
  return (Signal(current).spectrum(frequency) * std::conj(field.spectrum(frequency))).real();
}

/// The background's coefficient of z in the energy, and the ratio of the in-plane field to z in its waves.
struct Medium {
  double inertia;
  double admittance;
};

Medium background_of(const Domain& domain) {
  const double epsilon = domain.background.epsilon({});
  const double mu = domain.background.mu({});
  return domain.polarization == Polarization::ez ? Medium{epsilon, std::sqrt(epsilon / mu)}
                                                 : Medium{mu, std::sqrt(mu / epsilon)};
}

/// The greatest ratio of eps mu between a shape and the background.
double contrast_of(const Sketch& sketch) {
  const Material& background = sketch.domain().background;
  double contrast = 1;
  for (const Figure& figure : sketch.figures) {
    const double ratio = figure.epsilon * figure.mu / (background.epsilon({}) * background.mu({}));
    contrast = std::max({contrast, ratio, 1 / ratio});
  }
  return contrast;
}

void keep_worse(Verdict& worst, const Measure& measure) {
  if (!worst || !(measure.value / measure.bound <= worst->value / worst->bound)) worst = measure;
}

}  // namespace

// Spectra that end at a time T obey   flux - power = -Re(exp(i omega T) <fields(T), spectra>),   in the inner
// product of the energy over the enclosure. By Cauchy and Schwarz that is at most 2 sqrt(U(T) U(spectra)).
Verdict flux_balance(const Trial& trial) {
  const auto sides = results_of<FluxResult>(trial.results, role::side);
  if (sides.empty() || (trial.sketch.encloses_source && doubts_current(trial.results))) return {};
  for (const MonitorResult& monitor : trial.results.monitors) {
    if (monitor.name.starts_with(role::side) && doubts_in_plane_field(trial.results, monitor.name)) return {};
  }
  const auto rim = results_of<ProbeResult>(trial.results, role::rim);
  const Point size = trial.sketch.enclosure.high - trial.sketch.enclosure.low;
  const Medium medium = background_of(trial.sketch.domain());
  Verdict worst;
  for (std::size_t f = 0; f < sides[0]->frequencies.size(); ++f) {
    const double frequency = sides[0]->frequencies[f];
    double imbalance = trial.sketch.encloses_source ? -power_of_current(trial, frequency) : 0;
    double gross = std::abs(imbalance);
    for (const FluxResult* side : sides) {
      imbalance += side->flux[f];
      gross += std::abs(side->flux[f]);
    }
    double square = 0;
    for (const ProbeResult* probe : rim)
      square += std::norm(Signal(*probe).spectrum(frequency)) / static_cast<double>(rim.size());
    // What would pass if the field on the rim were a wave that went in at one half and out at the other.
    const double scale = std::max(gross, medium.admittance * square * (size.x + size.y));
    const double spectral_energy = scale / medium.admittance * medium.inertia * contrast_of(trial.sketch) *
                                   size.x * size.y / (size.x + size.y);
    const double cut_off = 2 * std::sqrt(std::abs(energy_of(trial).energy.back()) * spectral_energy) / scale;
    if (!(cut_off < loosest_cut_off)) continue;
    keep_worse(worst, {std::abs(imbalance) / scale, truncation(trial) + cut_off,
                       fmt::format("frequency {:.4g}, cut off by {:.2g}", frequency, cut_off)});
  }
  return worst;
}

Verdict energy_balance(const Trial& trial) {
  if (!trial.sketch.is_closed() || trial.sketch.current_points.empty() || trial.sketch.has_staircase_energy())
    return {};
  const Signal field = field_at_current(trial);
  const auto& [times, energy] = energy_of(trial);
  double work = 0;
  double gap = 0;
  for (std::size_t k = 1; k < times.size() && times[k] <= field.end(); ++k) {
    for (const auto& [time, weight] : geometry::gauss_rule(6, times[k - 1], times[k]))
      work += weight * schemes::value_of(trial.sketch.waveform(), time) * field.at(time).real();
    if (!trial.sketch.has_near_field_at(times[k])) gap = std::max(gap, std::abs(energy[k] - work));
  }
  return Measure{gap / std::ranges::max(energy), truncation(trial)};
}

Verdict far_field_balance(const Trial& trial) {
  const auto found = results_of<ScatteringResult>(trial.results, role::scattering);
  // The width is what goes out less what comes back, and the pattern only what goes out.
  if (found.empty() || trial.sketch.figures.empty() || warns_of(trial.results, "reflects")) return {};
  const std::vector<double>& energy = energy_of(trial).energy;
  const double cut_off = std::sqrt(std::abs(energy.back()) / std::ranges::max(energy));
  if (!(cut_off < loosest_cut_off)) return {};
  const ScatteringResult& result = *found[0];
  Verdict worst;
  for (std::size_t f = 0; f < result.frequencies.size(); ++f) {
    const std::vector<double>& pattern = result.pattern[f];
    const double sum = 2 * std::numbers::pi * std::reduce(pattern.begin(), pattern.end()) /
                       static_cast<double>(pattern.size());
    keep_worse(worst, {std::abs(sum / result.width[f] - 1), truncation(trial) + cut_off,
                       fmt::format("frequency {:.4g}", result.frequencies[f])});
  }
  return worst;
}

}  // namespace seamwave::verify::invariants
