// The cost of a step, and of set-up.
#include <fmt/core.h>
#include <sys/resource.h>

#include <array>

#include "solver/solver_state.hpp"
#include "timing.hpp"

namespace seamwave::bench {

namespace {

/// One row for each scheme and grid: those two, and then the cells that `measure` gives.
std::vector<Table> tabulate(const Context& context, Table table,
                            const std::function<std::vector<Cell>(Scheme, int)>& measure) {
  table.columns.insert(table.columns.begin(), {"scheme", "resolution"});
  for (const Scheme scheme : context.schemes()) {
    for (const int resolution : context.resolutions_or({timing_resolution})) {
      context.announce(fmt::format("{} at resolution {}", name_of(scheme), resolution));
      auto& row = table.rows.emplace_back(measure(scheme, resolution));
      row.insert(row.begin(), {std::string(name_of(scheme)), resolution});
    }
  }
  return {table};
}

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

}  // namespace

Measurement overhead(apps::CommandLine& line) {
  return [repeats = repeats_flag(line)](const Context& context) {
    const int count = context.threads > 0 ? context.threads : 1;
    const Table table{"overhead", {"plain_ms", "corrected_ms", "ratio", "million_cells_per_second"}};
    return tabulate(context, table, [&](Scheme scheme, int resolution) {
      std::array solvers{cylinder_solver({.scheme = scheme, .threads = count, .staircase = true}, resolution),
                         cylinder_solver({.scheme = scheme, .threads = count}, resolution)};
      const auto best = best_step_seconds(solvers, *repeats);
      return std::vector<Cell>{1e3 * best[0], 1e3 * best[1], best[1] / best[0],
                               1e-6 * static_cast<double>(solvers[1].cells()) / best[1]};
    });
  };
}

Measurement threads(apps::CommandLine& line) {
  return [repeats = repeats_flag(line)](const Context& context) {
    const int count = context.threads > 0 ? context.threads : 2;
    const Table table{"threads", {"threads", "serial_ms", "parallel_ms", "speed_up"}};
    return tabulate(context, table, [&](Scheme scheme, int resolution) {
      std::array solvers{cylinder_solver({.scheme = scheme, .threads = 1}, resolution),
                         cylinder_solver({.scheme = scheme, .threads = count}, resolution)};
      const auto best = best_step_seconds(solvers, *repeats);
      return std::vector<Cell>{SolverAccess::state(solvers[1]).workers.count(), 1e3 * best[0], 1e3 * best[1],
                               best[0] / best[1]};
    });
  };
}

Measurement memory(apps::CommandLine& /*line*/) {
  return [](const Context& context) {
    // The peak is the whole process's, so it never falls from one row to the next.
    const Table table{"memory", {"setup_seconds", "peak_megabytes"}};
    return tabulate(context, table, [&](Scheme scheme, int resolution) {
      std::optional<Solver> solver;
      const double setup = seconds_for([&] {
        solver.emplace(cylinder_solver({.scheme = scheme, .threads = context.threads}, resolution));
      });
      solver->run_until(1);
      return std::vector<Cell>{setup, peak_megabytes()};
    });
  };
}

}  // namespace seamwave::bench
