// When a run stops, what it refuses, and what it warns of.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <random>

#include "seamwave/seamwave.hpp"
#include "simulation/forecast/least_interface.hpp"
#include "simulation/scene/scene_model.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

using namespace seamwave;

namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

Scene small_scene() {
  return {.problem = {.domain = {.size = {4, 3},
                                 .resolution = 10,
                                 .boundary_x = Boundary::pml,
                                 .boundary_y = Boundary::pml,
                                 .pml = 0.8},
                      .sources = {PointSource{{0.11, 0.07}, {0.5, 0.6}}}},
          .stop = {.time = 40}};
}

Waveform& pulse_of(Scene& scene) { return std::get<PointSource>(scene.problem.sources[0]).waveform; }

std::string joined(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + "\n";
  return text;
}

using Change = void (*)(Scene&);

}  // namespace

TEST_CASE("a bad scene is refused by check, run and converge, with the key's name") {
  const std::vector<std::pair<Change, std::string>> cases{
      {[](Scene& s) { s.stop = {}; }, "never stop"},
      {[](Scene& s) { s.stop.time = not_a_number; }, "run.time = nan"},
      {[](Scene& s) { s.stop.time = 1e300; }, "shorten run.time"},
      {[](Scene& s) { s.stop.decay = 1; }, "run.decay = 1"},
      {[](Scene& s) {
         s.stop = {.decay = 1e-6};
         pulse_of(s).bandwidth.reset();
       },
       "never ends"},
      {[](Scene& s) {
         s.stop = {.decay = 1e-6};
         s.problem.domain = {.size = {4, 3}, .resolution = 10};
       },
       "closed domain"},
      {[](Scene& s) {
         s.monitors = {{"a", EnergyMonitor{}}, {"a", ProbeMonitor{}}};
       },
       "name \"a\""},
      {[](Scene& s) {
         s.monitors = {{"", EnergyMonitor{}}};
       },
       "monitors[0].name"},
      {[](Scene& s) {
         s.monitors = {{"a", ProbeMonitor{{2.1, 0}}}};
       },
       "position = (2.1, 0)"},
      {[](Scene& s) {
         s.monitors = {{"a", ProbeMonitor{{not_a_number, 0}}}};
       },
       "outside the domain"},
      {[](Scene& s) {
         s.monitors = {{"a", FieldMonitor{}}};
       },
       "neither"},
      {[](Scene& s) {
         s.monitors = {{"a", FieldMonitor{{}, {-1}}}};
       },
       "-1 in times"},
      {[](Scene& s) {
         s.monitors = {{"a", FieldMonitor{{2e14}}}};
       },
       "1 / wavelength"},
      {[](Scene& s) {
         s.monitors = {{"a", FluxMonitor{{}, {0, 1}, {}}}};
       },
       "no frequencies"},
      {[](Scene& s) {
         s.monitors = {{"a", FluxMonitor{{}, {0, 1}, {0.5}, true}}};
       },
       "no box"},
      {[](Scene& s) {
         s.monitors = {{"a", ScatteringMonitor{{0.5}}}};
       },
       "plane wave"},
      {[](Scene& s) {
         s.monitors = {{"a", ResonanceMonitor{{}, 0.6, 0.4}}};
       },
       "band = [0.6, 0.4]"},
      {[](Scene& s) { s.problem.domain.background.epsilon = [](Point) { return 2.0; }; }, "graded"},
      {[](Scene& s) {
         s.problem.domain.resolution = 5000;
         s.monitors = {{"a", FieldMonitor{std::vector(10000, 0.5)}}};
       },
       "GB"},
      {[](Scene& s) {
         s.settings.scheme = Scheme::cfm4;
         s.problem.shapes = {{Curve::rectangle({}, {1, 1}), {2}}};
       },
       "corner"},
  };
  for (const auto& [change, words] : cases) {
    Scene scene = small_scene();
    change(scene);
    CHECK_THROWS_AS(check(scene), InputError);
    CHECK_THROWS_WITH(check(scene), Contains(words));
    CHECK_THROWS_WITH(run(scene), Contains(words));
    CHECK_THROWS_WITH(converge(scene), Contains(words));
  }
  CHECK_THROWS_WITH(converge(small_scene(), {}, 2), Contains("grids = 2"));
}

