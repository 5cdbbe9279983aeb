// A run that is broken off and continued gives the bits of an unbroken one.
#include <hwy/targets.h>
#include <tbb/global_control.h>

#include <cmath>
#include <random>
#include <set>

#include "broken_runs.hpp"
#include "io/results/json.hpp"
#include "seamwave/seamwave.hpp"
#include "simulation/run/control.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"
#include "support/tiles.hpp"

using namespace seamwave;
using namespace seamwave::testing;

namespace {

/// Every number of the results, but for the timings.
std::string bytes_of(const Scene& scene, Convergence study) {
  Results& results = study.finest;
  results.setup_seconds = results.step_seconds = 0;
  std::string bytes = io::to_json({"", scene, {}, results, study.resolutions.empty() ? nullptr : &study});
  const auto append = [&](const auto& field) {
    std::vector parts{&field.x, &field.y, &field.z};
    if constexpr (requires { field.z_imag; })
      parts.insert(parts.end(), {&field.x_imag, &field.y_imag, &field.z_imag});
    for (const auto* part : parts)
      bytes.append(reinterpret_cast<const char*>(part->data()), std::span(*part).size_bytes());
  };
  append(results.final_fields);
  for (const MonitorResult& monitor : results.monitors) {
    if (const auto* field = std::get_if<FieldResult>(&monitor.data)) {
      std::ranges::for_each(field->frames, append);
      std::ranges::for_each(field->spectra, append);
    }
  }
  return bytes;
}

/// Breaks the run before its first step, at `breaks` random places, and at each of its last three pauses.
void check_resumes(Scene scene, int breaks, int grids = 1) {
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 3);
  int pauses = 0;
  const RunOptions count{[&](double /*share*/) { ++pauses; }};
  const Convergence whole =
      grids > 1 ? converge(scene, count, grids) : Convergence{.finest = run(scene, count)};
  REQUIRE(std::ranges::max(whole.finest.final_fields.z) > 0);

  std::set<int> places{0, pauses - 3, pauses - 2, pauses - 1};
  std::mt19937 random(pauses);
  for (int k = 0; k < breaks; ++k) places.insert(static_cast<int>(random() % pauses));
  const ScratchFolder folder;
  const Checkpoints checkpoints{folder.path() / "state"};
  int pause = 0;
  for (const int place : places) {
    scene.settings.threads = scene.settings.threads % 3 + 1;
    const auto progress = [&](double /*share*/) {
      if (pause == place) throw Break();
      ++pause;
    };
    REQUIRE_THROWS_AS(solve(scene, grids, {progress}, checkpoints), Break);
  }
  pauses = 0;
  const bool is_same = bytes_of(scene, solve(scene, grids, count, checkpoints)) == bytes_of(scene, whole);
  CHECK(is_same);
  CHECK(pauses == 1);  // so it did not start again
}

Scheme each_scheme() { return GENERATE(Scheme::conservative, Scheme::cfm4, Scheme::cfm_yee); }

}  // namespace

TEST_CASE("every pair of boundaries resumes to the same bits") {
  const Scheme scheme = each_scheme();
  const Boundary along_x = GENERATE(Boundary::periodic, Boundary::pec, Boundary::dirichlet, Boundary::pml);
  const Boundary along_y =
      GENERATE(Boundary::periodic, Boundary::pec, Boundary::dirichlet, Boundary::pml, Boundary::absorber);
  CAPTURE(name_of(scheme), along_x, along_y);
  Scene scene = empty_scene(scheme, along_x, along_y);
  if (along_x == along_y) scene.problem.domain.polarization = Polarization::hz;
  if (along_x == Boundary::dirichlet || along_y == Boundary::dirichlet) {
    scene.problem.boundary_values.general = [](const Site& site, double time) {
      return Fields{0.1 * std::sin(time), 0.2 * std::sin(time), std::sin(2 * time) * (1 + site.at.x)};
    };
  } else if (along_x == Boundary::periodic && scheme == Scheme::conservative) {
    scene.problem.domain.bloch = {0.1, 0};
  }
  check_resumes(scene, 1);
}

TEST_CASE("a layer that is cut into several runs resumes, with a waveguide through it") {
  Scene scene =
      empty_scene(Scheme::conservative, GENERATE(Boundary::pml, Boundary::periodic), Boundary::pml, {29, 3});
  scene.problem.shapes = {{Curve::rectangle({-1.2, 0}, {0.73, 9}), {.epsilon = 3}}};
  check_resumes(scene, 3);
}

