#include "speed/cases.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "speed/process.hpp"
#include "timing.hpp"

namespace seamwave::bench {

namespace {

using std::numbers::pi;

/// A whole pass of any scheme.
constexpr int least_steps = 16;
const Material glass{.epsilon = 2.25};

Problem cylinder_problem(int side, int boxes, const std::optional<Material>& material) {
  Problem problem{.domain = {.size = {2, 2.0 * boxes}, .resolution = side / 2.0}};
  for (int k = 0; material && k < boxes; ++k) {
    problem.shapes.push_back({Curve::circle({0, 2.0 * k + 1 - boxes}, 0.6), *material});
  }
  return problem;
}

/// A stadium, bent by a sine so that it meets the grid in every way. The unit of length is the cell.
Problem strip_problem(int length) {
  const double radius = std::min(40.0, length / 10.0);
  const double straight = length / 2.0 - pi * radius;
  const int half_count = std::max(12, length / 16);
  std::vector<Point> points;
  for (const double sign : {1, -1}) {
    for (int k = 0; k < half_count; ++k) {
      const double along = length / 2.0 * k / half_count;
      const double angle = std::max(0.0, along - straight) / radius;
      const double x = sign * (std::min(along, straight) - straight / 2 + radius * std::sin(angle));
      points.push_back({x, 12 * std::sin(x / 50) - sign * radius * std::cos(angle)});
    }
  }
  return {.domain = {.size = {std::ceil(length / 2.0), 144}, .resolution = 1},
          .shapes = {{Curve::spline(points), glass}}};
}

Problem discs_problem(int resolution, int count) {
  const int rows = static_cast<int>(std::lround(std::sqrt(count)));
  Problem problem{.domain = {.size = {rows + 2.0, rows + 2.0}, .resolution = 1.0 * resolution}};
  for (int k = 0; k < rows * rows; ++k) {
    const int row = k / rows;
    // No two radii are alike, so that no disc's work can serve for another.
    const double radius = 0.3 + 0.01 * std::sin(k);
    problem.shapes.push_back(
        {Curve::circle({k % rows - (rows - 1) / 2.0, row - (rows - 1) / 2.0}, radius), {.epsilon = 8.9}});
  }
  return problem;
}

Problem outline_problem(int resolution, int count, Curve (*through)(const std::vector<Point>&)) {
  std::vector<Point> points;
  for (int k = 0; k < count; ++k) {
    const double angle = 2 * pi * k / count;
    const double radius = 8 + std::sin(5 * angle) + 0.3 * std::cos(13 * angle);
    points.push_back({radius * std::cos(angle), radius * std::sin(angle)});
  }
  return {.domain = {.size = {22, 22}, .resolution = 1.0 * resolution}, .shapes = {{through(points), glass}}};
}

/// With the box's lowest mode in it, so that no tile is zero.
Solver ringing_solver(const Case& timed) {
  Problem problem = problem_of(timed);
  problem.initial_fields = [size = problem.domain.size](const Site& site) {
    return Fields{.z = std::cos(pi * site.at.x / size.x) * std::cos(pi * site.at.y / size.y)};
  };
  return Solver(problem, timed.settings);
}

void time_setup(const Case& timed, std::optional<Solver>& solver, Timing& timing) {
  const bool first = timing.setup.empty();
  if (first) timing.start_bytes = peak_bytes();
  solver.reset();
  timing.setup.push_back(seconds_for([&] { solver.emplace(problem_of(timed), timed.settings); }));
  if (!first) return;
  // An array is resident only once it has been written.
  solver->step(2);
  timing.peak_bytes = peak_bytes();
  timing.cells = static_cast<double>(solver->cells());
}

double seconds_a_step(Solver& solver, int steps) {
  return seconds_for([&] { solver.step(steps); }) / steps;
}

/// The paper's schemes grow in a closed box, so a small grid must not be stepped without end.
int steps_for_turn(Solver& solver, double turn_seconds) {
  constexpr double most_blocks = 128;
  const double block = least_steps * seconds_a_step(solver, least_steps / 2);
  return least_steps * static_cast<int>(std::clamp(turn_seconds / block, 1.0, most_blocks));
}

}  // namespace

Stepping::Stepping(const Case& timed, double turn_seconds)
    : solver_(ringing_solver(timed)), steps_(steps_for_turn(solver_, turn_seconds)) {}

double Stepping::take_turn() { return seconds_a_step(solver_, steps_); }

Problem problem_of(const Case& timed) {
  if (timed.name == "cylinder") return cylinder_problem(timed.size, timed.count, glass);
  if (timed.name == "magnetic") return cylinder_problem(timed.size, timed.count, Material{2.25, 2});
  if (timed.name == "empty") return cylinder_problem(timed.size, timed.count, {});
  if (timed.name == "strip") return strip_problem(timed.size);
  if (timed.name == "discs") return discs_problem(timed.size, timed.count);
  return outline_problem(timed.size, timed.count, timed.name == "spline" ? Curve::spline : Curve::polygon);
}

std::vector<Timing> time_in_turns(std::span<const Case> cases, const Effort& effort) {
  std::vector<Timing> timings(cases.size());
  std::vector<std::optional<Solver>> solvers(cases.size());
  do {
    for (std::size_t k = 0; k < cases.size(); ++k) time_setup(cases[k], solvers[k], timings[k]);
  } while (effort.wants_more(timings[0].setup));
  if (effort.turn_seconds == 0) return timings;

  std::vector<int> steps;
  for (std::size_t k = 0; k < cases.size(); ++k) {
    // The other problems weigh a set-up against steps, which zero fields cannot slow: they are spared a
    // second.
    if (cases[k].name == "cylinder") {
      solvers[k].reset();
      solvers[k] = ringing_solver(cases[k]);
    }
    steps.push_back(steps_for_turn(*solvers[k], effort.turn_seconds));
  }
  for (int repeat = 0; repeat < effort.repeats; ++repeat) {
    for (std::size_t k = 0; k < cases.size(); ++k)
      timings[k].step.push_back(seconds_a_step(*solvers[k], steps[k]));
  }
  return timings;
}

Timing time_in_child(const Case& timed, const Effort& effort) {
  const auto text = [](auto number) { return fmt::format("{}", number); };
  return timing_from(
      run_program({own_program(), "case", "--json", "--name", timed.name, "--size", text(timed.size),
                   "--count", text(timed.count), "--scheme", text(name_of(timed.settings.scheme)),
                   "--threads", text(timed.settings.threads), "--repeats", text(effort.repeats),
                   "--turn-seconds", text(effort.turn_seconds), "--job-seconds", text(effort.job_seconds)})
          .output);
}

Timing timing_from(const std::string& output) {
  const auto document = nlohmann::json::parse(output);
  const auto seconds_in = [&](const char* table) {
    Samples samples;
    for (const auto& row : document.at(table)) samples.push_back(row.at("seconds"));
    return samples;
  };
  const auto& summary = document.at("case").at(0);
  return {summary.at("cells"), seconds_in("setup"), seconds_in("step"), summary.value("start_bytes", 0.0),
          summary.at("peak_bytes")};
}

Measurement one_case(apps::CommandLine& line) {
  using Text = const std::string&;
  const auto timed = std::make_shared<Case>();
  const auto effort = std::make_shared<Effort>();
  line.choice("--name", {"cylinder", "magnetic", "empty", "strip", "discs", "spline", "polygon"}, timed->name,
              "The problem");
  line.option("--size", "N",
              "Cells along the box's side or the strip's outline, or else the resolution [1024]",
              [=](Text text) { timed->size = apps::read_integer("--size", text, 1, 100000); });
  line.option("--count", "N", "Boxes, discs or points [1]",
              [=](Text text) { timed->count = apps::read_integer("--count", text, 1, 100000); });
  line.option("--repeats", "N", "Of each timing [5]",
              [=](Text text) { effort->repeats = apps::read_integer("--repeats", text, 1, 100); });
  line.option("--turn-seconds", "S", "The length of a timed run of steps; 0 for none [0.15]",
              [=](Text text) { effort->turn_seconds = apps::read_number("--turn-seconds", text, 0, 100); });
  line.option("--job-seconds", "S", "Stop repeating the set-up after this long [1.5]",
              [=](Text text) { effort->job_seconds = apps::read_number("--job-seconds", text, 1e-9, 1e4); });
  return [=](const Context& context) {
    timed->settings = {.scheme = context.scheme.value_or(Scheme::conservative),
                       .threads = std::max(1, context.threads)};
    const Timing timing = time_in_turns({timed.get(), 1}, *effort)[0];
    std::vector<Table> tables{{"case",
                               {"cells", "start_bytes", "peak_bytes"},
                               {{timing.cells, timing.start_bytes, timing.peak_bytes}}},
                              {"setup", {"seconds"}},
                              {"step", {"seconds"}}};
    for (const double seconds : timing.setup) tables[1].rows.push_back({seconds});
    for (const double seconds : timing.step) tables[2].rows.push_back({seconds});
    return tables;
  };
}

}  // namespace seamwave::bench
