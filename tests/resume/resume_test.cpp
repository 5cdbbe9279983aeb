// A run that is broken off and continued gives the bits of an unbroken one, and no wrong file is continued.
#include <hwy/targets.h>
#include <tbb/global_control.h>

#include <cmath>
#include <random>
#include <set>

#include "io/checkpoint/identity.hpp"
#include "io/checkpoint/record_file.hpp"
#include "io/results/json.hpp"
#include "io/scene/read_scene.hpp"
#include "io/scene/text.hpp"
#include "seamwave/seamwave.hpp"
#include "simulation/run/control.hpp"
#include "solver/make_model.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"
#include "support/tiles.hpp"

using namespace seamwave;
using testing::contents_of;
using testing::ScratchFolder;
namespace fs = std::filesystem;

namespace {

const fs::path samples = SEAMWAVE_SAMPLE_FOLDER;

struct Break : std::exception {};

Scene sample(const std::string& name, const SceneOverrides& overrides = {}) {
  Scene scene = read_scene(samples / name / "scene.toml", overrides).scene;
  scene.settings.threads = 1;
  return scene;
}

/// A single run fills only `finest`.
Convergence solve(const Scene& scene, int grids, const RunOptions& options, const Checkpoints& checkpoints) {
  if (grids > 1) return converge(scene, options, grids, checkpoints);
  return {.finest = run(scene, options, checkpoints)};
}

void break_at(double share, const Scene& scene, const fs::path& file, int grids = 1) {
  const auto progress = [&](double done) {
    if (done >= share) throw Break();
  };
  REQUIRE_THROWS_AS(solve(scene, grids, {progress}, {file}), Break);
}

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

/// To two decimals.
std::vector<Point> rounded_oval() {
  std::vector<Point> points(40);
  for (int k = 0; k < 40; ++k)
    points[k] = {std::round(70 * std::cos(0.157 * k)) / 100, std::round(50 * std::sin(0.157 * k)) / 100};
  return points;
}

/// Quick to set up, since it has no interface.
Scene empty_scene(Scheme scheme, Boundary along_x, Boundary along_y, Point size = {3, 2.9}) {
  const bool is_open = solver::is_absorbing(along_x) || solver::is_absorbing(along_y);
  return {.problem = {.domain = {.size = size,
                                 .resolution = 10,
                                 .boundary_x = along_x,
                                 .boundary_y = along_y,
                                 .pml = is_open ? 0.8 : 0},
                      .sources = {PointSource{{0.31, 0.2}, {.frequency = 0.7}}}},
          .monitors = {{"tip", ProbeMonitor{{-0.4, 0.1}}}},
          .stop = {.time = 30.02},
          .settings = {.scheme = scheme, .threads = 1}};
}

Scheme each_scheme() { return GENERATE(Scheme::conservative, Scheme::cfm4, Scheme::cfm_yee); }

std::string refusal_of(const Scene& scene, const fs::path& file) {
  try {
    run(scene, {}, {file});
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

void put(const fs::path& file, const std::string& bytes) {
  fs::remove(file);  // Writing over it would wait for the disk.
  std::ofstream(file, std::ios::binary) << bytes;
}

std::string resealed(std::string bytes) {
  bytes.resize(bytes.size() - 4);
  const std::uint32_t checksum = io::checksum_of(bytes);
  return bytes.append(reinterpret_cast<const char*>(&checksum), 4);
}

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

TEST_CASE("the checkpoint of another scene is refused, with what differs") {
  const auto [name, from, to, words] = GENERATE(table<std::string, std::string, std::string, std::string>({
      {"conservative", "resolution = 10", "resolution = 15", "domain.resolution was 10, and is now 15"},
      {"conservative", "\"conservative\"", "\"cfm4\"",
       "run.scheme was \"conservative\", and is now \"cfm4\""},
      {"conservative", "time = 30", "time = 31", "run.time was 30"},
      {"conservative", "time = 30", "time = 30\ncourant = 0.4", "run.courant was not given"},
      {"conservative", "pml = 0.8", "pml = 0.7", "domain.pml"},
      {"conservative", "0.02 * cos", "0.02000001 * cos", "shapes[0].outline"},
      {"conservative", "epsilon = 6", "mu = 6", "shapes[0].epsilon"},
      {"conservative", "angle = 20", "angle = 21", "sources[0].angle"},
      {"conservative", "[0.4, 0.6]", "[0.4, 0.7]", "monitors[2].frequencies"},
      {"conservative", "{kind = \"energy\"},", "", "the number of monitors"},
      {"cfm4", "0.2 * x", "0.2 * y", "shapes[0].epsilon differs"},
      {"cfm4", "\"Hz\"", "\"Ez\"", "domain.polarization"},
      {"cfm-yee", "0.3 * x", "-0.3 * x", "sources[0].profile differs"},
      {"cfm-yee", "decay = 2e-3", "", "run.decay was given"},
      {"bloch-converge", "format", "format", "the number of grids was 3"},
  }));
  const fs::path file = samples / name / "scene.toml";
  const Scene scene = io::parse_scene(io::replaced(contents_of(file), from, to), file).scene;
  const ScratchFolder folder;
  fs::copy(samples / name / "checkpoint.bin", folder.path());
  CHECK_THAT(refusal_of(scene, folder.path() / "checkpoint.bin"),
             Contains("checkpoint.bin\" is of another scene") && Contains(words));
}

TEST_CASE("an outline counts by its shape, not by how it is given") {
  Scene scene = empty_scene(Scheme::conservative, Boundary::pec, Boundary::pec);
  scene.settings.staircase = true;
  const ScratchFolder folder;
  const auto verdict = [&](const Curve& first, const Curve& second) {
    fs::remove(folder.path() / "state");
    scene.problem.shapes = {{first, {.epsilon = 2}}};
    break_at(0, scene, folder.path() / "state");
    scene.problem.shapes[0].outline = second;
    return refusal_of(scene, folder.path() / "state");
  };
  const auto star = [](double depth, double turn) {
    return Curve::parametric([=](double t) {
      return (0.7 + depth * std::cos(12 * t + turn)) * Point{std::cos(t), -std::sin(t)};
    });
  };
  CHECK(verdict(Curve::circle({}, 0.7), star(0, 0)) == "accepted");
  CHECK(verdict(Curve::rectangle({}, {2, 1}), Curve::polygon({{1, 0.5}, {1, -0.5}, {-1, -0.5}, {-1, 0.5}})) ==
        "accepted");
  // Mirror images in one box, and one vertex that does not touch the box.
  CHECK_THAT(verdict(star(0.02, 1), star(0.02, -1)), Contains("outline"));
  CHECK_THAT(verdict(Curve::polygon({{-1, -1}, {1, -1}, {0.3, 0.1}, {0, 1}}),
                     Curve::polygon({{-1, -1}, {1, -1}, {0.3, 0.1000001}, {0, 1}})),
             Contains("outline"));
}

TEST_CASE("a change of round or of tolerance makes another scene") {
  Scene scene = empty_scene(Scheme::conservative, Boundary::pec, Boundary::pec);
  scene.settings.staircase = true;
  const auto [first, second] = GENERATE(table<Curve, Curve>(
      {{Curve::rounded_rectangle({}, {2, 1}, 0.2), Curve::rounded_rectangle({}, {2, 1}, 0.2001)},
       {Curve::smoothed_spline(rounded_oval(), 0), Curve::spline(rounded_oval())},
       {Curve::spline(rounded_oval()), Curve::smoothed_spline(rounded_oval(), 0.1)}}));
  const ScratchFolder folder;
  scene.problem.shapes = {{first, {.epsilon = 2}}};
  break_at(0, scene, folder.path() / "state");
  CHECK(refusal_of(scene, folder.path() / "state") == "accepted");
  scene.problem.shapes[0].outline = second;
  CHECK_THAT(refusal_of(scene, folder.path() / "state"), Contains("outline"));
}

TEST_CASE("a run of release 1 keeps the spline through its rounded points") {
  const auto scene_of = [](const Curve& outline) {
    Scene scene = empty_scene(Scheme::conservative, Boundary::pec, Boundary::pec);
    scene.problem.shapes = {{outline.translated({-0.1, 0}), {.epsilon = 2}}};
    return scene;
  };
  const Scene then = scene_of(Curve::smoothed_spline(rounded_oval(), 0));
  const Scene now = scene_of(Curve::spline(rounded_oval()));
  REQUIRE(now.problem.shapes[0].outline.smoothing_distance() > 0);

  const ScratchFolder folder;
  const auto save_early = [&](double share, const simulation::VisitState& state) {
    if (share > 0.3) return;
    io::write_records(io::OutputFolder(folder.path()), "state", [&](const io::Archive& archive) {
      io::Identity(then, 1, true).write(archive);
      state(archive);
    });
  };
  const Results whole =
      simulation::controlled_run(then, {.pause = save_early, .revision = schemes::Revision::release_1});
  // What it saves on the way serves too.
  const fs::path file = folder.path() / "state";
  break_at(0.6, now, file);
  const Results resumed = run(now, {}, {file});
  CHECK(resumed.final_fields.z == whole.final_fields.z);
  REQUIRE(!resumed.warnings.empty());
  CHECK_THAT(resumed.warnings.back(), Contains("still pass through their points"));
  CHECK_THAT(refusal_of(scene_of(Curve::smoothed_spline(rounded_oval(), 0.01)), file), Contains("outline"));
}

TEST_CASE("a damaged checkpoint, or one of a newer format, is refused by name") {
  const Scene scene = empty_scene(Scheme::conservative, Boundary::pec, Boundary::pec, {1, 0.8});
  const ScratchFolder folder;
  const fs::path file = folder.path() / "state";
  break_at(0.02, scene, file);
  const std::string good = contents_of(file);
  const auto refusal_for = [&](const std::string& bytes) {
    put(file, bytes);
    return refusal_of(scene, file);
  };
  for (std::size_t k = 0; k < good.size(); ++k) {
    std::string flipped = good;
    flipped[k] = static_cast<char>(flipped[k] ^ (1 << k % 8));
    for (const std::string& bytes : {flipped, good.substr(0, k)}) {
      put(file, bytes);
      REQUIRE_THROWS_WITH(io::RecordReader(file), Contains("state\" is damaged"));
    }
  }
  CHECK_THAT(refusal_for(good + '\n'), Contains("damaged"));

  const auto with = [&](std::size_t place, char byte) {
    return resealed(std::string(good).replace(place, 1, 1, byte));
  };
  CHECK_THAT(refusal_for(with(16, 3)), Contains("of format 3") && Contains("newer") && !Contains("damaged"));
  CHECK_THAT(refusal_for(with(27, 0x7f)), Contains("runs past its end"));
  CHECK_THAT(refusal_for(with(good.find("scheme/step"), 'S')), Contains("record scheme/step"));
  CHECK(refusal_for(good) == "accepted");
}

TEST_CASE("a checkpoint that cannot be written costs neither the run nor the file that is there") {
  const Scene scene = empty_scene(Scheme::conservative, Boundary::pec, Boundary::pec, {1, 0.8});
  const ScratchFolder folder;
  const fs::path file = folder.path() / "state";
  std::vector<std::string> warnings;
  const Checkpoints checkpoints{file, 0, [&](std::string_view warning) { warnings.emplace_back(warning); }};
  const RunOptions intrude{[&](double share) {
    if (share == 0) put(file, "of another run");
  }};
  CHECK(run(scene, intrude, checkpoints).final_fields.z == run(scene).final_fields.z);
  CHECK(contents_of(file) == "of another run");
  REQUIRE(!warnings.empty());
  CHECK_THAT(warnings[0], Contains("another run") && Contains("goes on"));

  fs::remove(file);
  const RunOptions stop{[&](double /*share*/) {
    fs::create_directory(file);
    throw Break();
  }};
  CHECK_THROWS_AS(run(scene, stop, checkpoints), RunError);
  CHECK_THROWS_AS(run(scene, {}, {folder.path() / "new", -1}), InputError);
  CHECK_THROWS_AS(run(scene, {}, Checkpoints{}), InputError);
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
