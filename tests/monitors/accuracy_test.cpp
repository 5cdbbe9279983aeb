// Each monitor against an exact answer.
#include <numbers>
#include <random>

#include "seamwave/seamwave.hpp"
#include "simulation/harmonics/harmonics.hpp"
#include "support/catch.hpp"
#include "support/order.hpp"
#include "verify/cylinder.hpp"
#include "verify/device_scenes.hpp"

using namespace seamwave;
using std::numbers::pi;

namespace {

const RunOptions no_picture{.final_fields = false};

template <class Result>
const Result& data_of(const Results& results, std::size_t monitor = 0) {
  return std::get<Result>(results.monitors.at(monitor).data);
}

struct Tone {
  double omega = 0;
  double decay = 0;
  double amplitude = 0;
};

std::vector<double> signal_of(const std::vector<Tone>& tones, int length, double noise) {
  std::mt19937 random(7);
  std::normal_distribution<double> normal;
  std::vector<double> signal(length);
  for (int n = 0; n < length; ++n) {
    signal[n] = noise * normal(random);
    for (const Tone& tone : tones)
      signal[n] += tone.amplitude * std::exp(-tone.decay * n) * std::cos(tone.omega * (n + 9));
  }
  return signal;
}

/// The (1, 2) mode of a conducting box of 1 by 1.5 about the origin, whose z field starts at its peak.
struct BoxMode {
  static constexpr double kx = pi;
  static constexpr double ky = 2 * pi / 1.5;
  static double omega() { return std::hypot(kx, ky); }

  static Fields at(Point p, double time, Polarization polarization) {
    const bool is_ez = polarization == Polarization::ez;
    const double x = kx * (p.x + 0.5) + (is_ez ? 0 : pi / 2);
    const double y = ky * (p.y + 0.75) + (is_ez ? 0 : pi / 2);
    const double swing = (is_ez ? 1 : -1) * std::sin(omega() * time) / omega();
    return {-ky * std::sin(x) * std::cos(y) * swing, kx * std::cos(x) * std::sin(y) * swing,
            std::sin(x) * std::sin(y) * std::cos(omega() * time)};
  }

  static Scene scene(Scheme scheme, Polarization polarization, double resolution) {
    Scene scene{
        .problem = {.domain = {.size = {1, 1.5}, .resolution = resolution, .polarization = polarization}},
        .stop = {.time = 2},
        .settings = {.scheme = scheme}};
    scene.problem.history.general = [polarization](const Site& site, double time) {
      return at(site.at, time, polarization);
    };
    return scene;
  }
};

template <class Exact>
double frame_error(const FieldGrid& grid, const FieldFrame& frame, Exact exact_at) {
  double largest = 0;
  for (int j = 0, k = 0; j < grid.ny; ++j) {
    for (int i = 0; i < grid.nx; ++i, ++k) {
      const Fields exact = exact_at(grid.origin + grid.spacing * Point{1.0 * i, 1.0 * j}, grid.regions[k]);
      largest = std::max({largest, std::abs(frame.x[k] - exact.x), std::abs(frame.y[k] - exact.y),
                          std::abs(frame.z[k] - exact.z)});
    }
  }
  return largest;
}

}  // namespace

TEST_CASE("the exact references give the published values") {
  const auto ez = verify::ring_modes(Polarization::ez);
  CHECK_THAT(ez[0].frequency, WithinAbs(0.118191693734, 1e-12));
  CHECK_THAT(ez[0].q, WithinAbs(77.2554, 1e-4));
  CHECK_THAT(ez[2].frequency, WithinAbs(0.175779373723, 1e-12));
  CHECK_THAT(verify::ring_modes(Polarization::hz)[2].q, WithinAbs(1218.7692, 1e-4));
  // Rayleigh's limits for a thin cylinder.
  const double k = 2 * pi * 1e-3;
  const double thin = pi * pi * std::pow(k, 3) * std::pow(0.6, 4);
  CHECK_THAT(verify::MieCylinder{}.width(1e-3), WithinRel(thin / 4 * 1.25 * 1.25, 1e-3));
  CHECK_THAT(verify::MieCylinder{.polarization = Polarization::hz}.width(1e-3),
             WithinRel(thin / 2 * std::pow(1.25 / 3.25, 2), 1e-3));
}

