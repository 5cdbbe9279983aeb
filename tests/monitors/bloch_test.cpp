// Under a Bloch phase every monitor sees the complex field.
#include <cmath>
#include <complex>
#include <numbers>

#include "schemes/open/waveform.hpp"
#include "seamwave/scene.hpp"
#include "support/catch.hpp"
#include "support/results.hpp"

using namespace seamwave;
using testing::data_of;

namespace {

using Complex = std::complex<double>;
constexpr double two_pi = 2 * std::numbers::pi;

Scene cell(Point size, double resolution, double bloch, Polarization polarization = Polarization::ez) {
  return {.problem = {.domain = {.size = size,
                                 .resolution = resolution,
                                 .polarization = polarization,
                                 .boundary_x = Boundary::pml,
                                 .boundary_y = Boundary::periodic,
                                 .bloch = {0, bloch},
                                 .pml = 1}},
          .stop = {.decay = 1e-11}};
}

Monitor flux_at(double x, double period) {
  return {std::to_string(x), FluxMonitor{{x, -period / 2}, {x, period / 2}, {1}}};
}

}  // namespace

TEST_CASE("a row of phased sources gives the flux, the probe and the field of its plane wave") {
  constexpr double period = 0.4;
  const double sine = GENERATE(0.342, -0.2);
  const Waveform pulse{1, 0.4};
  const Point probe{1.225, 0.075};
  Scene scene = cell({7, period}, 20, sine, GENERATE(Polarization::ez, Polarization::hz));
  scene.problem.sources = {PointSource{{-1, 0}, pulse}};
  const double moment = 17.2;
  scene.monitors = {flux_at(0.3, period),
                    flux_at(1.1, period),
                    flux_at(2.37, period),
                    {"probe", ProbeMonitor{probe}},
                    {"field", FieldMonitor{{1}, {moment}}}};
  const Results results = run(scene);

  // Only order 0 travels: z = J / (2 period cos) exp(2 pi i (sin y + cos |x - x0|)).
  const double cosine = std::sqrt(1 - sine * sine);
  const Complex exact = schemes::spectrum_of(pulse, 1) / (2 * period * cosine) *
                        std::polar(1.0, two_pi * (sine * probe.y + cosine * (probe.x + 1)));
  const double flux = data_of<FluxResult>(results).flux[0];
  CHECK_THAT(flux, WithinRel(period * cosine * std::norm(exact), 5e-4));
  for (const std::size_t line : {1, 2})
    CHECK_THAT(data_of<FluxResult>(results, line).flux[0], WithinRel(flux, 1e-4));

  const auto& series = data_of<ProbeResult>(results, 3);
  REQUIRE(series.imag.size() == series.times.size());
  Complex whole;
  Complex of_real_part;
  for (std::size_t k = 0; k < series.times.size(); ++k) {
    const Complex weight = std::polar(series.times[1], two_pi * series.times[k]);
    whole += weight * Complex(series.values[k], series.imag[k]);
    of_real_part += weight * series.values[k];
  }
  CHECK(std::abs(whole / exact - 1.0) < 2e-3);
  CHECK(std::abs(of_real_part / exact - 1.0) > 0.05);

  const FieldGrid& grid = results.grid;
  const Point place = (1 / grid.spacing) * (probe - grid.origin);
  const std::size_t node = std::lround(place.y) * grid.nx + std::lround(place.x);
  const auto& field = data_of<FieldResult>(results, 4);
  CHECK(std::abs(field.spectra[0].z[node] / whole - 1.0) < 1e-5);
  CHECK(std::abs(std::abs(field.spectra[0].x[node] / whole) - std::abs(sine)) < 1e-3);
  const auto sample = static_cast<std::size_t>(std::lround(moment / series.times[1]));
  CHECK(std::abs(series.imag[sample]) > 1e-3);
  CHECK_THAT(field.frames[0].z_imag.at(node), WithinRel(series.imag[sample], 1e-9));
  CHECK(results.final_fields.x_imag.size() == results.final_fields.x.size());
}

TEST_CASE(
    "a glass grating lit at 15 degrees passes the same power at every line, which is the modal method's") {
  constexpr double period = 0.7;
  Scene scene = cell({7, period}, 40, 0.2588);
  scene.problem.sources = {LineSource{{-2, -period / 2}, {-2, period / 2}, {1, 0.2}}};
  scene.monitors = {flux_at(-1, period), flux_at(1.5, period), flux_at(2.2, period)};
  scene.stop.time = 200;
  const double incident = data_of<FluxResult>(run(scene)).flux[0];
  scene.problem.shapes = {{Curve::rectangle({0.25, 0}, {0.5, 0.35}), {2.25}},
                          {Curve::rectangle({5.5, 0}, {10, 10}), {2.25}}};
  const Results results = run(scene);
  for (const std::size_t line : {0, 1, 2})
    CHECK_THAT(data_of<FluxResult>(results, line).flux[0] / incident, WithinAbs(0.98689, 3e-4));
}

TEST_CASE("a band is found, with one amplitude, also where the real part of its field vanishes") {
  // The real part is a standing wave cos(2 pi k . (x - x0)), whose node the second probe stands on.
  Scene scene{.problem = {.domain = {.size = {1, 1},
                                     .resolution = 16,
                                     .boundary_x = Boundary::periodic,
                                     .boundary_y = Boundary::periodic,
                                     .bloch = {0.4, 0}},
                          .sources = {PointSource{{-0.3, 0.1}, {0.4, 0.5}}}},
              .monitors = {{"crest", ResonanceMonitor{{-0.3, 0.3}, 0.3, 0.5}},
                           {"node", ResonanceMonitor{{0.325, 0.3}, 0.3, 0.5}}},
              .stop = {.time = 80}};
  const Results results = run(scene);
  for (const std::size_t monitor : {0, 1}) {
    const std::vector<Mode>& modes = data_of<ResonanceResult>(results, monitor).modes;
    REQUIRE(modes.size() == 1);
    CHECK_THAT(modes[0].frequency, WithinRel(0.4, 1e-5));
    CHECK_THAT(modes[0].amplitude, WithinRel(std::abs(schemes::spectrum_of({0.4, 0.5}, 0.4)), 1e-3));
  }
}
