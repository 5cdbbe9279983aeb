// The first random scenes break no invariant, and the seeds cover what they claim to.
#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "seamwave/errors.hpp"
#include "seamwave/files.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"
#include "verify/invariants/combination.hpp"
#include "verify/invariants/draw.hpp"
#include "verify/invariants/survey.hpp"

using namespace seamwave;
using namespace seamwave::verify::invariants;

TEST_CASE("the first random scenes break no invariant") {
  Survey survey;
  for (std::uint64_t seed = 0; seed < 32; ++seed) {
    const Examination examination = examine(seed);
    survey.add(examination);
    for (const auto& [invariant, verdict] : examination.findings) {
      if (!verdict) continue;
      INFO(fmt::format("seed {} ({}), {}: {}", seed, fmt::join(examination.features, "; "), invariant,
                       verdict->note));
      CHECK(verdict->value <= verdict->bound);
    }
  }
  for (const Tally& tally : survey.tallies) {
    INFO(tally.invariant);
    // It needs a plane wave between four layers, and has its own test among the controls.
    if (tally.invariant != "far-field balance") CHECK(tally.applied >= 4);
  }
  for (int number = 1; number < Symmetry::count; ++number)
    CHECK(survey.features.contains(Symmetry::numbered(number).name()));
}

TEST_CASE("one round of seeds has every allowed combination and feature, in scenes that are accepted") {
  REQUIRE(seeds_per_round() <= 2000);
  Survey survey;
  for (std::uint64_t seed = 0; seed < seeds_per_round(); ++seed) {
    if (is_careless(seed)) continue;
    Sketch sketch = draw_sketch(seed);
    sketch.features.push_back(symmetry_of(seed).name());
    if (std::ranges::all_of(sketch.features,
                            [&](const std::string& name) { return survey.features.contains(name); }))
      continue;
    INFO("seed " << seed);
    CHECK_NOTHROW(check(sketch.scene()));
    survey.add({.features = sketch.features});
  }
  const std::vector<std::string> missing = survey.missing_features();
  CAPTURE(missing);
  CHECK(missing.empty());
}

TEST_CASE("a combination that is not allowed is refused") {
  int refused = 0;
  for (std::uint64_t seed = 0; refused < 20; ++seed) {
    if (is_allowed(combination_of(seed))) continue;
    INFO(name_of(combination_of(seed)));
    CHECK_THROWS_AS(check(draw_sketch(seed).scene()), InputError);
    ++refused;
  }
}

TEST_CASE("a printed scene is the one that ran") {
  const testing::ScratchFolder folder;
  for (const std::uint64_t seed : {0, 3, 4, 5}) {
    INFO("seed " << seed);
    const Sketch sketch = image_of(draw_sketch(seed), symmetry_of(seed));
    std::ofstream(folder.path() / "scene.toml") << toml_of(sketch);
    Scene read = read_scene(folder.path() / "scene.toml").scene;
    read.settings.threads = 1;
    const Subject subject;
    CHECK(difference_between(sketch, subject.run(sketch.scene()), subject.run(read), {}, Compare::all).size <
          rounding);
  }
}
