// What a plain run says of absorbing layers that are too thin or too near, and of their own modes.
#include <cmath>
#include <complex>
#include <numbers>

#include "schemes/open/waveform.hpp"
#include "seamwave/scene.hpp"
#include "simulation/monitors/layer_modes.hpp"
#include "simulation/scene/scene_model.hpp"
#include "support/catch.hpp"
#include "support/results.hpp"
#include "verify/device_scenes.hpp"

using namespace seamwave;
using testing::data_of;
using testing::joined;

namespace {

const RunOptions no_picture{.final_fields = false};

Domain open_domain(Point size, double resolution, double pml) {
  return {.size = size,
          .resolution = resolution,
          .boundary_x = Boundary::pml,
          .boundary_y = Boundary::pml,
          .pml = pml};
}

/// The number that follows some words.
double number_after(const std::string& text, const std::string& words) {
  REQUIRE_THAT(text, Contains(words));
  return std::stod(text.substr(text.find(words) + words.size()));
}

void thicken(Domain& domain, double pml) {
  const double more = std::ceil((pml - domain.pml) * domain.resolution) / domain.resolution;
  domain.pml += more;
  domain.size = domain.size + Point{2 * more, 2 * more};
}

}  // namespace

TEST_CASE("layers in an antenna's near field bring a warning, with ground or without, whose remedy works") {
  Scene scene{.problem = {.domain = open_domain({6, 2}, 20, 0.4),
                          .sources = {PointSource{{-2.5, 0.2}, {1.0 / 3, 0.5}}}},
              .monitors = {{"far", ProbeMonitor{{2.5, 0.2}}}},
              .stop = {.time = 60}};
  const auto field = [&] {
    const Results results = run(scene, no_picture);
    const auto& probe = data_of<ProbeResult>(results);
    std::complex<double> sum;
    for (std::size_t k = 0; k < probe.times.size(); ++k)
      sum += probe.values[k] * std::polar(probe.times[1], 2 * std::numbers::pi / 3 * probe.times[k]);
    return std::abs(sum);
  };
  // Hankel's function, at a distance of 5.
  const double omega = 2 * std::numbers::pi / 3;
  const double without_ground = std::abs(schemes::spectrum_of({1.0 / 3, 0.5}, 1.0 / 3)) * omega / 4 *
                                std::hypot(std::cyl_bessel_j(0, 5 * omega), std::cyl_neumann(0, 5 * omega));
  const double error = std::abs(field() / without_ground - 1);
  const double foretold = number_after(joined(check(scene).warnings), "whose echo is ");
  CHECK((error > foretold / 2 && error < 3 * foretold));
  scene.problem.domain.size.y += 3;
  CHECK(joined(check(scene).warnings).empty());
  CHECK_THAT(field(), WithinRel(without_ground, 1e-3));

  scene.problem.domain = open_domain({6, 2}, 50, 0.2);
  scene.problem.shapes = {{Curve::rectangle({0, -50}, {100, 100}), {16}}};
  CHECK(std::abs(field() / without_ground / 0.045515 - 1) > 0.02);
  thicken(scene.problem.domain, number_after(joined(check(scene).warnings), "make it "));
  scene.problem.domain.resolution = 20;
  CHECK(joined(check(scene).warnings).empty());
  CHECK_THAT(field() / without_ground, WithinRel(0.045515, 0.005));
}

TEST_CASE("a thin absorber brings a warning, and the thickness that it names does not") {
  Scene scene{.problem = {.domain = open_domain({5, 5}, 10, 1), .sources = {PointSource{{}, {0.8, 0.5}}}},
              .monitors = {{"out", FluxMonitor{{-1, -1}, {1, 1}, {0.8}, true}}},
              .stop = {.decay = 1e-10}};
  const auto flux = [&] { return data_of<FluxResult>(run(scene, no_picture)).flux[0]; };
  const double open = flux();
  scene.problem.domain.boundary_x = scene.problem.domain.boundary_y = Boundary::absorber;
  CHECK(std::abs(flux() / open - 1) > 0.02);
  thicken(scene.problem.domain, number_after(joined(check(scene).warnings), "make it "));
  CHECK(joined(check(scene).warnings).empty());
  CHECK_THAT(flux(), WithinRel(open, 0.01));
}

TEST_CASE("a high Q in a tight box brings a warning, and the box that it names gives the Bessel root's") {
  Scene scene{.problem = {.domain = open_domain({10, 10}, 10, 1),
                          .shapes = {{Curve::circle({}, 3), {3.4 * 3.4}}, {Curve::circle({}, 2), {}}},
                          .sources = {PointSource{{2.1, 0}, {0.25, 0.05}}}},
              .monitors = {{"ring", ResonanceMonitor{{2.1, 0}, 0.225, 0.245}}},
              .stop = {.time = 540}};
  scene.problem.domain.polarization = Polarization::hz;
  const std::string warnings = joined(run(scene, no_picture).warnings);
  const double more =
      std::ceil(number_after(warnings, "near field reaches the absorbing layers: enlarge domain.size by "));
  scene.problem.domain.size = {10 + more, 10 + more};
  const Results roomy = run(scene, no_picture);
  CHECK(joined(roomy.warnings).empty());
  CHECK_THAT(data_of<ResonanceResult>(roomy).modes.at(0).q.value_or(0), WithinRel(2.802e6, 0.03));
}

