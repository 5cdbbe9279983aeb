#include <algorithm>
#include <cmath>

#include "verify/bar_cases.hpp"

namespace seamwave::verify {

double BarTrial::error() const { return std::abs(estimate.value - exact); }

double BarTrial::error_over_bar() const { return estimate.error ? error() / *estimate.error : HUGE_VAL; }

std::vector<BarTrial> trials_of(const BarCase& test, const Convergence& convergence) {
  const auto& data = convergence.finest.monitors[0].data;
  const MonitorEstimates& estimates = convergence.monitors[0];
  std::vector<BarTrial> trials;
  const auto add = [&](double at, std::size_t k) {
    trials.push_back({test.value_at(at), estimates.values[k]});
  };
  const auto add_spectrum = [&](const std::vector<double>& frequencies) {
    for (std::size_t k = 0; k < frequencies.size(); ++k) add(frequencies[k], k);
  };
  if (const auto* flux = std::get_if<FluxResult>(&data)) add_spectrum(flux->frequencies);
  if (const auto* scattering = std::get_if<ScatteringResult>(&data)) add_spectrum(scattering->frequencies);
  if (const auto* probe = std::get_if<ProbeResult>(&data)) {
    // From when the pulse is well on its way, since it starts with a step of 1e-8.
    for (std::size_t part = 4; part < 16; ++part) {
      const std::size_t k = part * (probe->times.size() - 1) / 15;
      add(probe->times[k], k);
    }
  }
  for (std::size_t k = 0; k < estimates.modes.size(); ++k) {
    const ModeEstimate& mode = estimates.modes[k];
    if (!mode.frequency.error && mode.frequency.cause == ErrorCause::layers) continue;
    const Resonance exact = test.mode_near(std::get<ResonanceResult>(data).modes[k]);
    trials.push_back({exact.frequency, mode.frequency});
    if (mode.q && std::isfinite(exact.q)) trials.push_back({exact.q, *mode.q});
  }
  return trials;
}

BarScore score_of(const std::vector<BarTrial>& trials) {
  BarScore score{.results = static_cast<int>(trials.size())};
  std::vector<double> widths;
  for (const BarTrial& trial : trials) {
    const double share = trial.error_over_bar();
    widths.push_back(trial.estimate.error ? 1 / share : HUGE_VAL);
    if (share <= 1) ++score.within;
    if (trial.estimate.error) {
      score.worst = std::max(score.worst, share);
    } else {
      ++score.without_bar;
    }
  }
  std::ranges::sort(widths);
  if (!widths.empty()) score.median_bar = widths[widths.size() / 2];
  return score;
}

}  // namespace seamwave::verify
