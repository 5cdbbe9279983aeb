// Each scene of apps/scenes, as shipped, against what physics says of it.
#include <cmath>
#include <numbers>

#include "seamwave/files.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"
#include "verify/devices.hpp"

using namespace seamwave;

namespace {

Scene example(const std::string& name, const SceneOverrides& overrides = {}) {
  SceneFile file = read_scene(std::filesystem::path(SEAMWAVE_SCENE_FOLDER) / (name + ".toml"), overrides);
  CHECK(file.warnings.empty());
  file.scene.settings.threads = 1;
  return file.scene;
}

Results run_without_warning(const Scene& scene) {
  Results results = run(scene);
  CAPTURE(results.warnings);
  CHECK(results.warnings.empty());
  return results;
}

template <class Data>
const Data& data_of(const Results& results, std::size_t monitor) {
  return std::get<Data>(results.monitors.at(monitor).data);
}

const std::vector<Mode>& modes_of(const Results& results) {
  return data_of<ResonanceResult>(results, 0).modes;
}

Mode nearest_mode(const Results& results, double frequency) {
  REQUIRE(!modes_of(results).empty());
  return std::ranges::min(modes_of(results), {},
                          [&](const Mode& mode) { return std::abs(mode.frequency - frequency); });
}

}  // namespace

TEST_CASE("the ring rings at the roots of its Bessel determinant") {
  const Results results = run_without_warning(example("ring"));
  for (const auto& [m, guess] : {std::pair{3, 0.118}, {4, 0.147}, {5, 0.176}}) {
    const verify::Resonance exact = verify::ring_resonance({}, m, guess);
    const Mode mode = nearest_mode(results, exact.frequency);
    CHECK_THAT(mode.frequency, WithinRel(exact.frequency, 3e-4));
    CHECK_THAT(mode.q.value_or(0), WithinRel(exact.q, 0.02));
  }
}

TEST_CASE("the README shows the ring as it is shipped") {
  const std::filesystem::path folder = SEAMWAVE_SCENE_FOLDER;
  const std::string ring = testing::contents_of(folder / "ring.toml");
  CHECK_THAT(testing::contents_of(folder / "../../README.md"), Contains(ring.substr(ring.find("format"))));
}

TEST_CASE("write_results makes its folder and fills it") {
  const testing::ScratchFolder folder;
  Scene scene = example("mie", {.resolution = 12});
  write_results(folder.path() / "new", scene, run(scene));
  for (const char* file : {"results.json", "report.html", "fields.h5", "mie-width.csv", "mie-pattern.csv"}) {
    CHECK(testing::contents_of(folder.path() / "new" / file).size() > 100);
  }
}

TEST_CASE("the cylinder scatters as the Mie series says") {
  const Results results = run_without_warning(example("mie"));
  const auto& scattering = data_of<ScatteringResult>(results, 0);
  REQUIRE(scattering.frequencies.size() == 19);
  for (std::size_t k = 0; k < scattering.frequencies.size(); ++k) {
    CHECK_THAT(scattering.width[k], WithinRel(verify::MieCylinder{}.width(scattering.frequencies[k]), 5e-3));
  }
}

TEST_CASE("the crystal's lowest band is MPB's at the zone's edge, in both polarizations") {
  // From Meep's tests/2D_convergence.cpp, and good to four decimals.
  const auto [polarization, frequency] =
      GENERATE(table<Polarization, double>({{Polarization::hz, 0.179944}, {Polarization::ez, 0.166998}}));
  Scene scene = example("bands");
  scene.problem.domain.polarization = polarization;
  const Results results = run_without_warning(scene);
  REQUIRE(modes_of(results).size() >= 3);
  CHECK_THAT(modes_of(results).front().frequency, WithinAbs(frequency, 5e-5));
  for (const Mode& mode : modes_of(results)) CHECK(!mode.q);
}

TEST_CASE("all the power that enters the bend leaves it, and only part by the guide") {
  const Results results = run(example("bend"));
  const std::vector<double>& in = data_of<FluxResult>(results, 0).flux;
  const std::vector<double>& out = data_of<FluxResult>(results, 1).flux;
  const std::vector<double>& balance = data_of<FluxResult>(results, 2).flux;
  REQUIRE(in.size() == 9);
  for (std::size_t k = 0; k < in.size(); ++k) {
    CHECK(std::abs(balance[k]) < 1e-4 * in[k]);
    CHECK((out[k] > 0 && out[k] < in[k]));
  }
}

TEST_CASE("the star loses energy at the rate of its longest-lived mode, whose frequency cfm4 finds too") {
  const Results results = run_without_warning(example("star"));
  REQUIRE(!modes_of(results).empty());
  const auto loss_rate = [](const Mode& mode) {
    return 2 * std::numbers::pi * mode.frequency / mode.q.value_or(NAN);
  };
  const Mode last = std::ranges::min(modes_of(results), {}, loss_rate);
  const auto& [times, energy] = data_of<EnergyResult>(results, 1);
  const std::size_t late = 3 * times.size() / 4;
  CHECK_THAT(std::log(energy[late] / energy.back()) / (times.back() - times[late]),
             WithinRel(loss_rate(last), 0.05));

  const Mode other = nearest_mode(run(example("star", {.scheme = Scheme::cfm4})), last.frequency);
  CHECK_THAT(other.frequency, WithinRel(last.frequency, 5e-4));
}

TEST_CASE("the Luneburg lens focuses on its far rim") {
  const Results results = run_without_warning(example("lens"));
  const std::vector<std::complex<double>>& field = data_of<FieldResult>(results, 0).spectra.at(0).z;
  const auto brightest =
      std::ranges::max_element(field, {}, [](std::complex<double> z) { return std::norm(z); });
  const auto [row, column] = std::div(static_cast<int>(brightest - field.begin()), results.grid.nx);
  const Point focus = results.grid.origin + results.grid.spacing * Point{1.0 * column, 1.0 * row};
  CHECK(std::hypot(focus.x - 2, focus.y) < 0.25);
  // By Debye's integral, rays with amplitude sqrt(cos) over a half turn give 2.396 sqrt(radius / wavelength).
  // The pulse's own spectrum peaks at sqrt(pi / 2) / bandwidth.
  CHECK_THAT(std::abs(*brightest) / std::sqrt(std::numbers::pi / 2), WithinRel(2.396 * std::sqrt(2.0), 0.1));
}