TEST_CASE("a Q that the damping of the paper's schemes lowers brings a warning") {
  Scene scene = verify::ring_scene(Polarization::ez, 7);
  scene.settings.scheme = Scheme::cfm_yee;
  const Results results = run(scene, no_picture);
  const verify::Resonance exact = verify::ring_modes(Polarization::ez).back();
  CHECK(data_of<ResonanceResult>(results).modes[verify::nearest_mode(results, exact.frequency)].q.value_or(
            0) < exact.q / 2);
  CHECK_THAT(joined(results.warnings), Contains("the damping of cfm-yee may lower"));
}

TEST_CASE("a slot guide shows its guided modes, with no Q, and none of the layers'") {
  Scene scene{.problem = {.domain = {.size = {0.2, 5},
                                     .resolution = 30,
                                     .polarization = Polarization::hz,
                                     .boundary_x = Boundary::periodic,
                                     .boundary_y = Boundary::pml,
                                     .background = {1.44 * 1.44},
                                     .bloch = {1.4, 0},
                                     .pml = 1},
                          .sources = {PointSource{{0.01, 0.13}, {0.7, 1}}}},
              .monitors = {{"slot", ResonanceMonitor{{0.03, 0.1}, 0.4, 0.95}}},
              .stop = {.time = 150}};
  for (const double middle : {-0.115, 0.115})
    scene.problem.shapes.push_back({Curve::rectangle({0, middle}, {9, 0.18}), {3.48 * 3.48}});
  const Results results = run(scene, no_picture);
  const std::vector<Mode>& modes = data_of<ResonanceResult>(results).modes;
  REQUIRE(modes.size() == 2);
  CHECK_THAT(modes[0].frequency, WithinRel(0.623703, 3e-4));
  CHECK_THAT(modes[1].frequency, WithinRel(0.780758, 3e-4));
  CHECK_FALSE((modes[0].q || modes[1].q));

  // Release 1's layers rang at 0.9401, with a Q of 26.6.
  schemes::Model model = simulation::model_of(scene);
  model.revision = schemes::Revision::release_1;
  const auto is_of_layers = [&](double frequency, double q) {
    const double omega = 2 * std::numbers::pi * frequency / 30;
    return simulation::judge_mode(simulation::open_axes(model, Scheme::conservative), model.geometry.frame(),
                                  {3, 78}, {omega, -omega / (2 * q)})
        .is_of_layers;
  };
  CHECK(is_of_layers(0.9401, 26.6));
  CHECK_FALSE(is_of_layers(0.780758, 1e6));
}

TEST_CASE("a mode over a bare substrate is judged, though the device has no thickness") {
  const Scene scene{.problem = {.domain = open_domain({4, 4}, 20, 1),
                                .shapes = {{Curve::rectangle({0, -5}, {20, 10}), {2}}}}};
  const schemes::Model model = simulation::model_of(scene);
  std::vector<simulation::OpenAxis> axes = simulation::open_axes(model, Scheme::conservative);
  for (simulation::OpenAxis& axis : axes) axis.device = {40.0, 40.0};
  const simulation::ModeVerdict verdict =
      simulation::judge_mode(axes, model.geometry.frame(), {40, 45}, {0.3, -1e-3});
  CHECK_FALSE(verdict.is_of_layers);
  CHECK_FALSE(verdict.doubt);
}

TEST_CASE("an empty cell between thin absorbers has no modes, though it rings") {
  const Scene scene{.problem = {.domain = {.size = {0.2, 8},
                                           .resolution = 20,
                                           .boundary_x = Boundary::periodic,
                                           .boundary_y = Boundary::absorber,
                                           .pml = 0.5},
                                .sources = {LineSource{{-0.1, 0.7}, {0.1, 0.7}, {0.3, 1}}}},
                    .monitors = {{"none", ResonanceMonitor{{0, 1.3}, 0.1, 0.5}}},
                    .stop = {.time = 150}};
  const Results results = run(scene, no_picture);
  CHECK(data_of<ResonanceResult>(results).modes.empty());
  CHECK_THAT(joined(results.warnings), Contains("the echo of the absorbing layers can explain"));
}

TEST_CASE("a short pulse that has passed is not said to be cut off, and one that is passing is") {
  Scene scene{.problem = {.domain = open_domain({4, 0.1}, 60, 0.5),
                          .sources = {LineSource{{-1.2, -0.05}, {-1.2, 0.05}, {1.8, GENERATE(2.0, 5.0)}}}},
              .monitors = {{"out", FluxMonitor{{1.3, -0.05}, {1.3, 0.05}, {1.5, 1.8, 2.1}}}},
              .stop = {.decay = 1e-10}};
  scene.problem.domain.boundary_y = Boundary::periodic;
  const Results whole = run(scene, no_picture);
  CHECK(joined(whole.warnings).empty());
  const double bandwidth = std::get<LineSource>(scene.problem.sources[0]).waveform.bandwidth.value_or(0);
  scene.stop = {.time = 2.5 + 8 / bandwidth};
  CHECK_THAT(joined(run(scene, no_picture).warnings), Contains("cut off"));
}
