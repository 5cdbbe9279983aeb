#include "timing.hpp"

#include <algorithm>
#include <limits>

#include "solver/solver_state.hpp"
#include "verify/paper.hpp"

namespace seamwave::bench {

Solver cylinder_solver(const Settings& settings, int resolution) {
  const verify::Cylinder cylinder{.mu = 2, .boundary = verify::paper_boundary(settings.scheme)};
  Problem problem = verify::cylinder_case(cylinder, resolution).problem;
  // An embedded boundary is made of patches, so the plain sweep runs on the periodic box around it.
  if (settings.staircase && problem.embedded_boundary) {
    problem.embedded_boundary.reset();
    problem.boundary_values = {};
  }
  return Solver(problem, settings);
}

std::shared_ptr<int> repeats_flag(apps::CommandLine& line) {
  auto repeats = std::make_shared<int>(60);
  line.option(
      "--repeats", "N", "How many times to try, keeping the best [60]",
      [repeats](const std::string& text) { *repeats = apps::read_integer("--repeats", text, 1, 100000); });
  return repeats;
}

std::vector<double> best_step_seconds(std::span<Solver> solvers, int repeats) {
  // The first steps of a turn bring its fields back into the cache and wake its threads.
  constexpr int warm_up_steps = 3;
  constexpr int timed_steps = 5;
  std::vector<double> best(solvers.size(), std::numeric_limits<double>::infinity());
  for (int repeat = 0; repeat < repeats; ++repeat) {
    for (std::size_t k = 0; k < solvers.size(); ++k) {
      schemes::Stepper& stepper = *SolverAccess::state(solvers[k]).stepper;
      stepper.advance(warm_up_steps);
      for (int step = 0; step < timed_steps; ++step) {
        best[k] = std::min(best[k], seconds_for([&] { stepper.advance(1); }));
      }
    }
  }
  return best;
}

}  // namespace seamwave::bench
