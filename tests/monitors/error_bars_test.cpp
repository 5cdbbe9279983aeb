// The error bars of `converge` against the true errors.
#include <numbers>

#include "schemes/open/waveform.hpp"
#include "seamwave/seamwave.hpp"
#include "simulation/convergence/estimate.hpp"
#include "simulation/convergence/ringdown.hpp"
#include "support/catch.hpp"
#include "verify/bar_cases.hpp"
#include "verify/device_scenes.hpp"
#include "verify/layered.hpp"

using namespace seamwave;
using Catch::Contains;

namespace {

const RunOptions no_picture{.final_fields = false};

Scene small_scene() {
  return {.problem = {.domain = {.size = {4, 3},
                                 .resolution = 10,
                                 .boundary_x = Boundary::pml,
                                 .boundary_y = Boundary::pml,
                                 .pml = 0.8},
                      .sources = {PointSource{{0.11, 0.07}, {0.5, 0.6}}}},
          .stop = {.time = 40}};
}

std::string warnings_of(const Convergence& convergence) {
  std::string text;
  for (const std::string& line : convergence.finest.warnings) text += line + "\n";
  return text;
}

struct Checked {
  std::vector<verify::BarTrial> trials;
  std::string warnings;
};

/// Also requires each bar to hold its exact value.
Checked checked(verify::BarCase test) {
  test.scene.settings.threads = 1;
  const Convergence convergence = converge(test.scene, no_picture);
  Checked result{verify::trials_of(test, convergence), warnings_of(convergence)};
  CAPTURE(test.name, result.warnings);
  REQUIRE_FALSE(result.trials.empty());
  for (const verify::BarTrial& trial : result.trials) {
    CAPTURE(trial.exact, trial.estimate.value, trial.estimate.error.value_or(-1));
    CHECK(trial.error_over_bar() <= 1);
  }
  return result;
}

/// One of the scenes of `seamwave-bench bars`.
verify::BarCase bar_case(const std::string& name) {
  const std::vector<verify::BarCase> cases = verify::bar_cases(1);
  return cases.at(std::ranges::find(cases, name, &verify::BarCase::name) - cases.begin());
}

const Waveform grating_pulse{0.68, 0.6};

/// The power that a row of silicon bars passes of that pulse.
double grating_flux(double frequency) {
  const verify::Grating bars{0.8, 0.5, 0.43, 12.1, Polarization::hz};
  return bars.period * std::norm(schemes::spectrum_of(grating_pulse, frequency)) *
         bars.transmittance(frequency);
}

}  // namespace

TEST_CASE("the answers for flat structures agree with others") {
  // From an independent Fourier modal code.
  CHECK_THAT(grating_flux(0.65), WithinAbs(0.142515, 3e-5));
  CHECK_THAT(grating_flux(0.725), WithinAbs(0.890009, 3e-5));
  const double airy = verify::slab_transmittance(0.53, 2, 0.41);
  CHECK_THAT(verify::stack_transmittance({{0.2, 2}, {0.33, 2}}, 1, 0.41), WithinRel(airy, 1e-12));
  CHECK_THAT((verify::Grating{0.8, 0.8, 0.53, 4}.transmittance(0.41)), WithinRel(airy, 1e-9));
  // A quarter wave of the mean index reflects nothing.
  CHECK_THAT(verify::stack_transmittance({{0.125, 2}}, 4, 1), WithinRel(1, 1e-12));
}

TEST_CASE("the grid's rule recovers the order, and holds the limit when the errors are irregular") {
  const auto estimate = [](std::array<double, 3> e) {
    const simulation::GridGaps gaps{std::abs(e[0] - e[1]), std::abs(e[0] - e[2]), std::abs(e[1] - e[2])};
    return simulation::grid_budget({{10, 15, 22}, 3}, gaps).estimate_of(1 + e[2]);
  };
  for (const double order : {1.0, 4.0 / 3, 2.0, 4.0}) {
    const Estimate clean = estimate({std::pow(10, -order), std::pow(15, -order), std::pow(22, -order)});
    CHECK_THAT(clean.order.value_or(0), WithinAbs(order, 1e-6));
    CHECK(clean.error > clean.value - 1);
    CHECK(clean.error < 5 * (clean.value - 1));
  }
  CHECK(estimate({1e-4, 1e-5, 1e-5}).error > 1e-5);
  CHECK(estimate({1e-6, -2e-5, 4e-6}).error > 4e-6);
  CHECK_FALSE(estimate({1e-6, -2e-5, 4e-6}).order);
  CHECK_FALSE(estimate({0, 0, 0}).order);
}

