// The extra runs of `converge`: that they are of the same device, and that one which fails is named.

#include "seamwave/seamwave.hpp"
#include "simulation/convergence/enlarge.hpp"
#include "simulation/scene/scene_model.hpp"
#include "support/catch.hpp"

using namespace seamwave;
using Catch::Contains;

namespace {

const RunOptions no_picture{.final_fields = false};

/// Its layers begin at x = 1 and y = 1.
Scene open_scene() {
  return {.problem = {.domain = {.size = {4, 4},
                                 .resolution = 8,
                                 .boundary_x = Boundary::pml,
                                 .boundary_y = Boundary::pml,
                                 .pml = 1},
                      .sources = {PointSource{{0.11, 0.07}, {0.4, 0.8}}}},
          .monitors = {{"flux", FluxMonitor{{0.6, -0.5}, {0.6, 0.5}, {0.4}}}},
          .stop = {.time = 25},
          .settings = {.threads = 1}};
}

/// A guide of width 0.5 along x with round ends, whose sides are straight to 1e-6 for three quarters of its
/// length.
Curve rounded_guide(double half_length) {
  return Curve::parametric([=](double t) {
    return Point{half_length * std::cos(t), 0.25 * std::tanh(12 * std::sin(t))};
  });
}

std::string warnings_of(const Convergence& convergence) {
  std::string text;
  for (const std::string& line : convergence.finest.warnings) text += line + "\n";
  return text;
}

}  // namespace

TEST_CASE("a larger box continues what runs into the layers, and takes in nothing new") {
  struct Example {
    const char* name;
    Curve outline;
    Point filled;
    Point empty;
  };
  const Example example = GENERATE(
      Example{"a guide that ends at the edge", Curve::rectangle({}, {4, 0.5}), {-3.4, 0.2}, {3, 0.3}},
      Example{"one that ends just short of it", Curve::rectangle({}, {0.5, 3.8}), {0.2, 3.3}, {0.3, -3}},
      Example{"a substrate", Curve::rectangle({0, -1}, {4, 2}), {3.4, -3.4}, {3.4, 0.1}},
      Example{"a long slanted guide", Curve::rectangle({}, {20, 0.5}, 30), {3, 1.73}, {3, 0.9}},
      Example{"a curved outline", rounded_guide(2.1), {3.4, 0.2}, {3.4, 0.3}},
      Example{"a block in the layer's inner half", Curve::rectangle({}, {2.6, 1}), {1.2, 0}, {1.4, 0}},
      Example{"a disc that the edge cuts", Curve::circle({1.2, 0}, 1), {2.1, 0}, {2.3, 0}});
  Scene scene = open_scene();
  scene.problem.shapes = {{example.outline, {.epsilon = 4}},
                          {Curve::circle({2.8, 2.8}, 0.3), {.epsilon = 4}}};
  scene.problem = simulation::enlarged(scene.problem, 1.5);
  CAPTURE(example.name);
  CHECK(scene.problem.domain.size == Point{7, 7});
  const schemes::Model model = simulation::model_of(scene);
  const auto medium_at = [&](Point at) {
    return model.medium_of(model.geometry.region_at(model.geometry.frame().to_cells(at)));
  };
  CHECK(medium_at(example.filled) == 1);
  CHECK(medium_at(example.empty) == 0);
  CHECK(medium_at({2.8, 2.8}) == 0);
}

TEST_CASE("a larger box lengthens only the line sources that run through the layers") {
  Problem problem = open_scene().problem;
  problem.sources = {LineSource{{0.3, -2}, {0.3, 1}}, LineSource{{-2, -2}, {2, 2}}};
  problem = simulation::enlarged(problem, 1.5);
  CHECK(std::get<LineSource>(problem.sources[0]).from == Point{0.3, -3.5});
  CHECK(std::get<LineSource>(problem.sources[0]).to == Point{0.3, 1});
  CHECK_THAT(std::get<LineSource>(problem.sources[1]).from.x, WithinAbs(-3.5, 1e-12));
  CHECK_THAT(std::get<LineSource>(problem.sources[1]).to.y, WithinAbs(3.5, 1e-12));
}

