#include "simulation/monitors/recorder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace seamwave::simulation {

namespace {

// Keeps a count of steps the same in any unit of length, and within what an integer holds.
constexpr double slack = 1e-6;
constexpr double most_steps = 1e18;

}  // namespace

std::int64_t step_at(double time, double time_step) {
  return static_cast<std::int64_t>(std::clamp(std::ceil(time / time_step - slack), 0.0, most_steps));
}

std::int64_t stride_within(double steps) {
  const auto whole = static_cast<std::uint64_t>(std::clamp(steps + slack, 1.0, 1e9));
  return static_cast<std::int64_t>(whole < 8 ? std::bit_floor(whole) : whole / 8 * 8);
}

Host::Host(const Scene& scene_to_run, const Solver& its_solver)
    : scene(scene_to_run),
      solver(its_solver),
      state(SolverAccess::state(solver)),
      sources(scene.problem),
      last_step(scene.stop.time ? step_at(*scene.stop.time, solver.time_step()) : never),
      is_complex(state.model.lattice.is_bloch() && state.model.revision != schemes::Revision::release_1) {}

std::int64_t Host::stride_to_see(double frequency) const {
  const auto top = sources.top_frequency();
  return top ? stride_within(1 / ((*top + frequency) * solver.time_step())) : 1;
}

std::unique_ptr<schemes::Sampler> Host::sampler_at(const std::vector<Point>& points) const {
  std::vector<schemes::Request> requests;
  requests.reserve(points.size());
  for (const Point& point : points) requests.push_back(state.request_for({point}));
  return state.stepper->sampler(requests);
}

}  // namespace seamwave::simulation
