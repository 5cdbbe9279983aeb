// Symmetry, reciprocity and growth, which each take one more run.
#include "verify/invariants/invariants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "geometry/plane.hpp"
#include "schemes/conservative/design/design.hpp"
#include "simulation/scene/scene_model.hpp"
#include "verify/invariants/signal.hpp"
#include "verify/random_geometry.hpp"

namespace seamwave::verify::invariants {

namespace {

/// Where a check of the certificate fails depends on the order of the nodes, so a repair breaks a tie too.
bool is_repaired(const Scene& scene) {
  if (scene.settings.scheme != Scheme::conservative) return false;
  const schemes::Model model = simulation::model_of(scene);
  const schedule::Workers workers(1);
  const schemes::conservative::LocalSolutions solutions(model, workers);
  return schemes::conservative::design_operator(model, &solutions, workers).rounds > 0;
}

}  // namespace

double truncation(const Trial& trial) {
  const Sketch& sketch = trial.sketch;
  const Waveform& waveform = sketch.waveform();
  const double top = waveform.frequency + waveform.bandwidth.value_or(0) / (2 * std::numbers::pi);
  const double cell = 1 / sketch.domain().resolution;
  const int order = sketch.frame.settings.scheme == Scheme::cfm_yee ? 2 : 4;
  return std::pow(2 * std::numbers::pi * top * sketch.greatest_index() * cell, order) +
         std::pow(cell / sketch.least_radius, order);
}

bool warns_of(const Results& results, std::string_view words) {
  return std::ranges::any_of(
      results.warnings, [&](const std::string& warning) { return warning.find(words) != std::string::npos; });
}

bool doubts_in_plane_field(const Results& results, const std::string& monitor) {
  return warns_of(results, fmt::format("monitor \"{}\" reads the in-plane field", monitor));
}

bool doubts_current(const Results& results) { return warns_of(results, "strength wrong"); }

Verdict symmetry(const Trial& trial) {
  const Sketch& sketch = trial.sketch;
  // Away from interfaces, the conservative scheme breaks no tie.
  const bool is_exact =
      !sketch.has_ties || (sketch.figures.empty() && sketch.frame.settings.scheme == Scheme::conservative);
  if (!is_exact && doubts_current(trial.results)) return {};
  const Scene turned = image_of(sketch, trial.symmetry).scene();
  const Results image = trial.subject.run(turned);
  const auto measure = [&](Compare what, double bound) {
    const Difference difference = difference_between(sketch, trial.results, image, trial.symmetry, what);
    return Measure{difference.size, bound, fmt::format("{}, {}", difference.monitor, trial.symmetry.name())};
  };
  Measure strict = is_exact ? measure(Compare::all, sketch.figures.empty() ? rounding : fitted_rounding)
                            : measure(Compare::resolved, truncation(trial));
  // Whether there is a repair may not depend on the turn, so it excuses nothing unless both have one.
  if (strict.holds() || !is_repaired(sketch.scene()) || !is_repaired(turned)) return strict;
  return measure(Compare::repaired, truncation(trial));
}

Verdict reciprocity(const Trial& trial) {
  const Sketch& sketch = trial.sketch;
  Scene scene = sketch.scene();
  const auto is_partner = [](const Monitor& monitor) { return monitor.name.starts_with(role::partner); };
  const Point partner =
      std::get<ProbeMonitor>(std::ranges::find_if(scene.monitors, is_partner)->kind).position;
  if (sketch.current_points.empty() || sketch.is_near_current(partner) || doubts_current(trial.results))
    return {};
  scene.problem.domain.bloch = -1 * scene.problem.domain.bloch;
  scene.problem.sources = {PointSource{partner, sketch.waveform()}};
  std::erase_if(scene.monitors, [&](const Monitor& monitor) {
    return !monitor.name.starts_with(role::current) && !is_partner(monitor);
  });
  const Results exchanged = trial.subject.run(scene);
  if (doubts_current(exchanged)) return {};

  const auto at_partner = [](const Results& results) {
    return Signal(*results_of<ProbeResult>(results, role::partner).at(0));
  };
  const auto at_current = [&](const Results& results) {
    return Signal(results_of<ProbeResult>(results, role::current), sketch.current_weights);
  };
  const Signal there = at_partner(trial.results);
  const Signal back = at_current(exchanged);
  double gap = 0;
  for (std::size_t k = 0; k < there.values().size(); ++k)
    gap = std::max(gap, std::abs(there.values()[k] - back.values().at(k)));
  // Either may lie in the other's shadow, so the scale is the mean of what each current makes at itself.
  const double scale =
      std::max(there.peak(), std::sqrt(at_current(trial.results).peak() * at_partner(exchanged).peak()));
  return Measure{gap / scale, truncation(trial)};
}

Verdict no_growth(const Trial& trial) {
  if (!trial.sketch.takes_noise) return {};
  constexpr double steps = 3000;
  Scene scene = trial.sketch.scene();
  const Domain& domain = scene.problem.domain;
  const auto inset = [&](Boundary boundary) {
    return boundary == Boundary::pml || boundary == Boundary::absorber ? domain.pml : 0;
  };
  const Point half = 0.5 * domain.size - Point{inset(domain.boundary_x), inset(domain.boundary_y)};
  // The energy leaves out the layers, so the noise does too.
  scene.problem.initial_fields = [interior = Box{domain.center - half, domain.center + half},
                                  noise = white_noise(0)](const Site& site) {
    return geometry::contains(interior, site.at) ? noise(site) : Fields{};
  };
  scene.problem.sources.clear();
  scene.monitors = {{std::string(role::energy), EnergyMonitor{}}};
  scene.stop = {.time = steps * trial.results.time_step};
  const Results results = trial.subject.run(scene);
  const std::vector<double>& energy = results_of<EnergyResult>(results, role::energy).at(0)->energy;
  const auto middle = energy.begin() + std::ssize(energy) / 2;
  const double early = *std::max_element(middle - std::ssize(energy) / 4, middle);
  const double late = *std::max_element(middle + std::ssize(energy) / 4, energy.end());
  const bool is_exact = scene.settings.scheme == Scheme::conservative && trial.sketch.is_closed();
  return Measure{late / early - 1, is_exact ? rounding : 0.1,
                 fmt::format("{:.3g} of the first", late / energy[0])};
}

}  // namespace seamwave::verify::invariants
