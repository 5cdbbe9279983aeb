#include "verify/corners/grating_cases.hpp"

#include <cmath>
#include <numbers>

#include "verify/device_scenes.hpp"

namespace seamwave::verify {

namespace {

using std::numbers::pi;

constexpr double silicon = 12.1;
constexpr double glass = 2.085;

Domain open_along_x(Point size, double pml, Polarization polarization, double resolution) {
  return {.size = size,
          .resolution = resolution,
          .polarization = polarization,
          .boundary_x = Boundary::pml,
          .boundary_y = Boundary::periodic,
          .pml = pml};
}

/// The magnitude of the incident z field's spectrum. A sheet of current sends half of its waveform each way.
double incident_amplitude(const Source& source, double frequency) {
  const auto* sheet = std::get_if<LineSource>(&source);
  const Waveform& pulse = sheet != nullptr ? sheet->waveform : std::get<PlaneWave>(source).waveform;
  const double width = 1 / pulse.bandwidth.value_or(0);
  const auto lobe = [&](double centre) {
    return std::exp(-2 * std::pow(pi * width * (frequency - centre), 2));
  };
  return (sheet != nullptr ? 0.5 : 1) * pulse.amplitude * std::sqrt(pi / 2) * width *
         (lobe(pulse.frequency) - lobe(-pulse.frequency));
}

}  // namespace

const std::vector<double>& GratingCase::frequencies() const {
  return std::get<FluxMonitor>(scene.monitors[0].kind).frequencies;
}

std::vector<double> GratingCase::exact_transmittances() const {
  std::vector<double> shares;
  for (const double frequency : frequencies()) {
    shares.push_back(transmittance(efficiencies(stack, scene.problem.domain.polarization, frequency)));
  }
  return shares;
}

std::vector<double> GratingCase::transmittances(const Results& results) const {
  std::vector<double> shares = std::get<FluxResult>(results.monitors[0].data).flux;
  for (std::size_t k = 0; k < shares.size(); ++k) {
    shares[k] /= stack.period * std::pow(incident_amplitude(scene.problem.sources[0], frequencies()[k]), 2);
  }
  return shares;
}

GratingCase grating_bars(Polarization polarization, double resolution) {
  Scene scene;
  scene.problem.domain = open_along_x({5, 0.8}, 0.6, polarization, resolution);
  scene.problem.shapes = {{Curve::rectangle({0, 0}, {0.43, 0.5}), {.epsilon = silicon}}};
  scene.problem.sources = {PlaneWave{.waveform = {.frequency = 0.68, .bandwidth = 0.6}}};
  scene.monitors = {{"passed", FluxMonitor{{1.3, -0.4}, {1.3, 0.4}, evenly(0.55, 0.8, 11)}}};
  scene.stop.time = 250;
  return {"bars", {.period = 0.8, .layers = {{0.43, 1, {{0, 0.5, silicon}}}}}, scene};
}

GratingCase ridges_on_glass(Polarization polarization, double resolution) {
  Scene scene;
  scene.problem.domain = open_along_x({6, 0.7}, 1, polarization, resolution);
  scene.problem.shapes = {{Curve::rectangle({5.11, 0}, {10, 10}), {.epsilon = glass}},
                          {Curve::rectangle({0, 0}, {0.22, 0.38}), {.epsilon = silicon}}};
  scene.problem.sources = {LineSource{{-1.5, -0.35}, {-1.5, 0.35}, {.frequency = 0.65, .bandwidth = 0.5}}};
  scene.monitors = {{"passed", FluxMonitor{{1.5, -0.35}, {1.5, 0.35}, {0.6, 0.65, 0.7}}}};
  scene.stop.time = 400;
  return {
      "ridges", {.period = 0.7, .layers = {{0.22, 1, {{0, 0.38, silicon}}}}, .epsilon_after = glass}, scene};
}

double largest_difference(const std::vector<double>& first, const std::vector<double>& second) {
  double largest = 0;
  for (std::size_t k = 0; k < first.size(); ++k)
    largest = std::max(largest, std::abs(first[k] - second.at(k)));
  return largest;
}

}  // namespace seamwave::verify
