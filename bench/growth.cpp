// Noise in a closed, lossless box holds every mode of the scheme, so in the end it grows as the worst one
// does.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "benchmark.hpp"
#include "solver/solver_state.hpp"

namespace seamwave::bench {

namespace {

struct Scene {
  std::string name;
  std::vector<Shape> shapes;
};

std::vector<Scene> scenes() {
  // Off the grid's centre, so that no symmetry hides a mode.
  constexpr Point center{0.013, 0.02};
  return {{"cylinder, eps 2.25, mu 2", {{Curve::circle(center, 1.2), {2.25, 2}}}},
          {"ring, index 3.4",
           {{Curve::circle(center, 2), {.epsilon = 3.4 * 3.4}}, {Curve::circle(center, 1), {}}}},
          {"guide, eps 4", {{Curve::rectangle(center, {20, 1}), {.epsilon = 4}}}},
          {"thin guide, eps 12", {{Curve::rectangle(center, {20, 0.45}), {.epsilon = 12}}}}};
}

/// A function of position only, and unrelated from one node to the next.
Fields noise(const Site& site) {
  return {.z = std::remainder(43758.5 * std::sin(12989.8 * site.at.x + 78233.1 * site.at.y), 1.0)};
}

/// The root of the energy over its first value: the greatest and the last. Then its rate in the last quarter.
std::vector<Cell> follow_noise(Solver& solver, int steps) {
  constexpr int readings = 100;
  const int stride = steps / readings;
  // The stepper, unlike the solver, goes on past a blow-up.
  schemes::Stepper& stepper = *SolverAccess::state(solver).stepper;
  const double first = stepper.energy();
  std::vector<double> sizes;
  while (std::ssize(sizes) < readings && (sizes.empty() || sizes.back() < 1e50)) {
    stepper.advance(stride);
    sizes.push_back(std::sqrt(stepper.energy() / first));
  }
  const std::size_t quarter = sizes.size() / 4;
  const double rate = std::log(sizes.back() / sizes[sizes.size() - 1 - quarter]) /
                      static_cast<double>(std::max<std::size_t>(1, quarter) * stride);
  return {std::ranges::max(sizes), sizes.back(), rate};
}

}  // namespace

Measurement growth(apps::CommandLine& line) {
  struct Choice {
    int steps = 200000;
    double damping = 1;
  };
  const auto choice = std::make_shared<Choice>();
  line.option("--steps", "N", "How many to take [200000]", [choice](const std::string& text) {
    choice->steps = apps::read_integer("--steps", text, 100, 10000000);
  });
  line.option(
      "--damping", "D", "Scales the damping at interfaces; 0 is none [1]",
      [choice](const std::string& text) { choice->damping = apps::read_number("--damping", text, 0, 2); });
  return [choice](const Context& context) {
    Table table{"growth",
                {"scheme", "scene", "polarization", "resolution", "greatest_over_first", "last_over_first",
                 "rate_per_step"}};
    for (const Scheme scheme : context.schemes()) {
      for (const Scene& scene : scenes()) {
        for (const Polarization polarization : {Polarization::ez, Polarization::hz}) {
          for (const int resolution : context.resolutions_or({10})) {
            const std::string field = polarization == Polarization::ez ? "Ez" : "Hz";
            context.announce(
                fmt::format("{}, {}, {} at resolution {}", name_of(scheme), scene.name, field, resolution));
            const Problem problem{
                .domain = {.size = {5, 5}, .resolution = 1.0 * resolution, .polarization = polarization},
                .shapes = scene.shapes,
                .history = {.terms = {{noise, [](double) { return 1.0; }}}}};
            Solver solver(
                problem,
                {.scheme = scheme, .threads = context.threads, .patch = {.damping = choice->damping}});
            auto& row = table.rows.emplace_back(follow_noise(solver, choice->steps));
            row.insert(row.begin(), {std::string(name_of(scheme)), scene.name, field, resolution});
          }
        }
      }
    }
    return std::vector{table};
  };
}

}  // namespace seamwave::bench