TEST_CASE("check warns of each doubtful scene, and run says the same") {
  CHECK(joined(check(small_scene()).warnings).empty());
  const std::vector<std::pair<Change, std::string>> cases{
      {[](Scene& s) { s.problem.domain.background.epsilon = 9; }, "6.7 points per wavelength"},
      {[](Scene& s) { std::get<PointSource>(s.problem.sources[0]).position.x = 1.25; },
       "sources[0], at (1.25, 0.07), is inside the PML"},
      {[](Scene& s) {
         s.problem.shapes = {{Curve::circle({9, 0}, 1), {2}}};
       },
       "shapes[0], about (9, "},
      {[](Scene& s) { s.problem.sources.clear(); }, "no source"},
      {[](Scene& s) { s.stop.time = 10; }, "before the sources end"},
      {[](Scene& s) {
         s.problem.sources = {PointSource{{0, 0}, {0.5}}};
         s.stop.decay = 1e-6;
       },
       "run.decay has no effect"},
      {[](Scene& s) {
         s.monitors = {{"a", ResonanceMonitor{{}, 1, 1.2}}};
       },
       "which no source excites"},
      {[](Scene& s) {
         s.monitors = {{"a", FluxMonitor{{0.6, 0}, {0.6, 0.5}, {0.5, 1.2}}}};
       },
       "1 of 2 frequencies"},
      {[](Scene& s) {
         s.monitors = {{"a", FluxMonitor{{0, 0}, {0, 0.5}, {0.5}}}};
       },
       "of a point source"},
      {[](Scene& s) {
         s.monitors = {{"a", ProbeMonitor{{0, 1}}}};
       },
       "monitor \"a\" is inside the PML"},
      {[](Scene& s) {
         s.monitors = {{"a", FieldMonitor{{}, {3, 41}}}};
       },
       "after run.time"},
      {[](Scene& s) {
         s.monitors = {{"a", ResonanceMonitor{{}, 0.4, 0.6}}};
         s.stop.time = 21;
       },
       "too short"},
      {[](Scene& s) {
         s.monitors = {{"a", ResonanceMonitor{{}, 0.4, 0.6}}};
         pulse_of(s).bandwidth.reset();
       },
       "one never does"},
      {[](Scene& s) {
         s.settings.staircase = true;
         s.problem.shapes = {{Curve::circle({-0.7, 0}, 0.25), {2}}};
         s.monitors = {{"a", FluxMonitor{{-0.6, -0.5}, {-0.6, 0.5}, {0.5}}}};
         s.stop.time = 60;
       },
       "reads the in-plane field"},
  };
  for (const auto& [change, words] : cases) {
    Scene scene = small_scene();
    change(scene);
    const std::vector<std::string> warnings = check(scene).warnings;
    CHECK_THAT(joined(warnings), Contains(words));
    CHECK(warnings.size() == 1);
    CHECK(run(scene, {.final_fields = false}).warnings == warnings);
  }
}

TEST_CASE("check marks what the grid cannot resolve, and foresees the run") {
  Scene scene = small_scene();
  scene.problem.shapes = {{Curve::rectangle({-0.5, 0}, {0.06, 2}), {2}}};
  const Forecast forecast = check(scene);
  CHECK(std::ranges::count(forecast.marks, "thin layer", &Mark::reason) >= 2);
  CHECK(std::ranges::count(forecast.marks, "corner", &Mark::reason) == 0);
  for (const Mark& mark : forecast.marks) CHECK(std::abs(mark.at.x + 0.5) < 0.031);
  const Results results = run(scene);
  CHECK(forecast.steps == results.steps);
  CHECK(forecast.cells == results.cells);
  CHECK_THAT(forecast.interior.value_or(Box{}).high.x, WithinAbs(1.2, 1e-12));
}

