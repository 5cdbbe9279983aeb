// The keys `round` and `tolerance`, from a scene file to its results.
#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "io/scene/read_scene.hpp"
#include "support/catch.hpp"
#include "verify/devices.hpp"

using namespace seamwave;

namespace {

SceneFile scene_with(const std::string& shape) {
  SceneFile file =
      io::parse_scene(R"(domain = {size = [4.6, 4.6], resolution = 15, polarization = "Hz", pml = 1}
source = [{kind = "plane", frequency = 0.45, bandwidth = 0.8}]
monitor = [{kind = "scattering", frequencies = [0.4, 0.5, 0.6]}]
run.time = 60
[[shape]]
index = 2
)" + shape,
                      "s.toml");
  file.scene.settings.threads = 1;
  return file;
}

/// A circle of radius 0.6, to two decimals.
std::string rounded_circle() {
  constexpr int count = 300;
  std::string text = "kind = 'spline'\npoints = [";
  for (int k = 0; k < count; ++k) {
    const double angle = 2 * std::numbers::pi * k / count;
    text += fmt::format("[{:.2f}, {:.2f}],\n", 0.6 * std::cos(angle), 0.6 * std::sin(angle));
  }
  return text + "]\n";
}

double error_from_mie(const Results& results) {
  const auto& scattering = std::get<ScatteringResult>(results.monitors.at(0).data);
  const verify::MieCylinder cylinder{0.6, 4, Polarization::hz};
  double worst = 0;
  for (std::size_t k = 0; k < scattering.width.size(); ++k)
    worst = std::max(worst, std::abs(scattering.width[k] / cylinder.width(scattering.frequencies[k]) - 1));
  return worst;
}

}  // namespace

TEST_CASE("a circle given as rounded points scatters as a circle, and the run says how far it moved") {
  const SceneFile file = scene_with(rounded_circle());
  const Results results = run(file.scene);
  CHECK(error_from_mie(results) < 1e-3);
  const double moved = file.scene.problem.shapes[0].outline.smoothing_distance();
  REQUIRE(results.warnings.size() == 1);
  CHECK_THAT(
      file.in_file_terms(results.warnings[0]),
      Contains("shape 1 is smoothed") && Contains(fmt::format("{:.3g} ({:.2g} cells)", moved, 15 * moved)));
  CHECK(error_from_mie(run(scene_with(rounded_circle() + "tolerance = 0").scene)) >
        5 * error_from_mie(results));
}

TEST_CASE("a square that is rounded all the way scatters as a circle") {
  const Results results = run(
      scene_with(
          GENERATE(
              "kind = 'rectangle'\nsize = [1.2, 1.2]\nangle = 20\nround = 0.6",
              "kind = 'polygon'\npoints = [[0.6, 0.6], [0.6, -0.6], [-0.6, -0.6], [-0.6, 0.6]]\nround = 0.6"))
          .scene);
  CHECK(results.warnings.empty());
  CHECK_THAT(error_from_mie(results),
             WithinAbs(error_from_mie(run(scene_with("kind = 'circle'\nradius = 0.6").scene)), 1e-7));
}

TEST_CASE("a tolerance is kept to, and a lattice is told of it once") {
  const Scene scene =
      scene_with(rounded_circle() + "tolerance = 0.005\nrepeat = 2\nlattice = [0.05, 0]").scene;
  const double moved = scene.problem.shapes[1].outline.smoothing_distance();
  CHECK((moved > 0.004 && moved <= 0.005));
  const auto says_so = [](const std::string& warning) {
    return warning.find("smoothed") != std::string::npos;
  };
  CHECK(std::ranges::count_if(check(scene).warnings, says_so) == 1);
}

TEST_CASE("a bad round or tolerance is refused with its line") {
  CHECK_THROWS_WITH(scene_with("kind = 'rectangle'\nsize = [2, 1]\nround = -1"),
                    Contains("line 9") && Contains("or 0"));
  CHECK_THROWS_WITH(scene_with("kind = 'rectangle'\nsize = [2, 1]\nround = 0.6"),
                    Contains("line 5") && Contains("at most 0.5"));
  CHECK_THROWS_WITH(scene_with("kind = 'circle'\nradius = 1\nround = 0.1"),
                    Contains("line 9") && Contains("round"));
  CHECK_THROWS_WITH(scene_with("tolerance = -1\n" + rounded_circle()),
                    Contains("line 7") && Contains("or 0"));
}
