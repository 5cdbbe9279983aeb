// seamwave: runs or checks a scene file.
#include <fmt/core.h>

#include <algorithm>

#include "common/console.hpp"
#include "common/progress.hpp"
#include "io/report/geometry_figure.hpp"
#include "io/report/report.hpp"
#include "io/results/json.hpp"
#include "scene_program/request.hpp"
#include "scene_program/scene_folder.hpp"
#include "scene_program/summary.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::apps {
namespace {

/// A scene that has been read and checked, and has a folder to write in.
class Job {
 public:
  explicit Job(const Request& request)
      : request_(request),
        file_(read_scene(request.scene, request.overrides)),
        forecast_(checked_forecast()),
        folder_(folder_for(request)) {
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
    Convergence study = in_file_terms([&] { return solve(); });
    Results& results = study.finest;
    translate(results.warnings);
    for (const std::string& warning : results.warnings) {
      if (std::ranges::count(forecast_.warnings, warning) == 0) note("warning: " + warning);
    }
    const io::Outcome outcome{title(), file_.scene, forecast_, results, request_.grids ? &study : nullptr};
    io::write_outcome(folder_, outcome);
    print_results(request_.json ? io::to_json(outcome) : summary_of(outcome));
    note("The report is in " + (folder_.path() / "report.html").string());
  }

 private:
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
    const RunOptions options{[&](double share) { progress.update(share); }};
    if (request_.grids) return converge(file_.scene, options, *request_.grids);
    return {.finest = seamwave::run(file_.scene, options)};
  }

  [[nodiscard]] std::string title() const { return request_.scene.filename().string(); }

  void note(std::string_view line) const {
    if (!request_.quiet) fmt::print(stderr, "{}\n", line);
  }

  const Request& request_;
  SceneFile file_;
  Forecast forecast_;
  io::OutputFolder folder_;
};

}  // namespace
}  // namespace seamwave::apps

int main(int argc, char** argv) {
  using namespace seamwave::apps;
  return exit_code_of("seamwave", [&] {
    const std::optional<Request> request = read_request(argc, argv);
    if (!request) return;
    const Job job(*request);
    request->only_check ? job.check() : job.run();
  });
}
