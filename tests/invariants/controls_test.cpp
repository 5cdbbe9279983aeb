// Each invariant can fail: it holds for the library, and breaks once a fault is put in.
#include <numbers>

#include "geometry/gauss.hpp"
#include "geometry/plane.hpp"
#include "seamwave/errors.hpp"
#include "support/catch.hpp"
#include "verify/invariants/combination.hpp"
#include "verify/invariants/draw.hpp"
#include "verify/invariants/survey.hpp"

using namespace seamwave;
using namespace seamwave::verify::invariants;

namespace {

using Features = std::vector<std::string_view>;

/// Whether each of these is a part of some feature's name.
bool has(const Sketch& sketch, const Features& parts) {
  return std::ranges::all_of(parts, [&](std::string_view part) {
    return std::ranges::any_of(sketch.features,
                               [&](const std::string& name) { return name.find(part) != std::string::npos; });
  });
}

Subject with_wrong_scene(const std::function<void(Scene&)>& spoil) {
  return {.run = [spoil](Scene scene) {
    spoil(scene);
    return Subject().run(scene);
  }};
}

template <class Result>
Subject with_wrong(const std::function<void(Result&)>& spoil) {
  return {.run = [spoil](const Scene& scene) {
    Results results = Subject().run(scene);
    for (MonitorResult& monitor : results.monitors) {
      if (auto* result = std::get_if<Result>(&monitor.data)) spoil(*result);
    }
    return results;
  }};
}

/// On the first scene with these features to which the invariant applies.
void check_control(Verdict (*invariant)(const Trial&), const Features& features, const Subject& faulty) {
  for (std::uint64_t seed = 0; seed < 10 * seeds_per_round(); ++seed) {
    if (is_careless(seed) || combination_of(seed).scheme != Scheme::conservative) continue;
    const Sketch sketch = draw_sketch(seed);
    if (sketch.has_ties || !has(sketch, features)) continue;
    const auto verdict_of = [&](const Subject& subject) {
      return invariant({subject, sketch, subject.run(sketch.scene()), Symmetry{.turns = 2}});
    };
    const Verdict sound = verdict_of({});
    if (!sound) continue;
    INFO("seed " << seed);
    CHECK(sound->value <= sound->bound);
    const Verdict spoilt = verdict_of(faulty);
    REQUIRE(spoilt);
    CHECK(spoilt->value > spoilt->bound);
    return;
  }
  FAIL("the invariant applies to no such scene");
}

/// The flux through a line of the real parts of the fields, which are what a Solver gives.
std::vector<double> flux_of_real_parts(const Scene& scene, const FluxMonitor& line) {
  const Point way = line.to - line.from;
  const auto rule = geometry::gauss_rule(12, 0, 1);
  std::vector<Query> queries;
  queries.reserve(rule.size());
  for (const auto& point : rule) queries.push_back({line.from + point.at * way});
  const double sign = scene.problem.domain.polarization == Polarization::ez ? -1 : 1;
  constexpr int stride = 4;
  std::vector<std::array<std::complex<double>, 2>> spectra(line.frequencies.size() * rule.size());
  for (Solver solver(scene.problem, scene.settings); solver.time() < scene.stop.time; solver.step(stride)) {
    const std::vector<Fields> fields = solver.sample(queries);
    for (std::size_t k = 0; k < spectra.size(); ++k) {
      const auto factor =
          std::polar(stride * solver.time_step(),
                     2 * std::numbers::pi * line.frequencies[k / rule.size()] * solver.time());
      const Fields& here = fields[k % rule.size()];
      spectra[k][0] += factor * here.z;
      spectra[k][1] += factor * sign * geometry::dot({here.x, here.y}, way);
    }
  }
  std::vector<double> flux(line.frequencies.size());
  for (std::size_t k = 0; k < spectra.size(); ++k)
    flux[k / rule.size()] += rule[k % rule.size()].weight * (spectra[k][0] * std::conj(spectra[k][1])).real();
  return flux;
}

Results with_flux_of_real_parts(const Scene& scene) {
  Results results = Subject().run(scene);
  for (std::size_t k = 0; k < scene.monitors.size(); ++k) {
    if (!scene.monitors[k].name.starts_with(role::side)) continue;
    std::get<FluxResult>(results.monitors[k].data).flux =
        flux_of_real_parts(scene, std::get<FluxMonitor>(scene.monitors[k].kind));
  }
  return results;
}

bool breaks(const Examination& examination, std::string_view invariant) {
  const Verdict& verdict = std::ranges::find(examination.findings, invariant, &Finding::invariant)->verdict;
  return verdict && !verdict->holds();
}

}  // namespace

