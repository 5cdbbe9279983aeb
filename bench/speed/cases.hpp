// The problems that are timed, and how.
#pragma once

#include <span>
#include <string>

#include "seamwave/problem.hpp"
#include "seamwave/settings.hpp"
#include "seamwave/solver.hpp"
#include "speed/samples.hpp"

namespace seamwave::bench {

/// A problem between conducting walls, at rest. Its name says what `size` means:
///   cylinder, empty    cells along a side of the box, with and without a cylinder of epsilon 2.25
///   magnetic           the same, with mu = 2 in the cylinder
///   strip              the length, in cells, of one wavy outline in a strip that grows with it
///   discs              the resolution, with `count` rounded to a square lattice of discs
///   spline, polygon    the resolution, with one outline through `count` points
struct Case {
  std::string name = "cylinder";
  int size = 1024;
  int count = 1;  ///< for the first three, how many boxes stand one above the other
  Settings settings{.threads = 1};
};

Problem problem_of(const Case& timed);

struct Timing {
  double cells = 0;
  Samples setup;           ///< seconds, from rest, with the making of the curves
  Samples step;            ///< seconds a step; the cylinder has a field in every cell
  double start_bytes = 0;  ///< the process's peak before the first set-up
  double peak_bytes = 0;   ///< and after it and a few steps

  /// In millions of cells a second.
  [[nodiscard]] Figure rate() const { return Figure{1e-6 * cells} / median_of(step); }
  [[nodiscard]] Figure setup_in_steps() const { return median_of(setup) / median_of(step); }
};

/// A case that is set up, and steps whenever it is given a turn. The box of "cylinder" or "empty" has its
/// lowest mode in it, so that no row is zero.
class Stepping {
 public:
  Stepping(const Case& timed, double turn_seconds);

  /// Returns the seconds a step.
  double take_turn();

 private:
  Solver solver_;
  int steps_;
};

/// The cases take turns, so that all meet the same load. With no `turn_seconds`, steps are not timed.
std::vector<Timing> time_in_turns(std::span<const Case> cases, const Effort& effort);
/// Times one case in a fresh process, whose peak memory is then the case's own.
Timing time_in_child(const Case& timed, const Effort& effort);
/// Reads what such a process, or Meep's script, has printed.
Timing timing_from(const std::string& output);

}  // namespace seamwave::bench
