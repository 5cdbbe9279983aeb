#include "seamwave/solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "seamwave/errors.hpp"
#include "solver/solver_state.hpp"

namespace seamwave {

namespace {

void require_whole_step(const SolverAccess::State& state) {
  if (!state.is_half_stepped) return;
  throw RunError(
      "an exception left the solver in the middle of a step, so its fields are not valid: mend the function "
      "that threw, and make a new Solver");
}

/// Empty while the fields are sound.
std::string find_growth(SolverAccess::State& state, double time) {
  const std::int64_t step = state.stepper->steps_taken();
  if (!state.stepper->is_bounded()) {
    if (state.scheme == Scheme::conservative && !(state.growth.rise() > 1))
      return fmt::format(
          "the fields overflowed by time {:.6g}: scale down the sources and the initial fields", time);
    return fmt::format("the fields blew up by time {:.6g} (step {}): {}", time, step, state.growth.cause());
  }
  if (step % steps_between_checks != 0 || !state.growth.finds_growth()) return {};
  return fmt::format("the energy rose {:.3g}-fold by time {:.6g}, which no source explains: {}",
                     state.growth.rise(), time, state.growth.cause());
}

}  // namespace

std::string_view version() { return SEAMWAVE_VERSION; }

Solver::Solver(const Problem& problem, const Settings& settings)
    : state_(std::make_unique<State>(problem, settings, schemes::Revision::current)) {}
Solver::Solver(std::unique_ptr<State> state) : state_(std::move(state)) {}
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

void Solver::step(std::int64_t count) {
  if (count < 0)
    throw InputError(fmt::format("count = {}: a solver steps forward only, so give 0 or more", count));
  if (static_cast<double>(count) > most_steps)
    throw InputError(fmt::format("count = {}, and the limit is {:.0e} steps: give fewer", count, most_steps));
  require_whole_step(*state_);
  for (const std::int64_t last = steps_taken() + count;
       steps_taken() < last && state_->growth_error.empty();) {
    const std::int64_t to_check = steps_between_checks - steps_taken() % steps_between_checks;
    state_->is_half_stepped = true;
    state_->stepper->advance(static_cast<int>(std::min(to_check, last - steps_taken())));
    state_->is_half_stepped = false;
    state_->growth_error = find_growth(*state_, time());
  }
  if (!state_->growth_error.empty()) throw RunError(state_->growth_error);
}

void Solver::run_until(double time) {
  require_whole_step(*state_);
  const double steps = std::ceil(time / time_step() - 1e-6);
  if (!(steps <= most_steps)) {
    throw InputError(fmt::format("time = {} needs {:.3g} steps, and the limit is {:.0e}: give a shorter time",
                                 time, steps, most_steps));
  }
  if (steps > static_cast<double>(steps_taken())) step(static_cast<std::int64_t>(steps) - steps_taken());
}

double Solver::time() const { return static_cast<double>(steps_taken()) * time_step(); }
double Solver::time_step() const { return state_->model.dt * state_->units.frame().spacing; }
std::int64_t Solver::steps_taken() const { return state_->stepper->steps_taken(); }
std::int64_t Solver::cells() const {
  return std::int64_t{state_->units.frame().nx} * state_->units.frame().ny;
}
const std::vector<std::string>& Solver::warnings() const { return state_->stepper->warnings(); }

std::optional<Certificate> Solver::certificate() const {
  std::optional<Certificate> certificate = state_->stepper->certificate();
  if (!certificate) return certificate;
  const geometry::Frame& frame = state_->units.frame();
  certificate->step_limit *= frame.spacing;
  certificate->bulk_step_limit *= frame.spacing;
  for (Point& point : certificate->rough_points) point = frame.to_user(point);
  return certificate;
}

double Solver::energy() const {
  require_whole_step(*state_);
  return state_->stepper->energy() * std::pow(state_->units.frame().spacing, 2);
}

Fields Solver::fields(Point at) const {
  const Query query{at};
  return sample({&query, 1})[0];
}

std::vector<Fields> Solver::sample(std::span<const Query> queries) const {
  require_whole_step(*state_);
  std::vector<schemes::Request> requests;
  requests.reserve(queries.size());
  for (const Query& query : queries) requests.push_back(state_->request_for(query));
  std::vector<Fields> answers = state_->stepper->sample(requests);
  for (std::size_t k = 0; k < answers.size(); ++k) answers[k] = state_->answer_to(requests[k], answers[k]);
  return answers;
}

Snapshot Solver::snapshot(Component component) const {
  require_whole_step(*state_);
  const geometry::Frame& frame = state_->units.frame();
  Snapshot snapshot = state_->stepper->snapshot(component);
  snapshot.origin = frame.to_user(snapshot.origin);
  snapshot.spacing = frame.spacing;
  snapshot.time *= frame.spacing;
  const double sign = grid::part_of(state_->units.dual({1, 1, 1}), component);
  for (double& value : snapshot.values) value *= sign;
  return snapshot;
}

}  // namespace seamwave
