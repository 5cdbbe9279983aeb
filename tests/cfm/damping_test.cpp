// The damping at interfaces: noise does not grow with it and does without, and resolved waves are spared.
#include <algorithm>

#include "cases.hpp"
#include "seamwave/errors.hpp"
#include "solver/solver_state.hpp"
#include "support/catch.hpp"

namespace seamwave::testing {
namespace {

Settings damped(Scheme scheme, std::optional<double> damping) {
  return {.scheme = scheme, .threads = 1, .patch = {.damping = damping}};
}

/// Lengths are in cells.
Problem noisy_box(Point size, std::vector<Shape> shapes, Polarization polarization) {
  const auto noise = [](const Site& site) {
    return Fields{.z = std::remainder(43758.5 * std::sin(129.898 * site.at.x + 782.331 * site.at.y), 1.0)};
  };
  return {.domain = {.size = size, .resolution = 1, .polarization = polarization},
          .shapes = std::move(shapes),
          .history = {.terms = {{noise, [](double) { return 1.0; }}}}};
}

/// The last energy over the first. The stepper, unlike the solver, goes on past a blow-up.
double gain_of(const Problem& problem, const Settings& settings, int steps) {
  Solver solver(problem, settings);
  schemes::Stepper& stepper = *SolverAccess::state(solver).stepper;
  const double first = stepper.energy();
  stepper.advance(steps);
  return stepper.energy() / first;
}

TEST_CASE("noise along a guide grows only without the damping") {
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  const double width = GENERATE(4.23, 9.4);
  CAPTURE(name_of(scheme), polarization, width);
  const Problem problem =
      noisy_box({10, 20}, {{Curve::rectangle({0, 0.53}, {100, width}), {.epsilon = 12}}}, polarization);
  CHECK(gain_of(problem, damped(scheme, {}), 12000) < 1);
  CHECK(gain_of(problem, damped(scheme, 0), 12000) > 5);
}

TEST_CASE("the damping leaves a step near its limit stable") {
  const auto [scheme, courant] = GENERATE(std::pair{Scheme::cfm_yee, 0.7}, std::pair{Scheme::cfm4, 0.565});
  CAPTURE(name_of(scheme));
  Settings settings = damped(scheme, 2);
  settings.courant = courant;
  const Problem problem =
      noisy_box({24, 24}, {{Curve::circle({0.1, 0.3}, 6), {.epsilon = 4}}}, Polarization::ez);
  CHECK(gain_of(problem, settings, 3000) < 2);
}

TEST_CASE("the damping's loss from a resolved wave falls fast with the resolution") {
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  CAPTURE(name_of(scheme));
  const auto loss_at = [&](double resolution) {
    const auto energy_with = [&](double damping) {
      Problem problem{.domain = {.size = {1, 3}, .resolution = resolution, .boundary_x = Boundary::periodic},
                      .shapes = {{Curve::rectangle({0, 0.013}, {10, 1}), {.epsilon = 4}}}};
      problem.initial_fields = [](const Site& site) {
        // It has died away at both interfaces, so it meets their conditions.
        const double y = (site.at.y - 0.013) / 0.5;
        return Fields{.z = std::abs(y) < 1 ? std::exp(-9 * y * y) * std::cos(2 * pi * site.at.x) : 0};
      };
      Solver solver(problem, damped(scheme, damping));
      solver.run_until(3);
      return solver.energy();
    };
    return 1 - energy_with(2) / energy_with(1);
  };
  const double coarse = loss_at(24);
  CHECK(coarse > 0);
  CHECK(std::abs(loss_at(48)) < coarse / 16);
}

TEST_CASE("a run of release 1 has no damping, and a damping out of range is refused") {
  const Problem problem =
      noisy_box({24, 24}, {{Curve::circle({0.1, 0.3}, 6), {.epsilon = 4}}}, Polarization::ez);
  const auto stepped = [&](double damping, schemes::Revision revision) {
    Solver solver = SolverAccess::make(problem, damped(Scheme::cfm_yee, damping), revision);
    solver.step(5);
    return values_of(solver);
  };
  CHECK(stepped(1, schemes::Revision::release_1) == stepped(0, schemes::Revision::release_1));
  CHECK(stepped(1, schemes::Revision::current) != stepped(0, schemes::Revision::current));
  for (const double damping : {-0.1, 2.5, std::nan("")}) {
    CHECK_THROWS_WITH(Solver(problem, damped(Scheme::cfm4, damping)),
                      Contains("damping") && Contains("0 to 2"));
  }
}

}  // namespace
}  // namespace seamwave::testing
