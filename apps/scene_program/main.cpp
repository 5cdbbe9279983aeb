// seamwave: runs or checks a scene file.
#include <fmt/format.h>

#include <algorithm>

#include "common/console.hpp"
#include "common/progress.hpp"
#include "io/report/geometry_figure.hpp"
#include "io/report/report.hpp"
#include "io/results/earlier_files.hpp"
#include "io/results/json.hpp"
#include "scene_program/interruption.hpp"
#include "scene_program/request.hpp"
#include "scene_program/scene_folder.hpp"
#include "scene_program/summary.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::apps {
namespace {

/// Ends a run from within, which makes the library save a checkpoint.
struct Interruption : std::exception {};

/// A scene that has been read and checked, and has a folder to write in.
class Job {
 public:
  explicit Job(const Request& request)
      : request_(request),
        file_(read_scene(request.scene, request.overrides)),
        forecast_(checked_forecast()),
        history_(file_.scene, request.grids.value_or(1)),
        folder_(folder_for(request, history_)) {
    for (const std::string& warning : forecast_.warnings) note("warning: " + warning);
  }

  void check() const {
    const Scene& scene = file_.scene;
    const std::string geometry = io::geometry_svg(scene, io::Outlines(scene.problem), forecast_);
    folder_.write("geometry.svg", geometry);
    folder_.write("check.html", io::report_of(title(), scene, forecast_, geometry));
    print_results(request_.json ? io::to_json(scene, forecast_) : summary_of(scene, forecast_));
    note("The picture is in " + (folder_.path() / "check.html").string());
  }

  void run() const {
    if (!request_.resume) {
      clear_the_way();
    } else if (repeat_finished()) {
      return;
    }
    Convergence study = in_file_terms([&] { return solve(); });
    Results& results = study.finest;
    translate(results.warnings);
    for (const std::string& warning : results.warnings) {
      if (std::ranges::count(forecast_.warnings, warning) == 0) note("warning: " + warning);
    }
    const io::Outcome outcome{title(), file_.scene, forecast_, results, request_.grids ? &study : nullptr};
    save_and_print([&] { save(outcome); }, request_.json ? io::to_json(outcome) : summary_of(outcome));
    note("The report is in " + (folder_.path() / "report.html").string());
  }

 private:
  void clear_the_way() const {
    if (!has_checkpoint(folder_.path())) return;
    note(fmt::format(
        "warning: without --resume this run starts from time 0. The checkpoint that was here is now {}: "
        "delete it, or name it {} again and pass --resume",
        set_checkpoint_aside(folder_.path()).string(), checkpoint_file));
  }

  /// A job that is queued again must not redo what it has finished.
  [[nodiscard]] bool repeat_finished() const {
    if (has_checkpoint(folder_.path())) return false;
    const std::optional<std::string> results = history_.results_in(folder_.path());
    if (!results) {
      note(fmt::format("There is no checkpoint in {}, so the run starts from time 0",
                       folder_.path().string()));
      return false;
    }
    print_results(
        request_.json
            ? *results
            : fmt::format(
                  "This run has finished, and its results are in {}. Leave out --resume to repeat it.\n",
                  folder_.path().string()));
    return true;
  }

  void save(const io::Outcome& outcome) const {
    const std::vector<std::string> moved = io::write_outcome(folder_, outcome);
    if (request_.resume || has_checkpoint(folder_.path())) history_.mark_finished(folder_);
    if (moved.empty()) return;
    note(fmt::format("Files of an earlier run that this one does not replace are now in {}: {}",
                     (folder_.path() / io::earlier_folder).string(), fmt::join(moved, ", ")));
  }

  template <class Work>
  std::invoke_result_t<Work> in_file_terms(Work work) const {
    try {
      return work();
    } catch (const InputError& error) {
      throw InputError(file_.in_file_terms(error.what()));
    } catch (const RunError& error) {
      throw RunError(file_.in_file_terms(error.what()));
    }
  }

  /// Also puts the reader's own warnings first.
  void translate(std::vector<std::string>& warnings) const {
    for (std::string& warning : warnings) warning = file_.in_file_terms(warning);
    warnings.insert(warnings.begin(), file_.warnings.begin(), file_.warnings.end());
  }

  Forecast checked_forecast() {
    file_.scene.settings.threads = request_.threads;
    Forecast forecast = in_file_terms([&] { return seamwave::check(file_.scene); });
    translate(forecast.warnings);
    return forecast;
  }

  /// A single run fills only `finest`.
  [[nodiscard]] Convergence solve() const {
    Progress progress(request_.quiet);
    progress.begin_stage(request_.grids ? fmt::format("running on {} grids", *request_.grids) : "running");
    // A run that has lost its safety net says so even with --quiet.
    const Checkpoints checkpoints{
        folder_.path() / checkpoint_file, request_.checkpoint_interval,
        [&](std::string_view trouble) { progress.alert(fmt::format("warning: {}", trouble)); }};
    const bool is_resumed = has_checkpoint(folder_.path());
    std::optional<double> done;
    const RunOptions options{[&](double share) {
      if (!done) {
        defer_interruptions();
        progress.start_from(share);
        if (is_resumed)
          progress.note(fmt::format("resuming at {:.1f}% from {}", 100 * share, checkpoints.file.string()));
      }
      done = share;
      progress.update(share);
      if (is_interrupted() && share < 1) throw Interruption();
    }};
    try {
      if (request_.grids) return converge(file_.scene, options, *request_.grids, checkpoints);
      return {.finest = seamwave::run(file_.scene, options, checkpoints)};
    } catch (const Interruption&) {
      throw RunError(
          fmt::format("interrupted at {:.1f}% and saved in {}; to continue, repeat the command with --resume",
                      100 * done.value_or(0), checkpoints.file.string()));
    } catch (const RunError& error) {
      if (!is_interrupted()) throw;
      throw RunError(fmt::format(
          "interrupted, but {}; --resume continues from the last checkpoint, if there is one", error.what()));
    }
  }

  [[nodiscard]] std::string title() const { return request_.scene.filename().string(); }

  void note(std::string_view line) const {
    if (!request_.quiet) print_message(line);
  }

  const Request& request_;
  SceneFile file_;
  Forecast forecast_;
  RunHistory history_;
  io::OutputFolder folder_;
};

}  // namespace
}  // namespace seamwave::apps

int main(int argc, char** argv) {
  using namespace seamwave::apps;
  return exit_code_of("seamwave", [&] {
    const std::optional<Request> request = read_request(argc, argv);
    if (!request) return;
    if (!request->only_check) watch_for_interruptions();
    const Job job(*request);
    request->only_check ? job.check() : job.run();
  });
}
