#include "verify/device_scenes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "schemes/open/waveform.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::verify {

namespace {

constexpr double slab_thickness = 0.53;
constexpr double slab_index = 2;

Domain open_square(double side, double pml, Polarization polarization, double resolution) {
  return {.size = {side, side},
          .resolution = resolution,
          .polarization = polarization,
          .boundary_x = Boundary::pml,
          .boundary_y = Boundary::pml,
          .pml = pml};
}

const std::vector<double>& flux_of(const Results& results, std::size_t monitor) {
  return std::get<FluxResult>(results.monitors[monitor].data).flux;
}

/// Every list of numbers in some results, in micrometres.
class Lists {
 public:
  Lists(const Results& results, double unit) : unit_(unit) {
    for (const MonitorResult& monitor : results.monitors) std::visit(*this, monitor.data);
    add_fields(results.final_fields, 0);
  }

  void operator()(const ProbeResult& probe) {
    add(probe.times, 1);
    add(probe.values, 0);
  }
  void operator()(const EnergyResult& energy) {
    add(energy.times, 1);
    add(energy.energy, 2);
  }
  void operator()(const FluxResult& flux) { add(flux.flux, 3); }
  void operator()(const ScatteringResult& scattering) {
    add(scattering.width, 1);
    for (const std::vector<double>& pattern : scattering.pattern) add(pattern, 1);
  }
  void operator()(const FieldResult& field) {
    for (const FieldFrame& frame : field.frames) add_fields(frame, 0);
    for (const FieldSpectrum& spectrum : field.spectra) add_fields(spectrum, 1);
  }
  void operator()(const ResonanceResult& resonances) {
    for (const Mode& mode : resonances.modes) {
      add(std::vector{mode.frequency}, -1);
      add(std::vector{mode.q.value_or(0)}, 0);
      add(std::vector{mode.amplitude}, 0);
    }
  }

  std::vector<std::vector<std::complex<double>>> lists;

 private:
  /// `lengths` is the power of length in their dimension.
  template <class Value>
  void add(const std::vector<Value>& values, int lengths) {
    lists.emplace_back(values.begin(), values.end());
    for (std::complex<double>& value : lists.back()) value *= std::pow(unit_, lengths);
  }
  void add_fields(const auto& fields, int lengths) {
    add(fields.x, lengths);
    add(fields.y, lengths);
    add(fields.z, lengths);
  }

  double unit_;
};

}  // namespace

std::vector<double> evenly(double first, double last, int count) {
  std::vector<double> values(count);
  for (int k = 0; k < count; ++k) values[k] = std::lerp(first, last, k / (count - 1.0));
  return values;
}

Scene ring_scene(Polarization polarization, double resolution) {
  const Ring ring;
  constexpr Point place{1.43, 0.17};
  const bool is_ez = polarization == Polarization::ez;
  return {.problem = {.domain = open_square(16, 4, polarization, resolution),
                      .shapes = {{Curve::circle({}, ring.outer_radius), {.epsilon = ring.index * ring.index}},
                                 {Curve::circle({}, ring.inner_radius), {}}},
                      .sources = {PointSource{place, {is_ez ? 0.176 : 0.2, 0.1}}}},
          .monitors = {{"ring", ResonanceMonitor{place, 0.11, 0.23}}},
          .stop = {.time = 400}};
}

std::vector<Resonance> ring_modes(Polarization polarization) {
  std::vector<Resonance> modes;
  for (int m = 3; m <= 5; ++m) {
    const double guess = polarization == Polarization::ez ? 0.031 + 0.029 * m : 0.078 + 0.026 * m;
    modes.push_back(ring_resonance({.polarization = polarization}, m, guess));
  }
  return modes;
}

std::size_t nearest_mode(const Results& results, double frequency) {
  const std::vector<Mode>& modes = std::get<ResonanceResult>(results.monitors[0].data).modes;
  if (modes.empty()) throw RunError("the run found no mode");
  return std::ranges::min_element(modes, {},
                                  [&](const Mode& mode) { return std::abs(mode.frequency - frequency); }) -
         modes.begin();
}

Scene mie_scene(Polarization polarization, double resolution) {
  const MieCylinder cylinder;
  return {.problem = {.domain = open_square(4, 1, polarization, resolution),
                      .shapes = {{Curve::circle({}, cylinder.radius), {.epsilon = cylinder.epsilon}}},
                      .sources = {PlaneWave{0, {0.75, 1.5}}}},
          .monitors = {{"mie", ScatteringMonitor{evenly(0.3, 1.2, 19)}}},
          .stop = {.time = 80}};
}

MieErrors mie_errors(const Scene& scene, const Results& results) {
  const MieCylinder cylinder{.polarization = scene.problem.domain.polarization};
  const double incidence = std::get<PlaneWave>(scene.problem.sources[0]).angle;
  const auto& found = std::get<ScatteringResult>(results.monitors[0].data);
  MieErrors errors;
  for (std::size_t f = 0; f < found.frequencies.size(); ++f) {
    const double frequency = found.frequencies[f];
    errors.width = std::max(errors.width, std::abs(found.width[f] / cylinder.width(frequency) - 1));
    const double peak = cylinder.pattern(frequency, 0);
    for (std::size_t k = 0; k < found.angles.size(); k += 7) {
      const double exact = cylinder.pattern(frequency, found.angles[k] - incidence);
      errors.pattern = std::max(errors.pattern, std::abs(found.pattern[f][k] - exact) / peak);
    }
  }
  return errors;
}

