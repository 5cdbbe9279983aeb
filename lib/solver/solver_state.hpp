#pragma once

#include <memory>

#include "schemes/stepper.hpp"
#include "seamwave/solver.hpp"
#include "solver/growth_watch.hpp"
#include "solver/units.hpp"

namespace seamwave {

/// A long run stops this often to check for blow-up, which costs a quarter of a step. A check also ends each
/// call of Solver::step.
inline constexpr std::int64_t steps_between_checks = 64;
inline constexpr double most_steps = 1e12;

struct Solver::State {
  State(const Problem& problem, const Settings& settings, schemes::Revision revision);

  /// Checks a query, and puts it in the model's units.
  [[nodiscard]] schemes::Request request_for(const Query& query) const;
  /// Takes the model's answer to a request back to the user's units.
  [[nodiscard]] Fields answer_to(const schemes::Request& request, const Fields& fields) const;

  Scheme scheme;
  solver::Units units;
  schedule::Workers workers;
  schemes::Model model;
  std::unique_ptr<schemes::Stepper> stepper;
  solver::GrowthWatch growth;
  std::string growth_error;      ///< once the fields have grown, why no more steps are taken
  bool is_half_stepped = false;  ///< an exception ended a step, and left some rows ahead of others
};

/// For the library's other layers, its benchmarks and its tests.
class SolverAccess {
 public:
  using State = Solver::State;
  static Solver make(const Problem& problem, const Settings& settings, schemes::Revision revision) {
    return Solver(std::make_unique<State>(problem, settings, revision));
  }

  static State& state(Solver& solver) { return *solver.state_; }
  static const State& state(const Solver& solver) { return *solver.state_; }
};

}  // namespace seamwave