TEST_CASE("the memory forecast covers the field file and the design of the longest interface") {
  Scene scene = small_scene();
  scene.problem.domain.size = {40, 30};
  const Forecast empty = check(scene);
  const auto added = [&] { return check(scene).memory_bytes - empty.memory_bytes; };

  // Each frame is held as a result, in the file's image and in that image's copy.
  scene.monitors = {{"film", FieldMonitor{{}, std::vector(10, 1.0)}}};
  CHECK(added() > 0.99 * 3 * 10 * sizeof(Fields) * static_cast<double>(empty.cells));

  scene.monitors.clear();
  for (int k = 0; k < 8; ++k) scene.problem.shapes.push_back({Curve::circle({3.0 * k - 10, 5}, 1), {2}});
  const double apart = added();
  scene.problem.shapes = {{Curve::circle({}, 8), {2}}};
  CHECK(added() > 2 * apart);
}

TEST_CASE("the quick bound on the interfaces' length counts holes in a slab, and never too much") {
  Scene scene = small_scene();
  const auto bound_and_length = [&] {
    const schemes::Model model = simulation::model_of(scene);
    return std::pair(simulation::least_interface_lengths(scene.problem, model.geometry.frame()).total,
                     simulation::interface_lengths(model).total);
  };
  std::vector<Shape>& shapes = scene.problem.shapes;
  shapes = {
      {Curve::rectangle({}, {9, 9}), {4}}, {Curve::circle({0.5, 0}, 0.3)}, {Curve::circle({-0.5, 0}, 0.2)}};
  CHECK_THAT(bound_and_length().first, WithinRel(10 * std::numbers::pi, 0.01));

  std::mt19937 random(6);
  const auto some = [&](double step, int count) { return step * (1 + static_cast<int>(random() % count)); };
  scene.problem.sources.clear();
  for (int trial = 0; trial < 200; ++trial) {
    scene.problem.domain.boundary_x = trial % 2 == 0 ? Boundary::pec : Boundary::periodic;
    shapes.clear();
    for (int k = 0; k < 4; ++k) {
      const Point at{some(0.4, 9) - 2, some(0.4, 6) - 1.4};
      shapes.push_back({random() % 2 == 0 ? Curve::circle(at, some(0.13, 4))
                                          : Curve::rectangle(at, {some(0.4, 6), some(0.4, 6)}),
                        {some(1, 2)}});
    }
    const auto [bound, length] = bound_and_length();
    CHECK(bound <= length + 1e-9);
  }
}

TEST_CASE("too many steps are refused before any shape's material is sampled") {
  Scene scene = small_scene();
  scene.stop.time = 1e13;
  scene.problem.shapes = {{Curve::circle({}, 0.5), {[](Point) -> double { throw RunError("sampled"); }}}};
  CHECK_THROWS_WITH(check(scene), Contains("shorten run.time"));
}

TEST_CASE("shapes outside the domain change nothing, unless they enclose it") {
  Scene scene = small_scene();
  scene.stop.time = 20;
  scene.problem.shapes = {{Curve::circle({}, 50), {1.5}}};
  const Results alone = run(scene);
  for (int k = 0; k < 40; ++k) {
    scene.problem.shapes.push_back({Curve::circle((3 + k) * Point{std::cos(k), std::sin(k)}, 0.3), {4}});
  }
  const Results crowded = run(scene);
  CHECK(crowded.final_fields.z == alone.final_fields.z);
  CHECK(std::ranges::count(crowded.grid.regions, 1) == crowded.cells);
  CHECK(crowded.warnings.size() == alone.warnings.size() + 5);
}

