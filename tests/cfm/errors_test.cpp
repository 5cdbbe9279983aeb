// A problem that a scheme cannot solve is refused, or warned of, with the place and the remedy.
#include "cfm/cases.hpp"
#include "support/catch.hpp"

namespace seamwave::testing {
namespace {

Problem disc() {
  return {.domain = {.size = {2, 2}, .resolution = 10}, .shapes = {{Curve::circle({}, 0.5), {4, 2}}}};
}

double steady(double /*time*/) { return 1; }

std::string refusal_of(const Problem& problem, const Settings& settings = serial(Scheme::cfm_yee)) {
  try {
    Solver(problem, settings).step(8);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string warnings_of(const Problem& problem) {
  const Solver solver(problem, serial(Scheme::cfm_yee));
  std::string text;
  for (const std::string& warning : solver.warnings()) text += warning;
  return text;
}

TEST_CASE("a time step past the limit is refused") {
  CHECK_THAT(refusal_of(disc(), {.scheme = Scheme::cfm_yee, .courant = 0.71}),
             Contains("0.7071") && Contains("lower it"));
  CHECK_THAT(refusal_of(disc(), {.scheme = Scheme::cfm4, .courant = 0.58}),
             Contains("courant = 0.58") && Contains(" at ("));
  CHECK(refusal_of(disc(), {.scheme = Scheme::cfm4, .courant = 0.56}) == "accepted");
}

TEST_CASE("curves that cross themselves, have corners or are too fine are refused") {
  CHECK_THROWS_WITH(Curve::parametric([](double t) {
                      return Point{std::sin(2 * t), std::sin(t)};
                    }),
                    Contains("itself at ("));
  Problem problem = disc();
  problem.shapes.push_back({Curve::circle({}, 0.42), {}});
  CHECK_THAT(refusal_of(problem), Contains("0.8 cells apart") && Contains("Raise the resolution (now 10)"));
  problem.shapes = {{Curve::circle({}, 0.08), {4, 1}}};
  CHECK_THAT(refusal_of(problem), Contains("too fine for the grid at ("));
  problem.shapes = {{Curve::rectangle({}, {1, 1}), {4, 1}}};
  CHECK_THAT(refusal_of(problem), Contains("corner at (") && Contains("conservative"));
}

TEST_CASE("a rank-deficient patch, or a patch setting out of range, is refused") {
  CHECK_THAT(refusal_of(disc(), {.scheme = Scheme::cfm4, .patch = {.degree = 5, .beta = 3}}),
             Contains("the patch at (") && Contains("rank-deficient") && Contains("Raise beta"));
  CHECK_THAT(refusal_of(disc(), {.scheme = Scheme::cfm4, .patch = {.degree = 6}}),
             Contains("degree = 6") && Contains("2 to 5"));
}

TEST_CASE("a material that is not positive is refused") {
  Problem problem = disc();
  problem.shapes[0].material.epsilon = -2;
  CHECK_THAT(refusal_of(problem), Contains("shapes[0].material.epsilon = -2"));
  problem.shapes[0].material = {1, [](Point at) { return 0.2 + at.x; }};
  CHECK_THAT(refusal_of(problem),
             Contains("shapes[0].material.mu is") && Contains(" at (") && Contains("positive"));
}

TEST_CASE("data that are not finite are named") {
  Problem problem = disc();
  problem.volume_source.terms = {
      {[](const Site&) { return Fields{.z = 1}; }, [](double t) { return std::sqrt(t); }}};
  CHECK_THAT(refusal_of(problem), Contains("volume_source.terms[0].signal is") && Contains("at time"));
  problem = disc();
  problem.initial_fields = [](const Site& site) { return Fields{.z = std::log(site.at.x)}; };
  CHECK_THAT(refusal_of(problem), Contains("initial_fields is") && Contains("finite"));
}

TEST_CASE("in-plane data with a divergence are warned of, and a curl is not") {
  const auto radial = [](const Site& s) { return Fields{s.at.x, s.at.y}; };
  const auto swirl = [](const Site& s) { return Fields{-s.at.y, s.at.x}; };
  Problem problem = disc();
  problem.initial_fields = swirl;
  problem.volume_source = {{{swirl, steady}}};
  CHECK(warnings_of(problem).empty());
  problem.volume_source.terms.push_back({radial, steady});
  CHECK_THAT(warnings_of(problem), Contains("volume_source.terms[1] is not divergence-free at ("));
  problem.volume_source = {
      .general = [&](const Site& s, double t) { return t > 0.5 ? radial(s) : Fields{}; }};
  CHECK_THAT(warnings_of(problem), Contains("volume_source.general"));

  // A uniform H has no divergence, but mu H then has one: on the interface, or wherever mu is graded.
  problem = disc();
  problem.initial_fields = [](const Site&) { return Fields{.x = 1}; };
  CHECK_THAT(warnings_of(problem), Contains("initial_fields is not divergence-free"));
  problem.shapes.clear();
  CHECK(warnings_of(problem).empty());
  problem.domain.background.mu = [](Point at) { return 3 + at.x; };
  CHECK_THAT(warnings_of(problem), Contains("initial_fields is not divergence-free"));
  problem.history = {{{std::exchange(problem.initial_fields, {}), steady}}};
  CHECK_THAT(warnings_of(problem), Contains("history is not divergence-free"));
}

TEST_CASE("a run that blows up stops and says so") {
  Problem problem = disc();
  problem.initial_fields = [](const Site& site) {
    return Fields{.z = std::exp(-20 * std::hypot(site.at.x, site.at.y - 0.4))};
  };
  // A small patch that follows the grid closely is unstable without damping.
  const Settings unstable{.scheme = Scheme::cfm_yee,
                          .threads = 1,
                          .patch = {.degree = 3, .beta = 4, .cf = 1000, .cp = 1, .damping = 0}};
  Solver solver(problem, unstable);
  CHECK_THROWS_AS(solver.run_until(2000), RunError);
  CHECK_THROWS_WITH(solver.step(), Contains("blew up by time") && Contains("raise the resolution"));

  // Taken one at a time, the steps stop no later.
  Solver singly(problem, unstable);
  const auto step_singly = [&] {
    while (singly.steps_taken() < solver.steps_taken() - 1) singly.step();
  };
  CHECK_THROWS_AS(step_singly(), RunError);
}

TEST_CASE("an overflow is reported even in a run of a few steps") {
  Problem problem = disc();
  problem.volume_source.terms = {
      {[](const Site&) { return Fields{.z = 1e300}; }, [](double t) { return t > 0.3 ? 1e300 : 0; }}};
  Solver solver(problem, serial(GENERATE(Scheme::cfm_yee, Scheme::cfm4)));
  solver.step();
  CHECK_THROWS_AS(solver.step(10), RunError);
}

TEST_CASE("a query outside the domain or its region is refused") {
  const Solver solver(disc(), serial(Scheme::cfm_yee));
  CHECK_THROWS_WITH(solver.fields({1.5, 0}), Contains("outside the domain"));
  CHECK_THROWS_WITH(solver.sample(std::vector<Query>{{{0.9, 0}, 1}}),
                    Contains("region = 1 is not within a cell"));
}

}  // namespace
}  // namespace seamwave::testing