TEST_CASE("a guide between passive layers resumes, with every monitor of its complex fields") {
  Scene scene = empty_scene(Scheme::conservative, Boundary::pml, Boundary::periodic, {4, 0.8});
  scene.problem.domain.bloch = {0, 0.2};
  scene.problem.shapes = {{Curve::rectangle({}, {0.73, 9}), {.epsilon = 6}}};
  scene.problem.sources = {PointSource{{0.31, 0.2}, {0.4, 2}}};
  scene.monitors.insert(scene.monitors.end(), {{"field", FieldMonitor{{0.4}, {7.01}}},
                                               {"flux", FluxMonitor{{1, -0.4}, {1, 0.4}, {0.4}}},
                                               {"modes", ResonanceMonitor{{0.1, 0}, 0.05, 0.6}}});
  check_resumes(scene, 6);
}

TEST_CASE("a guide between passive split layers resumes") {
  Scene scene = empty_scene(GENERATE(Scheme::cfm4, Scheme::cfm_yee), Boundary::pml, Boundary::pec, {4, 1.2});
  scene.problem.shapes = {{Curve::rectangle({}, {0.73, 9}), {.epsilon = 6}}};
  check_resumes(scene, 3);
}

TEST_CASE("a grid of several tiles resumes on other threads to the bits of one") {
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 3);
  Scene scene = read_scene(samples.parent_path() / "tiled.toml", {.scheme = each_scheme()}).scene;
  CAPTURE(name_of(scene.settings.scheme));
  const ScratchFolder folder;
  const fs::path file = folder.path() / "state";
  scene.settings.threads = 1;
  const std::string whole = bytes_of(scene, {.finest = run(scene)});

  scene.settings.threads = 2;
  break_at(0.45, scene, file);
  scene.settings.threads = 3;
  double first_share = 1;
  const RunOptions watch{[&](double share) { first_share = std::min(first_share, share); }};
  const bool is_same = bytes_of(scene, {.finest = run(scene, watch, {file})}) == whole;
  CHECK(is_same);
  CHECK((first_share >= 0.45 && first_share < 0.9));

  Solver solver(scene.problem, scene.settings);
  testing::require_parallel_steps(solver, 3);
}

TEST_CASE("every monitor resumes, under a plane wave") {
  Scene scene = sample("conservative", {.scheme = each_scheme()});
  scene.settings.staircase = scene.settings.scheme == Scheme::cfm4;
  // Frames a step apart, so that breaks fall within their sums.
  std::vector<double>& times = std::get<FieldMonitor>(scene.monitors.back().kind).times;
  for (int k = 0; k < 40; ++k) times.push_back(7.013 + 0.05 * k);
  check_resumes(scene, 12);
}

TEST_CASE("a run that stops on decay resumes") {
  Scene scene = sample("cfm-yee", {.scheme = GENERATE(Scheme::conservative, Scheme::cfm_yee)});
  // A trapped mode keeps the energy above the second, so that run ends when it has stalled.
  scene.stop = {.decay = GENERATE(2e-3, 1e-9)};
  scene.settings.staircase = true;
  check_resumes(scene, 4);
}

TEST_CASE("a convergence study resumes on any of its grids") {
  check_resumes(sample("bloch-converge"), 6, 3);
  Scene scene = sample("conservative", {.scheme = Scheme::cfm_yee});
  scene.settings.staircase = true;
  scene.stop = {.decay = 1e-3};
  check_resumes(scene, 6, 3);
}

TEST_CASE("a checkpoint does not depend on the width of a vector") {
  const Scene scene = empty_scene(each_scheme(), Boundary::pml, Boundary::pml);
  const ScratchFolder folder;
  const fs::path file = folder.path() / "state";
  const std::vector<double> whole = run(scene).final_fields.z;
  break_at(0.97, scene, file);
  hwy::SetSupportedTargetsForTest(HWY_SCALAR);
  const std::vector<double> resumed = run(scene, {}, {file}).final_fields.z;
  hwy::SetSupportedTargetsForTest(0);
  double largest = 0;
  for (std::size_t k = 0; k < whole.size(); ++k)
    largest = std::max(largest, std::abs(resumed.at(k) - whole[k]));
  CHECK(largest < 1e-11 * std::ranges::max(whole));
}

// It replaces none: once a format is released, its samples stand for users' files.
TEST_CASE("make the missing samples", "[.]") {
  for (const fs::path& place : fs::directory_iterator(samples)) {
    const std::string name = place.filename();
    const int grids = name.ends_with("converge") ? 3 : 1;
    const Scene scene = sample(name);
    const ScratchFolder folder;
    grids > 1 ? write_results(folder.path(), scene, converge(scene, {}, grids))
              : write_results(folder.path(), scene, run(scene));
    break_at(0.55, scene, folder.path() / "checkpoint.bin", grids);
    for (const char* file : {"results.json", "fields.h5", "checkpoint.bin"})
      fs::copy(folder.path() / file, place, fs::copy_options::skip_existing);
  }
}