TEST_CASE("neighbours fill the dip where a difference passes through zero, and leave a slope alone") {
  std::vector<double> wave(200);
  for (std::size_t k = 0; k < wave.size(); ++k)
    wave[k] = std::abs(std::sin(std::numbers::pi * static_cast<double>(k) / 20));
  simulation::fill_dips(wave);
  CHECK(std::ranges::min(std::span(wave).subspan(10, 180)) > 0.4);
  std::vector<double> slope{16, 8, 4, 2, 1};
  simulation::fill_dips(slope);
  CHECK(slope == std::vector<double>{16, 8, 4, 2, 1});
}

TEST_CASE("a ringing mode's missing power is bounded at any Q and detuning") {
  // In units of the run's length.
  const double decay = GENERATE(1e-3, 0.1, 1.0, 5.0);
  const double detuning = GENERATE(0.0, 0.5, 2.0, 2 * std::numbers::pi, 100.0);
  const std::complex<double> rate(decay, -detuning);
  const auto power = [&](double time) { return std::norm((1.0 - std::exp(-rate * time)) / rate); };
  simulation::Ringdown ringdown;
  for (int step = 0; step <= 4000; ++step) {
    const double time = step / 1000.0;
    if (ringdown.is_due(time, 1, 4))
      ringdown.add(time, std::exp(-2 * decay * time), {std::abs(power(time) - power(1))});
  }
  const double missing = std::abs(std::norm(1.0 / rate) - power(1));
  CAPTURE(decay, detuning, missing);
  CHECK(simulation::safety * ringdown.remainder(0, true) > missing);
  if (detuning == 0) CHECK(ringdown.remainder(0, true) < 3 * missing);
}

TEST_CASE("narrow bars hold the exact answers of varied scenes") {
  std::vector<verify::BarTrial> trials;
  for (const char* name : {"slab Ez", "films Hz, a thin gap", "coating Hz, on a substrate",
                           "probe Hz, thin PML", "antenna Hz, cfm-yee", "cylinder Hz, thin PML"}) {
    const Checked result = checked(bar_case(name));
    trials.insert(trials.end(), result.trials.begin(), result.trials.end());
  }
  CHECK(verify::score_of(trials).median_bar < 30);
}

TEST_CASE("a run that ends too soon is named, and its bars hold the whole spectrum") {
  const auto [name, remedy] = GENERATE(table<std::string, std::string>(
      {{"cavity Hz, high Q", "lengthen run.time"}, {"cavity Ez, stopped by decay", "lower run.decay"}}));
  const Checked result = checked(bar_case(name));
  CHECK(result.trials[4].estimate.cause == ErrorCause::duration);
  CHECK_THAT(result.warnings, Contains("the end of the run: " + remedy));
}

TEST_CASE("the high order that a grating's corners show by chance is not believed") {
  const Scene scene{.problem = {.domain = {.size = {3, 0.8},
                                           .resolution = 35,
                                           .polarization = Polarization::hz,
                                           .boundary_x = Boundary::pml,
                                           .boundary_y = Boundary::periodic,
                                           .pml = 0.6},
                                .shapes = {{Curve::rectangle({}, {0.43, 0.5}), {.epsilon = 12.1}}},
                                .sources = {PlaneWave{0, grating_pulse}}},
                    .monitors = {{"passed", FluxMonitor{{0.5, -0.4}, {0.5, 0.4}, {0.6, 0.65, 0.7, 0.75}}}},
                    .stop = {.time = 130}};
  for (const verify::BarTrial& trial : checked({"silicon bars", scene, grating_flux}).trials)
    CHECK(trial.estimate.error < 0.1);
}

TEST_CASE("a high Q in a tight box has a bar that holds it, and the box is named") {
  const verify::Resonance exact = verify::ring_resonance({0.67, 1, 3.4, Polarization::hz}, 9, 0.658);
  const Scene scene{
      .problem = {.domain = {.size = {3, 3},
                             .resolution = 16,
                             .polarization = Polarization::hz,
                             .boundary_x = Boundary::pml,
                             .boundary_y = Boundary::pml,
                             .pml = 0.375},
                  .shapes = {{Curve::circle({}, 1), {.epsilon = 3.4 * 3.4}}, {Curve::circle({}, 0.67), {}}},
                  .sources = {PointSource{{0.85, 0}, {0.6, 0.25}}}},
      .monitors = {{"ring", ResonanceMonitor{{0.85, 0}, 0.64, 0.67}}},
      .stop = {.time = 110}};
  const Checked result = checked({"tight ring", scene, {}, [&](const Mode&) { return exact; }});
  REQUIRE(result.trials.size() == 2);
  const verify::BarTrial& q = result.trials[1];
  CHECK(q.error() > 0.2 * exact.q);
  CHECK(q.estimate.error < 5 * exact.q);
  CHECK(q.estimate.cause == ErrorCause::margin);
  CHECK_THAT(result.warnings, Contains("enlarge the box"));
}