TEST_CASE("the harmonic fit finds each tone in its band, within its error, and nothing else") {
  const int length = GENERATE(120, 400, 3000);
  const double noise = GENERATE(0.0, 1e-9, 1e-7);
  const std::vector<Tone> in_band{
      {0.9, 6e-3, 0.01}, {1.1, 0, 1}, {1.3, 4e-4, 0.3}, {1.45, 0.04, 0.05}, {1.6, -1e-4, 1e-3}};
  std::vector<Tone> tones{{0, 0, 0.5}, {0.6, 0.02, 1}, {1.72, 0, 2}, {2.5, 1e-3, 1}};
  tones.insert(tones.end(), in_band.begin(), in_band.end());
  const auto harmonics = simulation::find_harmonics(signal_of(tones, length, noise), 0.8, 1.7, 1e-6);
  CAPTURE(length, noise);
  CHECK(harmonics.is_complete);
  REQUIRE(harmonics.found.size() == in_band.size());
  for (std::size_t k = 0; k < in_band.size(); ++k) {
    const simulation::Harmonic& line = harmonics.found[k];
    const double error = std::abs(line.omega - std::complex(in_band[k].omega, -in_band[k].decay));
    CHECK(error < 1e-9 + 200 * noise);
    CHECK(error < 1e-12 + 10 * line.error);
    CHECK_THAT(2 * std::abs(line.amplitude), WithinRel(in_band[k].amplitude, 1e-3));
  }
}

TEST_CASE("the harmonic fit never loses a close pair, and invents nothing from noise or a crowd") {
  for (int k = 0; k < 40; ++k) {
    const double gap = 1e-5 * std::pow(1.2, k);
    const auto pair =
        simulation::find_harmonics(signal_of({{1, 1e-4, 1}, {1 + gap, 1e-4, 0.6}}, 300, 1e-9), 0.8, 1.2, 1e-6)
            .found;
    CAPTURE(gap);
    REQUIRE(pair.size() == (gap * 300 < 0.25 ? 1 : 2));
    CHECK(std::abs(pair[0].omega.real() - 1) < 1e-6 + (pair.size() == 1 ? gap : 0));
  }
  CHECK(simulation::find_harmonics(signal_of({}, 1000, 1), 0.1, 3, 1e-6).found.empty());
  CHECK(simulation::find_harmonics(signal_of({}, 1000, 0), 0.1, 3, 0).found.empty());
  std::vector<Tone> crowd(200);
  std::mt19937 random(3);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (Tone& tone : crowd) tone = {1 + uniform(random) / 2, 0, uniform(random)};
  const auto crowded = simulation::find_harmonics(signal_of(crowd, 300, 0), 0.8, 1.2, 1e-6);
  CHECK_FALSE(crowded.is_complete);
  CHECK(crowded.found.empty());
}

TEST_CASE("probes, energy and frames between steps converge at the scheme's order") {
  const Scheme scheme = GENERATE(Scheme::conservative, Scheme::cfm_yee, Scheme::cfm4);
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  constexpr Point place{0.113, -0.29};
  std::array<std::vector<verify::GridError>, 4> errors;
  for (const double resolution : {16, 24, 36}) {
    Scene scene = BoxMode::scene(scheme, polarization, resolution);
    scene.monitors = {{"probe", ProbeMonitor{place}},
                      {"energy", EnergyMonitor{}},
                      {"frames", FieldMonitor{{}, {1.2345, 0, 1.999}}}};
    const Results results = run(scene);
    const auto error_of = [&](const FieldFrame& frame) {
      return frame_error(results.grid, frame,
                         [&](Point at, int) { return BoxMode::at(at, frame.time, polarization); });
    };
    std::array<double, 4> largest{0, 0, 0, error_of(results.final_fields)};
    const auto& probe = data_of<ProbeResult>(results, 0);
    for (std::size_t k = 0; k < probe.times.size(); ++k) {
      largest[0] = std::max(largest[0],
                            std::abs(probe.values[k] - BoxMode::at(place, probe.times[k], polarization).z));
    }
    // The first is of the initial data alone.
    for (const double energy : std::span(data_of<EnergyResult>(results, 1).energy).subspan(1)) {
      largest[1] = std::max(largest[1], std::abs(energy - 1.5 / 8));
    }
    const auto& frames = data_of<FieldResult>(results, 2).frames;
    REQUIRE(frames.size() == 3);
    CHECK(frames[0].time == 1.2345);
    for (const FieldFrame& frame : frames) largest[2] = std::max(largest[2], error_of(frame));
    for (std::size_t k = 0; k < errors.size(); ++k) errors[k].push_back({resolution, largest[k]});
  }
  for (std::size_t k = 0; k < errors.size(); ++k) {
    CAPTURE(name_of(scheme), polarization, k, errors[k][0].error, errors[k][2].error);
    CHECK(verify::fitted_order(errors[k]) > (scheme == Scheme::cfm_yee ? 1.8 : 3.6));
  }
}

