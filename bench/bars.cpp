// Whether the error bars of `converge` hold the exact answers, and how widely.
#include <algorithm>
#include <array>
#include <memory>

#include "benchmark.hpp"
#include "io/results/tables.hpp"
#include "verify/bar_cases.hpp"

namespace seamwave::bench {

namespace {

struct Choice {
  int seed = 1;
  std::string only;
  bool each = false;
};

std::vector<Cell> row_of(const std::string& name, const std::vector<verify::BarTrial>& trials) {
  const verify::BarScore score = verify::score_of(trials);
  const auto count = [&](ErrorCause cause) {
    return std::ranges::count(trials, cause,
                              [](const verify::BarTrial& trial) { return trial.estimate.cause; });
  };
  constexpr std::array causes{ErrorCause::grid, ErrorCause::layers, ErrorCause::margin, ErrorCause::duration};
  const ErrorCause commonest = std::ranges::max(causes, {}, count);
  return {name,
          1.0 * score.results,
          1.0 * score.within,
          1.0 * score.without_bar,
          score.worst,
          score.median_bar,
          std::string(io::word_for(commonest))};
}

}  // namespace

Measurement bars(apps::CommandLine& line) {
  const auto choice = std::make_shared<Choice>();
  line.option(
      "--seed", "N", "Draws the scenes' sizes, materials and places [1]",
      [choice](const std::string& text) { choice->seed = apps::read_integer("--seed", text, 0, 1'000'000); });
  line.option("--only", "TEXT", "Only the scenes with this in their names",
              [choice](const std::string& text) { choice->only = text; });
  line.flag("--each", choice->each, "Also list every result");
  return [choice](const Context& context) {
    Table scenes{"bars",
                 {"scene", "results", "within_bar", "without_bar", "worst_error_over_bar",
                  "median_bar_over_error", "commonest_cause"}};
    Table results{"results", {"scene", "exact", "error", "bar", "error_over_bar", "order", "cause"}};
    std::vector<verify::BarTrial> all;
    for (verify::BarCase& test : verify::bar_cases(choice->seed)) {
      Settings& settings = test.scene.settings;
      if (test.name.find(choice->only) == std::string::npos ||
          context.scheme.value_or(settings.scheme) != settings.scheme)
        continue;
      context.announce(test.name);
      // The grids are too small to share out.
      settings.threads = std::max(context.threads, 1);
      const std::vector<verify::BarTrial> trials =
          verify::trials_of(test, converge(test.scene, {.final_fields = false}));
      scenes.rows.push_back(row_of(test.name, trials));
      for (const verify::BarTrial& trial : trials) {
        const Estimate& estimate = trial.estimate;
        results.rows.push_back({test.name, trial.exact, trial.error(), estimate.error,
                                estimate.error ? std::optional(trial.error_over_bar()) : std::nullopt,
                                estimate.order, std::string(io::word_for(estimate.cause))});
        all.push_back(trial);
      }
    }
    scenes.rows.push_back(row_of("all", all));
    return choice->each ? std::vector{results, scenes} : std::vector{scenes};
  };
}

}  // namespace seamwave::bench
