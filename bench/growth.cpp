// Noise in a closed, lossless box holds every mode of the scheme, so in the end it grows as the worst one
// does.
#include <fmt/core.h>

#include <cmath>
#include <memory>
#include <numeric>

#include "benchmark.hpp"
#include "solver/solver_state.hpp"
#include "verify/case.hpp"

namespace seamwave::bench {

namespace {

struct Scene {
  std::string name;
  std::vector<Shape> shapes;
  Polarization polarization = Polarization::ez;
};

std::vector<Scene> scenes() {
  // Off the grid's centre, so that no symmetry hides a mode.
  constexpr Point center{0.013, 0.02};
  const std::vector<Shape> ring{{Curve::circle(center, 2), {.epsilon = 3.4 * 3.4}},
                                {Curve::circle(center, 1), {}}};
  return {
      {"ring, index 3.4, Ez", ring},
      {"ring, index 3.4, Hz", ring, Polarization::hz},
      {"4-star, eps 2.25, mu 2", {{verify::Star{center, 1.3, 0.25, 4}.curve(), {2.25, 2}}}},
      {"ellipse, eps 6, Hz", {{Curve::ellipse(center, {1.9, 0.9}, 25), {.epsilon = 6}}}, Polarization::hz}};
}

/// A function of position only, and unrelated from one node to the next.
Fields noise(const Site& site) {
  return {.z = std::remainder(43758.5 * std::sin(12989.8 * site.at.x + 78233.1 * site.at.y), 1.0)};
}

double size_of(const Solver& solver) {
  const std::vector<double> values = solver.snapshot(Component::z).values;
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0));
}

}  // namespace

Measurement growth(apps::CommandLine& line) {
  const auto steps = std::make_shared<int>(16000);
  line.option(
      "--steps", "N", "The rate is that over the second half of them [16000]",
      [steps](const std::string& text) { *steps = apps::read_integer("--steps", text, 2, 10000000); });
  return [steps](const Context& context) {
    Table table{"growth", {"scheme", "scene", "resolution", "last_over_first", "rate_per_step"}};
    for (const Scheme scheme : context.schemes()) {
      for (const Scene& scene : scenes()) {
        for (const int resolution : context.resolutions_or({10, 20})) {
          context.announce(fmt::format("{}, {} at resolution {}", name_of(scheme), scene.name, resolution));
          const Problem problem{
              .domain = {.size = {5, 5}, .resolution = 1.0 * resolution, .polarization = scene.polarization},
              .shapes = scene.shapes,
              .history = {.terms = {{noise, [](double) { return 1.0; }}}}};
          Solver solver(problem, {.scheme = scheme, .threads = context.threads});
          // The stepper, unlike the solver, goes on past a blow-up.
          schemes::Stepper& stepper = *SolverAccess::state(solver).stepper;
          const int half = *steps / 2;
          const double first = size_of(solver);
          stepper.advance(*steps - half);
          const double middle = size_of(solver);
          stepper.advance(half);
          const double last = size_of(solver);
          table.rows.push_back({std::string(name_of(scheme)), scene.name, resolution, last / first,
                                std::log(last / middle) / half});
        }
      }
    }
    return std::vector{table};
  };
}

}  // namespace seamwave::bench
