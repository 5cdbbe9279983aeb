// Which checkpoint files are continued: none that is damaged or of another scene.
#include <cmath>
#include <fstream>

#include "broken_runs.hpp"
#include "io/checkpoint/identity.hpp"
#include "io/checkpoint/record_file.hpp"
#include "io/scene/read_scene.hpp"
#include "io/scene/text.hpp"
#include "simulation/run/control.hpp"
#include "support/scratch_folder.hpp"

using namespace seamwave;
using namespace seamwave::testing;

namespace {

/// To two decimals.
std::vector<Point> rounded_oval() {
  std::vector<Point> points(40);
  for (int k = 0; k < 40; ++k)
    points[k] = {std::round(70 * std::cos(0.157 * k)) / 100, std::round(50 * std::sin(0.157 * k)) / 100};
  return points;
}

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
