#include "verify/closed_box.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "solver/solver_state.hpp"

namespace seamwave::verify {

namespace {

constexpr double pi = std::numbers::pi;

double largest_field(const Solver& solver) {
  double largest = 0;
  for (const double value : solver.snapshot(Component::z).values)
    largest = std::max(largest, std::abs(value));
  return largest;
}

}  // namespace

Problem hole_lattice(Polarization polarization, double resolution, Point hole_center) {
  Problem problem{.domain = {.size = {1, 1},
                             .resolution = resolution,
                             .polarization = polarization,
                             .boundary_x = Boundary::periodic,
                             .boundary_y = Boundary::periodic,
                             .background = {12, 1},
                             .bloch = {0.5, 0}},
                  .shapes = {{Curve::circle(hole_center, 0.4), {1, 1}}}};
  // The lowest band keeps its electric field out of the holes.
  problem.initial_fields = [=](const Site& site) {
    const double phase = pi * (site.at.x - hole_center.x);
    return Fields{.z = polarization == Polarization::ez ? std::sin(phase) : std::cos(phase)};
  };
  return problem;
}

double frequency_near(Solver& solver, Point probe, double guess, double separation) {
  // A mode that is `separation` away is damped by exp(-(2 pi separation width)^2 / 2) = 3e-9.
  const double width = 1 / separation;
  const double start = solver.time();
  const double lag = width / 2;
  const auto& state = SolverAccess::state(solver);
  const schemes::Request request = state.request_for({probe});
  const auto sampler = state.stepper->sampler({&request, 1});
  std::array<std::complex<double>, 2> sums;
  for (Fields fields; solver.time() - start < 13 * width + lag; solver.step()) {
    sampler->read({&fields, 1});
    const double time = solver.time() - start;
    const std::complex<double> value = fields.z * std::polar(1.0, -2 * pi * guess * time);
    for (int k = 0; k < 2; ++k) sums[k] += value * std::exp(-std::pow((time - k * lag) / width - 6.5, 2) / 2);
  }
  return guess + std::arg(sums[1] / sums[0]) / (2 * pi * lag);
}

LongRun measure_long_run(Solver& solver, std::int64_t steps) {
  constexpr int looks = 100;
  const double energy = solver.energy();
  const double field = largest_field(solver);
  LongRun run;
  for (int look = 0; look < looks; ++look) {
    solver.step(steps * (look + 1) / looks - steps * look / looks);
    run.energy_drift = std::max(run.energy_drift, std::abs(solver.energy() / energy - 1));
    run.field_growth = std::max(run.field_growth, largest_field(solver) / field);
  }
  return run;
}

}  // namespace seamwave::verify