TEST_CASE("a source that is a thousandth of a cell astray breaks the symmetry") {
  check_control(symmetry, {"point", "polygon"}, with_wrong_scene([](Scene& scene) {
                  std::get<PointSource>(scene.problem.sources[0]).position.x +=
                      1e-3 / scene.problem.domain.resolution;
                }));
}

TEST_CASE("a flux of real parts under a Bloch phase breaks the flux balance") {
  check_control(flux_balance, {"bloch/absorber point pulse", "no shape", "two flux lines"},
                {.run = with_flux_of_real_parts});
}

TEST_CASE("a flux of real parts keeps the flux balance where the fields are real") {
  for (std::uint64_t seed = 0;; ++seed) {
    const Sketch sketch = draw_sketch(seed);
    if (!has(sketch, {"conservative", "pml/pml point pulse", "no shape", "four flux lines"})) continue;
    const Verdict verdict = flux_balance({{}, sketch, with_flux_of_real_parts(sketch.scene()), {}});
    if (!verdict) continue;
    CHECK(verdict->value <= verdict->bound);
    return;
  }
}

TEST_CASE("a line source that ignores its profile breaks the energy balance") {
  check_control(energy_balance, {"pec/pec line", "profile"}, with_wrong_scene([](Scene& scene) {
                  std::get<LineSource>(scene.problem.sources[0]).profile = {};
                }));
}

TEST_CASE("a pattern that lacks a quadrant breaks the far-field balance") {
  check_control(far_field_balance, {"pml/pml plane pulse resonances", "island"},
                with_wrong<ScatteringResult>([](ScatteringResult& result) {
                  for (std::vector<double>& pattern : result.pattern)
                    std::fill_n(pattern.begin(), pattern.size() / 4, 0);
                }));
}

TEST_CASE("a Bloch vector that loses its sign breaks reciprocity") {
  check_control(reciprocity, {"bloch/bloch point"}, with_wrong_scene([](Scene& scene) {
                  Point& bloch = scene.problem.domain.bloch;
                  bloch = {std::abs(bloch.x), std::abs(bloch.y)};
                }));
}

TEST_CASE("a slow gain counts as growth") {
  const Subject gaining = with_wrong<EnergyResult>([](EnergyResult& result) {
    for (std::size_t k = 0; k < result.times.size(); ++k)
      result.energy[k] *= 1 + 1e-8 * result.times[k] / result.times.back();
  });
  check_control(no_growth, {"pec/pec", "island"}, gaining);
}

TEST_CASE("a plane wave onto a substrate that is refused on two sides only is found") {
  std::uint64_t seed = 0;
  while (!has(draw_sketch(seed), {"pml/pml plane", "substrate"})) ++seed;
  // It sees a substrate only in the lowest corner.
  const auto overlook = [](Scene& scene) {
    const Domain& domain = scene.problem.domain;
    const Point corner = domain.center - 0.5 * domain.size;
    const auto is_below = [&](Point vertex) { return vertex.x < corner.x && vertex.y < corner.y; };
    std::erase_if(scene.problem.shapes, [&](const Shape& shape) {
      return std::ranges::none_of(shape.outline.vertices(1), is_below);
    });
    scene.stop.time = 20 / domain.resolution;
  };
  Subject faulty = with_wrong_scene(overlook);
  faulty.check = [&](Scene scene) {
    overlook(scene);
    check(scene);
  };
  const Examination sound = examine(seed);
  CHECK(sound.is_refused);
  CHECK(!breaks(sound, "refused alike"));
  CHECK(breaks(examine(seed, faulty), "refused alike"));
}

TEST_CASE("neither a refusal nor a failure of an allowed scene passes") {
  CHECK(breaks(examine(0, {.run = [](const Scene&) -> Results { throw InputError("refused"); }}), "runs"));
  CHECK(breaks(examine(0, {.run = [](const Scene&) -> Results { throw RunError("blew up"); }}), "runs"));
}
