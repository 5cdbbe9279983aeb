#pragma once

#include <algorithm>

#include "solver/solver_state.hpp"
#include "support/catch.hpp"

namespace seamwave::testing {

/// A grid of one tile steps serially, whatever the threads, so a test of threads must show that it has
/// several, and on three threads one with neighbours at both ends. This takes a step, so call it last.
inline void require_parallel_steps(Solver& solver, int threads) {
  SolverAccess::State& state = SolverAccess::state(solver);
  REQUIRE(state.workers.count() == threads);
  const auto trace = state.stepper->advance_traced();
  REQUIRE(std::ranges::count(trace, "sweep", &schedule::TraceEvent::kind) >= std::min(threads, 3));
}

}  // namespace seamwave::testing