TEST_CASE("a run stops once the energy has decayed, and its progress rises to 1") {
  Scene scene = small_scene();
  scene.settings.scheme = GENERATE(Scheme::conservative, Scheme::cfm_yee);
  scene.monitors = {{"energy", EnergyMonitor{}},
                    {"late", FieldMonitor{{}, {5, 900}}},
                    {"modes", ResonanceMonitor{{0.4, 0.1}, 0.3, 0.7}}};
  scene.stop = {GENERATE(std::optional<double>(), 1000.0), 1e-8};
  std::vector<double> shares;
  const Results results = run(scene, {[&](double share) { shares.push_back(share); }});
  CHECK(results.time > 20);
  CHECK(results.time < 40);
  const std::vector<double>& energy = std::get<EnergyResult>(results.monitors[0].data).energy;
  CHECK(energy.back() < 1e-7 * std::ranges::max(energy));
  CHECK(std::get<FieldResult>(results.monitors[1].data).frames.size() == 1);
  CHECK(std::get<ResonanceResult>(results.monitors[2].data).modes.empty());
  CHECK_THAT(joined(results.warnings), Contains("leaves out 1 of its times"));
  CHECK(std::ranges::is_sorted(shares));
  CHECK(shares.back() == 1);

  scene.stop = {.time = results.time};
  CHECK(run(scene).final_fields.x == results.final_fields.x);
}

TEST_CASE("a trapped mode ends a run that waits for decay") {
  Scene scene = small_scene();
  scene.problem.domain = {.size = {1, 7},
                          .resolution = 12,
                          .boundary_x = Boundary::periodic,
                          .boundary_y = Boundary::pml,
                          .bloch = {0.45, 0},
                          .pml = 1.5};
  scene.problem.shapes = {{Curve::rectangle({}, {2, 0.52}), {6}}};
  pulse_of(scene) = {0.25, 0.2};
  scene.monitors = {{"guided", ResonanceMonitor{{0.2, 0.1}, 0.2, 0.3}}};
  scene.stop = {.decay = 1e-6};
  const Results results = run(scene);
  CHECK_THAT(joined(results.warnings), Contains("stopped falling"));
  const std::vector<Mode>& modes = std::get<ResonanceResult>(results.monitors[0].data).modes;
  REQUIRE_FALSE(modes.empty());
  // The tail that reaches the layers carries about 1e-6 of the energy.
  for (const Mode& mode : modes) CHECK(mode.q.value_or(1e9) > 1e5);
}

TEST_CASE("a run warns of a spectrum that is cut off, and fails on overflow") {
  Scene scene = small_scene();
  scene.problem.domain = {.size = {4, 3}, .resolution = 10};
  scene.monitors = {{"out", FluxMonitor{{0.6, 0}, {0.6, 0.5}, {0.5}}}};
  CHECK_THAT(joined(run(scene).warnings), Contains("cut off"));
  pulse_of(scene).amplitude = 1e200;
  CHECK_THROWS_AS(run(scene), RunError);
}

TEST_CASE("series stay short and evenly spaced over a million steps, and the energy stays constant") {
  Scene scene = small_scene();
  scene.problem.domain = {.size = {1.2, 0.8}, .resolution = 10};
  pulse_of(scene) = {0.75, 1};
  scene.monitors = {{"probe", ProbeMonitor{{0.2, 0.1}}}, {"energy", EnergyMonitor{}}};
  scene.stop.time = 62500;
  scene.settings.threads = 1;
  const Results results = run(scene);
  const auto& probe = std::get<ProbeResult>(results.monitors[0].data);
  const auto& energy = std::get<EnergyResult>(results.monitors[1].data).energy;
  CHECK(results.steps == 1000000);
  CHECK(probe.times.size() > 16000);
  CHECK(probe.times.size() < 33000);
  CHECK_THAT(joined(results.warnings), Contains("aliased"));
  Solver solver(scene.problem, scene.settings);
  solver.run_until(probe.times[1001]);
  CHECK(probe.values[1001] == solver.fields({0.2, 0.1}).z);
  CHECK_THAT(probe.times.back(),
             WithinRel(probe.times[1] * static_cast<double>(probe.times.size() - 1), 1e-12));
  CHECK(energy.size() <= 1025);
  CHECK_THAT(energy.back(), WithinRel(energy[1], 1e-10));
}
