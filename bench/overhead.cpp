// The cost of the corrections in a step.
#include <fmt/core.h>

#include <array>

#include "timing.hpp"

namespace seamwave::bench {

Measurement overhead(apps::CommandLine& line) {
  return [repeats = repeats_flag(line)](const Context& context) {
    const int count = context.threads > 0 ? context.threads : 1;
    Table table{"overhead",
                {"scheme", "resolution", "plain_ms", "corrected_ms", "ratio", "million_cells_per_second"}};
    for (const Scheme scheme : context.schemes()) {
      for (const int resolution : context.resolutions_or({timing_resolution})) {
        context.announce(fmt::format("{} at resolution {}", name_of(scheme), resolution));
        std::array solvers{
            cylinder_solver({.scheme = scheme, .threads = count, .staircase = true}, resolution),
            cylinder_solver({.scheme = scheme, .threads = count}, resolution)};
        const auto best = best_step_seconds(solvers, *repeats);
        table.rows.push_back({std::string(name_of(scheme)), resolution, 1e3 * best[0], 1e3 * best[1],
                              best[1] / best[0], 1e-6 * static_cast<double>(solvers[1].cells()) / best[1]});
      }
    }
    return std::vector{table};
  };
}

}  // namespace seamwave::bench