Scene slab_scene(Polarization polarization, double resolution) {
  Domain domain = open_square(6, 1.5, polarization, resolution);
  domain.size.y = 0.5;
  domain.boundary_y = Boundary::periodic;
  const std::vector<double> frequencies = evenly(0.3, 0.9, 13);
  // The first is outside the plane wave's box, where only the reflected wave is.
  return {.problem = {.domain = domain,
                      .shapes = {{Curve::rectangle({0.013, 0}, {slab_thickness, 2}),
                                  {.epsilon = slab_index * slab_index}}},
                      .sources = {PlaneWave{0, {0.6, 1.2}}}},
          .monitors = {{"reflected", FluxMonitor{{-1.47, 0.25}, {-1.47, -0.25}, frequencies}},
                       {"transmitted", FluxMonitor{{0.71, -0.25}, {0.71, 0.25}, frequencies}}},
          .stop = {.decay = 1e-14}};
}

SlabErrors slab_errors(const Scene& scene, const Results& results) {
  const Waveform& pulse = std::get<PlaneWave>(scene.problem.sources[0]).waveform;
  const std::vector<double>& frequencies = std::get<FluxResult>(results.monitors[0].data).frequencies;
  SlabErrors errors;
  for (std::size_t f = 0; f < frequencies.size(); ++f) {
    const double incident =
        std::norm(schemes::spectrum_of(pulse, frequencies[f])) * scene.problem.domain.size.y;
    const double passed = flux_of(results, 1)[f] / incident;
    const double exact = slab_transmittance(slab_thickness, slab_index, frequencies[f]);
    errors.balance = std::max(errors.balance, std::abs(flux_of(results, 0)[f] / incident + passed - 1));
    errors.transmittance = std::max(errors.transmittance, std::abs(passed - exact));
  }
  return errors;
}

Scene bend_scene(Polarization polarization, double resolution) {
  const std::vector<double> frequencies = evenly(0.12, 0.2, 9);
  const auto side = [&](const char* name, Point from, Point to) {
    return Monitor{name, FluxMonitor{from, to, frequencies}};
  };
  const Curve guide = Curve::polygon({{-9, -1.5}, {1.5, -1.5}, {1.5, 9}, {0.5, 9}, {0.5, -0.5}, {-9, -0.5}});
  return {.problem = {.domain = open_square(16, 3, polarization, resolution),
                      .shapes = {{guide, {.epsilon = 12}}},
                      .sources = {LineSource{{-4.5, -1.5}, {-4.5, -0.5}, {0.16, 0.15}}}},
          .monitors = {side("in", {-3, -4}, {-3, 4}), side("below", {-3, -4}, {4, -4}),
                       side("beyond", {4, -4}, {4, 4}), side("out", {4, 4}, {-3, 4})},
          .stop = {.decay = 1e-12}};
}

double bend_imbalance(const Results& results) {
  double largest = 0;
  for (std::size_t f = 0; f < flux_of(results, 0).size(); ++f) {
    const double out = flux_of(results, 1)[f] + flux_of(results, 2)[f] + flux_of(results, 3)[f];
    largest = std::max(largest, std::abs(out / flux_of(results, 0)[f] - 1));
  }
  return largest;
}

Scene every_monitor_scene(double unit, Scheme scheme) {
  const double um = 1 / unit;
  const std::vector<double> frequencies = evenly(0.3 * unit, 0.5 * unit, 3);
  return {.problem = {.domain = open_square(5 * um, um, Polarization::ez, 16 * unit),
                      .shapes = {{Curve::ellipse(um * Point{0.05, 0}, um * Point{0.7, 0.55}, 20),
                                  {.epsilon = 9}}},
                      .sources = {PlaneWave{30, {0.4 * unit, 0.5 * unit}}}},
          .monitors = {{"probe", ProbeMonitor{um * Point{0.31, 0.2}}},
                       {"energy", EnergyMonitor{}},
                       {"field", FieldMonitor{{0.4 * unit}, {13.37 * um}}},
                       {"flux", FluxMonitor{um * Point{0.1, -0.9}, um * Point{0.3, 0.8}, frequencies}},
                       {"scattering", ScatteringMonitor{frequencies}},
                       {"resonances", ResonanceMonitor{um * Point{0.4, 0.2}, 0.3 * unit, 0.5 * unit}}},
          .stop = {.time = 100 * um},
          .settings = {.scheme = scheme}};
}

double difference_between(const Results& first, double first_unit, const Results& second,
                          double second_unit) {
  const auto ours = Lists(first, first_unit).lists;
  const auto theirs = Lists(second, second_unit).lists;
  const auto size_of = [](const auto& list) { return list.size(); };
  if (!std::ranges::equal(ours, theirs, {}, size_of, size_of)) return std::numeric_limits<double>::infinity();
  double largest = 0;
  for (std::size_t list = 0; list < ours.size(); ++list) {
    double peak = std::numeric_limits<double>::min();
    for (const std::complex<double> value : ours[list]) peak = std::max(peak, std::abs(value));
    for (std::size_t k = 0; k < ours[list].size(); ++k) {
      largest = std::max(largest, std::abs(ours[list][k] - theirs[list][k]) / peak);
    }
  }
  return largest;
}

}  // namespace seamwave::verify