TEST_CASE("every monitor has narrow bars in good layers, with every scheme and source") {
  Scene scene = open_scene();
  scene.settings.scheme = GENERATE(Scheme::conservative, Scheme::cfm_yee, Scheme::cfm4);
  const bool is_plane = GENERATE(false, true);
  const Waveform pulse{0.3, 0.8};
  scene.problem.domain = {.size = {5, 0.5},
                          .resolution = 16,
                          .polarization = Polarization::hz,
                          .boundary_x = Boundary::pml,
                          .boundary_y = is_plane ? Boundary::pec : Boundary::periodic,
                          .pml = 1};
  scene.problem.sources = {is_plane ? Source(PlaneWave{180, pulse})
                                    : LineSource{{1.2, -0.25}, {1.2, 0.25}, pulse}};
  scene.monitors = {{"probe", ProbeMonitor{{0.2, 0.1}}},
                    {"field", FieldMonitor{{0.3}, {8.5}}},
                    {"flux", FluxMonitor{{-0.3, -0.25}, {-0.3, 0.25}, {0.3}}},
                    {"energy", EnergyMonitor{}}};
  // Between the plane wave's box and the layers, where none of it arrives.
  if (is_plane) scene.monitors.push_back({"outside", FluxMonitor{{-1.48, -0.25}, {-1.48, 0.25}, {0.3}}});
  const Convergence convergence = converge(scene, no_picture);
  CAPTURE(name_of(scene.settings.scheme), is_plane);
  CHECK_THAT(warnings_of(convergence), !Contains("could not") && !Contains("absorbing layers"));
  const auto widest = [&](std::size_t monitor) {
    double bar = 0;
    for (const Estimate& each : convergence.monitors[monitor].values)
      bar = std::max(bar, each.error.value_or(1e9));
    return bar;
  };
  // The fields are about 1. A box or a phase that had moved with the layers or the grid would show as 0.1 or
  // more.
  CHECK(widest(0) < 0.02);
  CHECK(widest(1) < 0.02);
  CHECK(widest(2) < 0.02);
  // A plane wave's energy is that in its box, which each grid puts elsewhere.
  if (!is_plane) CHECK(widest(3) < 0.02);
  if (is_plane) CHECK(widest(4) < 1e-6);
}

TEST_CASE("a variation that cannot be made is named, and the study goes on") {
  Scene scene = open_scene();
  const auto profile = [](Point at) { return std::sqrt(4.1 - at.y * at.y); };
  scene.problem.sources = {LineSource{{0, -2}, {0, 2}, {0.4, 0.8}, profile}};
  const Convergence convergence = converge(scene, no_picture);
  CHECK_THAT(warnings_of(convergence), Contains("could not be run with a wider margin") &&
                                           Contains("with thicker layers") && Contains("profile"));
  CHECK(convergence.monitors[0].values[0].error);

  scene = open_scene();
  std::get<PointSource>(scene.problem.sources[0]).waveform.bandwidth.reset();
  CHECK_THAT(warnings_of(converge(scene, no_picture)), Contains("a source never ends"));
  scene = open_scene();
  scene.problem.domain = {.size = {2, 2}, .resolution = 8};
  CHECK_THAT(warnings_of(converge(scene, no_picture)), Contains("the domain is closed"));
}

TEST_CASE("progress rises through every run, and the caller's error ends the study in any of them") {
  const Scene scene = open_scene();
  std::vector<double> shares;
  converge(scene, {[&](double share) { shares.push_back(share); }, false});
  CHECK(std::ranges::is_sorted(shares));
  CHECK(shares.back() == 1);
  // Each of the seven runs begins at the share at which the last one ended.
  std::vector<std::size_t> starts;
  for (std::size_t k = 1; k < shares.size(); ++k) {
    if (shares[k] == shares[k - 1]) starts.push_back(k);
  }
  CHECK(starts.size() == 6);
  for (const std::size_t start : starts) {
    std::size_t calls = 0;
    const auto progress = [&](double /*share*/) {
      if (calls++ == start) throw RunError("the caller's");
    };
    CHECK_THROWS_WITH(converge(scene, {progress, false}), "the caller's");
  }
}
