// The error bars of `converge` against the true errors.
#include "seamwave/seamwave.hpp"
#include "simulation/convergence/estimate.hpp"
#include "support/catch.hpp"
#include "verify/device_scenes.hpp"

using namespace seamwave;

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

}  // namespace

TEST_CASE("an estimate recovers the order, and its bar holds the limit when the errors are irregular") {
  const auto estimate = [](std::array<double, 3> errors) {
    return simulation::estimate_from(
        std::array<simulation::GridValue, 3>{{{10, 1 + errors[0]}, {15, 1 + errors[1]}, {22, 1 + errors[2]}}},
        4);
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

TEST_CASE("the ring's error bars hold the exact values") {
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  const std::vector<verify::Resonance> exact = verify::ring_modes(polarization);
  const Convergence convergence = converge(verify::ring_scene(polarization, 6), no_picture);
  for (const verify::Resonance& root : exact) {
    const ModeEstimate& mode =
        convergence.monitors[0].modes[verify::nearest_mode(convergence.finest, root.frequency)];
    const Estimate q = mode.q.value_or(Estimate{});
    CAPTURE(polarization, root.frequency);
    CHECK(std::abs(mode.frequency.value - root.frequency) < mode.frequency.error.value_or(0));
    CHECK(mode.frequency.error < 2e-3 * root.frequency);
    CHECK(std::abs(q.value - root.q) < q.error.value_or(0));
  }
}

TEST_CASE("the scattering width's error bars hold the Mie series") {
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  Scene scene = verify::mie_scene(polarization, 16);
  std::get<PlaneWave>(scene.problem.sources[0]).angle = 25;
  scene.problem.domain.size = {4.5, 4.25};
  scene.stop.time = 60;
  const Convergence convergence = converge(scene, no_picture);
  REQUIRE(convergence.resolutions == std::vector<double>{16, 24, 36});
  const std::vector<double>& frequencies =
      std::get<ScatteringResult>(convergence.finest.monitors[0].data).frequencies;
  for (std::size_t f = 0; f < frequencies.size(); ++f) {
    const Estimate& width = convergence.monitors[0].values[f];
    CHECK(std::abs(width.value - verify::MieCylinder{.polarization = polarization}.width(frequencies[f])) <
          width.error.value_or(0));
  }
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