TEST_CASE("a frame converges at every node, where the normal field jumps too") {
  const Scheme scheme = GENERATE(Scheme::conservative, Scheme::cfm_yee, Scheme::cfm4);
  const auto observed = testing::observed_order({16, 24, 36}, [&](double resolution) {
    const verify::Case cylinder = verify::cylinder_case({.mu = 2}, resolution);
    const Results results =
        run({.problem = cylinder.problem, .stop = {.time = 0.25}, .settings = {.scheme = scheme}});
    return frame_error(results.grid, results.final_fields, [&](Point at, int region) {
      return verify::evaluate(cylinder.exact, {at, region}, results.time);
    });
  });
  CAPTURE(name_of(scheme));
  CHECK(observed.order > (scheme == Scheme::cfm_yee ? 1.7 : 3));
}

TEST_CASE("a point source's spectrum on the grid is the Hankel function, and its power leaves any box") {
  const Scheme scheme = GENERATE(Scheme::conservative, Scheme::cfm4);
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  constexpr double frequency = 0.8;
  constexpr Point source{0.03, -0.02};
  Scene scene = verify::mie_scene(polarization, 20);
  scene.problem.shapes.clear();
  scene.problem.sources = {PointSource{source, {frequency, 1}}};
  scene.monitors = {{"field", FieldMonitor{{frequency}}},
                    {"box", FluxMonitor{{0.7, -0.6}, {-0.53, 0.81}, {frequency}, true}}};
  scene.stop = {.decay = 1e-13};
  scene.settings.scheme = scheme;
  const Results results = run(scene, no_picture);
  CAPTURE(name_of(scheme), polarization);
  CHECK_THAT(results.warnings, Catch::Equals(std::vector<std::string>{}));

  const double k = 2 * pi * frequency;
  const std::complex<double> current = std::polar(std::sqrt(2 * pi) / 2, 6 * k + pi / 2);
  CHECK_THAT(data_of<FluxResult>(results, 1).flux[0], WithinRel(k / 4 * std::norm(current), 5e-4));
  const FieldSpectrum& spectrum = data_of<FieldResult>(results).spectra.at(0);
  const int i = 55;
  const int j = 31;
  const Point way = results.grid.origin + results.grid.spacing * Point{i, j} - source;
  const double r = std::hypot(way.x, way.y);
  const auto wave = [&](int order) {
    return k / 4 * current * std::complex(std::cyl_bessel_j(order, k * r), std::cyl_neumann(order, k * r));
  };
  const std::complex<double> round =
      std::complex(0.0, polarization == Polarization::ez ? -1.0 : 1.0) * wave(1);
  const int node = j * results.grid.nx + i;
  CHECK(std::abs(spectrum.z[node] - wave(0)) < 1e-3 * std::abs(wave(0)));
  CHECK(std::abs(spectrum.x[node] + round * way.y / r) < 1e-3 * std::abs(wave(0)));
  CHECK(std::abs(spectrum.y[node] - round * way.x / r) < 1e-3 * std::abs(wave(0)));
}

