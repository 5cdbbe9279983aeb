#include "io/results/json.hpp"

#include <nlohmann/json.hpp>

#include "io/results/names.hpp"
#include "io/results/tables.hpp"

namespace seamwave::io {
namespace {

using Json = nlohmann::ordered_json;

constexpr int results_format = 1;

Json pair_of(Point point) { return Json::array({point.x, point.y}); }
Json number_or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }

template <class Item, class Function>
Json list_of(const std::vector<Item>& items, Function convert) {
  Json list = Json::array();
  for (const Item& item : items) list.push_back(std::invoke(convert, item));
  return list;
}

std::string text_of(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json data_of(const ProbeResult& probe) {
  Json data{{"times", probe.times}, {"values", probe.values}};
  if (!probe.imag.empty()) data["imag"] = probe.imag;
  return data;
}

Json data_of(const EnergyResult& energy) { return {{"times", energy.times}, {"energy", energy.energy}}; }
Json data_of(const FluxResult& flux) { return {{"frequencies", flux.frequencies}, {"flux", flux.flux}}; }

Json data_of(const FieldResult& field) {
  return {{"times", list_of(field.frames, &FieldFrame::time)},
          {"frequencies", list_of(field.spectra, &FieldSpectrum::frequency)}};
}

Json data_of(const ScatteringResult& scattering) {
  return {{"frequencies", scattering.frequencies},
          {"width", scattering.width},
          {"angles", scattering.angles},
          {"pattern", scattering.pattern}};
}

Json data_of(const ResonanceResult& resonances) {
  return {{"modes", list_of(resonances.modes, [](const Mode& mode) {
             return Json{{"frequency", mode.frequency},
                         {"q", number_or_null(mode.q)},
                         {"amplitude", mode.amplitude},
                         {"error", mode.error}};
           })}};
}

Json estimate_of(const Estimate& estimate) {
  return {{"value", estimate.value},
          {"error", number_or_null(estimate.error)},
          {"order", number_or_null(estimate.order)},
          {"cause", word_for(estimate.cause)}};
}

/// Under the key that the results themselves have.
Json estimates_of(const MonitorResult& monitor, const MonitorEstimates& estimates) {
  if (std::holds_alternative<ResonanceResult>(monitor.data)) {
    return {{"modes", list_of(estimates.modes, [](const ModeEstimate& mode) {
               return Json{{"frequency", estimate_of(mode.frequency)},
                           {"q", mode.q ? estimate_of(*mode.q) : Json()},
                           {"amplitude", estimate_of(mode.amplitude)}};
             })}};
  }
  const char* key = "values";
  if (std::holds_alternative<EnergyResult>(monitor.data)) key = "energy";
  if (std::holds_alternative<FluxResult>(monitor.data)) key = "flux";
  if (std::holds_alternative<ScatteringResult>(monitor.data)) key = "width";
  if (std::holds_alternative<FieldResult>(monitor.data)) key = "rms";
  return {{key, list_of(estimates.values, estimate_of)}};
}

Json certificate_of(const Certificate& certificate) {
  return {{"least_mass", certificate.least_mass},
          {"step_limit", certificate.step_limit},
          {"bulk_step_limit", certificate.bulk_step_limit},
          {"repairs", certificate.repairs},
          {"rough_points", list_of(certificate.rough_points, pair_of)}};
}

Json heading(const Scene& scene, Scheme scheme, double resolution) {
  return {{"format", results_format},
          {"version", version()},
          {"scheme", name_of(scheme)},
          {"polarization", component_names(scene.problem.domain.polarization)[2]},
          {"size", pair_of(scene.problem.domain.size)},
          {"resolution", resolution}};
}

}  // namespace

std::string to_json(const Outcome& outcome) {
  const Results& results = outcome.results;
  Json json = heading(outcome.scene, results.scheme, results.resolution);
  json.update({{"cells", results.cells},
               {"steps", results.steps},
               {"time_step", results.time_step},
               {"time", results.time},
               {"setup_seconds", results.setup_seconds},
               {"step_seconds", results.step_seconds},
               {"warnings", results.warnings},
               {"certificate", results.certificate ? certificate_of(*results.certificate) : Json()},
               {"monitors", Json::object()}});
  if (outcome.convergence != nullptr) {
    json["convergence"] = {{"resolutions", outcome.convergence->resolutions}, {"monitors", Json::object()}};
  }
  const std::vector<std::string> names = safe_names(results.monitors);
  for (std::size_t k = 0; k < results.monitors.size(); ++k) {
    const MonitorResult& monitor = results.monitors[k];
    Json data = std::visit([](const auto& kind) { return data_of(kind); }, monitor.data);
    data["stored_as"] = names[k];
    json["monitors"][monitor.name] = std::move(data);
    if (const MonitorEstimates* estimates = outcome.estimates_of(k)) {
      json["convergence"]["monitors"][monitor.name] = estimates_of(monitor, *estimates);
    }
  }
  return text_of(json);
}

std::string to_json(const Scene& scene, const Forecast& forecast) {
  Json json = heading(scene, scene.settings.scheme, scene.problem.domain.resolution);
  json.update({{"cells", forecast.cells},
               {"steps", forecast.steps},
               {"time_step", forecast.time_step},
               {"memory_bytes", forecast.memory_bytes},
               {"seconds", forecast.seconds},
               {"warnings", forecast.warnings},
               {"marks", list_of(forecast.marks, [](const Mark& mark) {
                  return Json{{"position", pair_of(mark.at)}, {"reason", mark.reason}};
                })}});
  return text_of(json);
}

std::optional<std::vector<std::string>> stored_names_in(std::istream& results) {
  // Lists, which hold nearly all of the file, are dropped as they are read.
  const auto keep = [](int /*depth*/, Json::parse_event_t event, Json& /*value*/) {
    return event != Json::parse_event_t::array_start;
  };
  const Json json = Json::parse(results, keep, false);
  if (!json.contains("format") || !json.contains("monitors")) return {};
  std::vector<std::string> names;
  for (const Json& monitor : json["monitors"]) {
    if (!monitor.contains("stored_as") || !monitor["stored_as"].is_string()) return {};
    names.push_back(monitor["stored_as"]);
    if (names.back().find('/') != std::string::npos) return {};
  }
  return names;
}

}  // namespace seamwave::io
