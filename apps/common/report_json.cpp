#include <nlohmann/json.hpp>

#include "common/report.hpp"

namespace seamwave::apps {
namespace {

using Json = nlohmann::ordered_json;

constexpr int study_format = 1;

Json number_or_null(std::optional<double> value) { return value ? Json(*value) : Json(nullptr); }

Json json_of_run(const Run& run) {
  Json json{{"resolution", run.resolution},
            {"error", run.measurements.front().value},
            {"paper_error", number_or_null(run.measurements.front().paper)},
            {"relative_error", run.relative_error},
            {"cells", run.cells},
            {"steps", run.steps},
            {"time", run.time},
            {"setup_seconds", run.setup_seconds},
            {"step_seconds", run.step_seconds},
            {"warnings", run.warnings}};
  for (std::size_t k = 1; k < run.measurements.size(); ++k) {
    json["jumps"].push_back(run.measurements[k].value);
    json["paper_jumps"].push_back(number_or_null(run.measurements[k].paper));
  }
  for (const TimedError& sample : run.history) {
    json["history"].push_back({{"time", sample.time}, {"error", sample.error}});
  }
  return json;
}

}  // namespace

std::string json_of(const Results& results) {
  Json json{{"format", study_format},
            {"scheme", name_of(results.scheme)},
            {"order", number_or_null(results.order(0))}};
  for (std::size_t k = 1; k < results.runs.front().measurements.size(); ++k) {
    json["jump_orders"].push_back(number_or_null(results.order(k)));
  }
  for (const Run& run : results.runs) json["runs"].push_back(json_of_run(run));
  return json.dump(2) + '\n';
}

}  // namespace seamwave::apps