TEST_CASE("the ring gives its modes, and no others") {
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  const std::vector<verify::Resonance> exact = verify::ring_modes(polarization);
  const Results results = run(verify::ring_scene(polarization, 10), no_picture);
  CHECK_THAT(results.warnings, Catch::Equals(std::vector<std::string>{}));
  const std::vector<Mode>& modes = data_of<ResonanceResult>(results).modes;
  const Mode& fifth = modes[verify::nearest_mode(results, exact[2].frequency)];
  CHECK_THAT(fifth.frequency, WithinRel(exact[2].frequency, 3e-4));
  CHECK_THAT(fifth.q.value_or(0), WithinRel(exact[2].q, 0.02));
  CHECK(fifth.error < 1e-7);
  for (const Mode& mode : modes) {
    bool is_real = false;
    for (int m = 0; m < 8 && !is_real; ++m) {
      try {
        const verify::Resonance root =
            verify::ring_resonance({.polarization = polarization}, m, mode.frequency);
        is_real = std::abs(root.frequency / mode.frequency - 1) < 3e-3 &&
                  std::abs(mode.q.value_or(0) / root.q - 1) < 0.1;
      } catch (const RunError&) {
        continue;
      }
    }
    CAPTURE(mode.frequency, mode.q.value_or(0));
    CHECK(is_real);
  }
}

TEST_CASE("a Bloch cell gives each band once, with no Q") {
  Scene scene{.problem = {.domain = {.size = {1, 1},
                                     .resolution = 24,
                                     .boundary_x = Boundary::periodic,
                                     .boundary_y = Boundary::periodic,
                                     .bloch = {0.3, 0.1}},
                          .sources = {PointSource{{0.13, 0.21}, {0.6, 1}}}},
              .monitors = {{"bands", ResonanceMonitor{{-0.2, 0.37}, 0, 1}}},
              .stop = {.time = 80}};
  const Results results = run(scene, no_picture);
  const std::vector<Mode>& modes = data_of<ResonanceResult>(results).modes;
  const std::array exact{std::hypot(0.3, 0.1), std::hypot(0.7, 0.1), std::hypot(0.3, 0.9)};
  REQUIRE(modes.size() == exact.size());
  for (std::size_t k = 0; k < exact.size(); ++k) {
    CHECK_THAT(modes[k].frequency, WithinRel(exact[k], 2e-5));
    CHECK_FALSE(modes[k].q);
  }
}

TEST_CASE("the scattering width and pattern converge to the Mie series") {
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  Scene scene = verify::mie_scene(polarization, 16);
  std::get<PlaneWave>(scene.problem.sources[0]).angle = 25;
  scene.problem.domain.size = {4.5, 4.25};
  scene.stop.time = 60;
  const verify::MieErrors coarse = verify::mie_errors(scene, run(scene, no_picture));
  scene.problem.domain.resolution = 36;
  const verify::MieErrors fine = verify::mie_errors(scene, run(scene, no_picture));
  CAPTURE(polarization, coarse.width, fine.width, coarse.pattern, fine.pattern);
  CHECK(verify::pairwise_order({16, coarse.width}, {36, fine.width}) > 3.3);
  CHECK(verify::pairwise_order({16, coarse.pattern}, {36, fine.pattern}) > 3.3);

  scene.settings.staircase = true;
  CHECK(verify::mie_errors(scene, run(scene, no_picture)).width > 3 * fine.width);
}

TEST_CASE("power is conserved at a slab and at a bend") {
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  CAPTURE(polarization);
  const Scene slab = verify::slab_scene(polarization, 40);
  const verify::SlabErrors errors = verify::slab_errors(slab, run(slab, no_picture));
  CHECK(errors.balance < 1e-4);
  CHECK(errors.transmittance < 3e-4);
  CHECK(verify::bend_imbalance(run(verify::bend_scene(polarization, 20), no_picture)) < 1e-4);
}

TEST_CASE("results are the same in any unit of length, and bit for bit on any number of threads") {
  Scene scene = verify::every_monitor_scene(1);
  scene.settings.threads = 1;
  const Results reference = run(scene);
  REQUIRE_FALSE(data_of<ResonanceResult>(reference, 5).modes.empty());
  for (const double unit : {1e-3, 1e6}) {
    CHECK(verify::difference_between(reference, 1, run(verify::every_monitor_scene(unit)), unit) < 1e-8);
  }
  scene.settings.threads = 3;
  CHECK(verify::difference_between(reference, 1, run(scene), 1) == 0);
  scene.settings.courant = (1 - 2e-7) * reference.time_step * reference.resolution;
  CHECK(verify::difference_between(reference, 1, run(scene), 1) > 1e-8);
}
