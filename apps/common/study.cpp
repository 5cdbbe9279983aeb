#include "common/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "common/progress.hpp"
#include "seamwave/errors.hpp"
#include "verify/order.hpp"
#include "verify/paper.hpp"

namespace seamwave::apps {
namespace {

/// Eight times a period, or fewer in a long run; always the first period, and the end.
std::vector<double> history_times(double end) {
  constexpr double most_samples = 1000;
  double interval = 0.125;
  while (end / interval > most_samples) interval *= 2;
  std::vector<double> times;
  if (interval > 1) times.push_back(1);
  for (int k = 1; k * interval < end; ++k) times.push_back(k * interval);
  times.push_back(end);
  return times;
}

/// Steps in batches long enough that reporting between them costs nothing. Returns the seconds spent
/// stepping.
double advance(Solver& solver, double time, const std::function<void(double)>& report_time) {
  constexpr double updates_per_batch = 2e7;
  const double batch = std::max(16.0, updates_per_batch / static_cast<double>(solver.cells()));
  double seconds = 0;
  for (double target = solver.time(); target < time;) {
    target = std::min(time, target + batch * solver.time_step());
    const simulation::Stopwatch stepping;
    solver.run_until(target);
    seconds += stepping.seconds();
    report_time(target);
  }
  return seconds;
}

std::string title_of(const Study& study, const Options& options) {
  return fmt::format("{}{}: {}{}", study.subject, options.polarization() == Polarization::hz ? ", Hz" : "",
                     name_of(options.scheme()), options.staircase() ? ", staircase" : "");
}

class StudyRunner {
 public:
  StudyRunner(const Study& study, const Options& options, const std::vector<int>& resolutions)
      : study_(study), options_(options), progress_(options.quiet()) {
    for (const int resolution : resolutions) total_work_ += work(resolution);
  }

  /// Leaves the last fields in `fields`.
  Run solve(const verify::Case& test, int resolution, verify::Snapshots& fields) {
    const Settings settings = options_.settings(test.paper_name, resolution);
    progress_.begin_stage(fmt::format("resolution {}", resolution));
    const simulation::Stopwatch setup;
    Solver solver(test.problem, settings);
    Run run{.resolution = resolution, .cells = solver.cells(), .setup_seconds = setup.seconds()};
    run.warnings = solver.warnings();
    for (const std::string& warning : run.warnings) progress_.note("warning: " + warning);

    step_and_measure(solver, test, run, fields);
    if (study_.measure_jumps) {
      for (const double jump : study_.measure_jumps(solver, settings.patch, resolution)) {
        run.measurements.push_back({jump});
      }
    }
    if (options_.time() == test.period) add_paper_values(test.paper_name, run);
    work_done_ += work(resolution);
    return run;
  }

 private:
  /// Cells times steps, up to a constant.
  static double work(int resolution) { return std::pow(resolution, 3); }

  void step_and_measure(Solver& solver, const verify::Case& test, Run& run, verify::Snapshots& fields) {
    const double end = options_.time();
    const auto report_time = [&](double time) {
      progress_.update((work_done_ + work(run.resolution) * time / end) / total_work_);
    };
    std::optional<verify::ErrorNorm> norm;
    verify::Norms norms;
    for (const double time : study_.records_history ? history_times(end) : std::vector{end}) {
      run.step_seconds += advance(solver, time, report_time);
      if (norm && solver.steps_taken() == run.steps) continue;
      run.steps = solver.steps_taken();
      run.time = solver.time();

      fields = verify::snapshots_of(solver);
      if (!norm) norm.emplace(test.exact, fields);
      norms = (*norm)(fields);
      if (!std::isfinite(norms.error)) {
        throw RunError(fmt::format("at resolution {} the fields blew up by time {:g}; give a shorter --time",
                                   run.resolution, run.time));
      }
      if (study_.records_history) run.history.push_back({run.time, norms.error});
    }
    run.measurements.push_back({norms.error});
    run.relative_error = norms.relative_error();
  }

  void add_paper_values(const std::string& paper_name, Run& run) const {
    run.measurements.front().paper = verify::paper_error(paper_name, options_.scheme(), run.resolution);
    for (int order = 0; order + 1 < std::ssize(run.measurements); ++order) {
      run.measurements[order + 1].paper =
          verify::paper_jump_error(paper_name, options_.scheme(), run.resolution, order);
    }
  }

  const Study& study_;
  const Options& options_;
  Progress progress_;
  double total_work_ = 0;
  double work_done_ = 0;
};

}  // namespace

std::optional<double> Results::order(std::size_t measurement) const {
  std::vector<verify::GridError> errors(runs.size());
  std::ranges::transform(runs, errors.begin(), [&](const Run& run) {
    return verify::GridError{static_cast<double>(run.resolution), run.measurements[measurement].value};
  });
  return verify::fitted_order(errors);
}

Results run_study(const Study& study, const Options& options) {
  const std::vector<int> resolutions = options.resolutions(study.make_case(1).paper_name);
  // Coarsest first, so that a grid too coarse for the interface is refused at once.
  std::vector<std::size_t> sequence(resolutions.size());
  std::iota(sequence.begin(), sequence.end(), 0);
  std::ranges::sort(sequence, {}, [&](std::size_t k) { return resolutions[k]; });

  Results results{title_of(study, options), options.scheme(), std::vector<Run>(resolutions.size())};
  StudyRunner runner(study, options, resolutions);
  for (const std::size_t k : sequence) {
    results.finest_case = study.make_case(resolutions[k]);
    results.runs[k] = runner.solve(results.finest_case, resolutions[k], results.finest_fields);
  }
  return results;
}

}  // namespace seamwave::apps