TEST_CASE("a mode that coarser grids move out of its band still gets a bar") {
  // The lowest mode of a conducting square, which Yee's scheme lowers by 1.4e-3 on the first grid, 6e-4 on
  // the second and 3e-4 on the last.
  const double exact = std::sqrt(0.5);
  const Scene scene{.problem = {.domain = {.size = {1, 1}, .resolution = 12},
                                .sources = {PointSource{{0.1, 0.05}, {0.7, 1}}}},
                    .monitors = {{"box", ResonanceMonitor{{0.1, 0.05}, (1 - 4.5e-4) * exact, 0.9}}},
                    .stop = {.time = 40},
                    .settings = {.scheme = Scheme::cfm_yee}};
  CHECK(std::get<ResonanceResult>(run(scene, no_picture).monitors[0].data).modes.empty());
  checked({"square", scene, {}, [&](const Mode&) { return verify::Resonance{exact, HUGE_VAL}; }});
}

TEST_CASE("a mode of the layers is marked, and a guide's own is not") {
  const verify::SlabGuide guide{{0.3, 3}, Polarization::hz};
  const Scene scene{.problem = {.domain = {.size = {0.25, 5},
                                           .resolution = 16,
                                           .polarization = Polarization::hz,
                                           .boundary_x = Boundary::periodic,
                                           .boundary_y = Boundary::pml,
                                           .bloch = {1, 0},
                                           .pml = 1},
                                .shapes = {{Curve::rectangle({}, {9, 0.3}), {.epsilon = 9}}},
                                .sources = {PointSource{{0.01, 0}, {0.8, 1}}}},
                    .monitors = {{"modes", ResonanceMonitor{{0.03, 0}, 0.4, 1.1}}},
                    .stop = {.time = 100},
                    .settings = {.threads = 1}};
  const Convergence convergence = converge(scene, no_picture);
  const std::vector<ModeEstimate>& modes = convergence.monitors[0].modes;
  REQUIRE(modes.size() > 1);
  CHECK(std::abs(modes[0].frequency.value - guide.frequency_at(1)) < modes[0].frequency.error.value_or(0));
  // The next even mode is cut off below 1.18, and leaks far too fast to be seen.
  for (const ModeEstimate& mode : std::span(modes).subspan(1)) {
    CAPTURE(mode.frequency.value);
    CHECK_FALSE(mode.frequency.error);
    CHECK(mode.frequency.cause == ErrorCause::layers);
  }
  CHECK_THAT(warnings_of(convergence), Contains("a mode of the layers"));
}

TEST_CASE("converge keeps the cells whole, and gives every monitor an entry for each value") {
  Scene scene = small_scene();
  scene.problem.domain.size = {3.5, 3};
  scene.monitors = {
      {"probe", ProbeMonitor{{0.6, 0.3}}}, {"energy", EnergyMonitor{}}, {"field", FieldMonitor{{0.5}, {11}}}};
  scene.stop = {.decay = 1e-9};
  const Convergence convergence = converge(scene);
  CHECK(convergence.resolutions == std::vector<double>{10, 14, 20});
  REQUIRE(convergence.monitors.size() == 3);
  CHECK(convergence.monitors[1].values.size() ==
        std::get<EnergyResult>(convergence.finest.monitors[1].data).times.size());
  REQUIRE(convergence.monitors[2].values.size() == 2);
  for (const Estimate& field : convergence.monitors[2].values) CHECK(field.error.value_or(1e9) < field.value);

  const auto& probe = std::get<ProbeResult>(convergence.finest.monitors[0].data);
  const auto peak = std::ranges::max_element(probe.values) - probe.values.begin();
  const Estimate& estimate = convergence.monitors[0].values.at(peak);
  scene.problem.domain.resolution = 60;
  Solver solver(scene.problem);
  solver.run_until(probe.times[peak]);
  CHECK(std::abs(estimate.value - solver.fields({0.6, 0.3}).z) < estimate.error.value_or(0));
  CHECK(estimate.error < 1e-3 * estimate.value);
}
