#pragma once

#include <memory>
#include <span>
#include <vector>

#include "benchmark.hpp"
#include "seamwave/solver.hpp"
#include "simulation/run/stopwatch.hpp"

namespace seamwave::bench {

/// The paper's finest grid on the cylinder.
inline constexpr int timing_resolution = 336;

template <class Body>
double seconds_for(const Body& body) {
  const simulation::Stopwatch watch;
  body();
  return watch.seconds();
}

/// The magnetic cylinder, closed as the paper closes it for that scheme.
Solver cylinder_solver(const Settings& settings, int resolution);

/// Adds --repeats.
std::shared_ptr<int> repeats_flag(apps::CommandLine& line);

/// The least time of a step of each solver. They take short turns, so that all meet the same load, and other
/// processes can only lengthen a turn.
std::vector<double> best_step_seconds(std::span<Solver> solvers, int repeats);

}  // namespace seamwave::bench
