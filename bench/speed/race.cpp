#include "speed/race.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "verify/order.hpp"

namespace seamwave::bench {

namespace {

/// The errors jump about, so the line starts from the better of the two finest runs, and falls at least at
/// the first order. The time grows as the cube of the resolution.
std::optional<Arrival> extrapolated(const RaceRuns& runs, double goal) {
  if (runs.size() < 3) return {};
  std::vector<verify::GridError> errors;
  for (const RaceRun& run : runs) errors.push_back({1.0 * run.resolution, *run.error});
  const double order = std::max(1.0, verify::fitted_order(errors).value_or(1));
  const RaceRun& finest = runs.back();
  const auto resolution_at = [&](double slope) {
    const auto from = [&](const RaceRun& run) {
      return run.resolution * std::pow(*run.error / goal, 1 / slope);
    };
    return std::max(1.0 * finest.resolution, std::min(from(finest), from(runs[runs.size() - 2])));
  };
  const auto seconds_at = [&](double slope) {
    return std::pow(resolution_at(slope) / finest.resolution, 3) * median_of(finest.seconds);
  };
  return Arrival{"extrapolated", resolution_at(order), seconds_at(order), order,
                 seconds_at(std::max(order, 2.0)).value};
}

std::vector<std::vector<Cell>>& rows_of(SpeedStudy& study, const Table& empty) {
  const auto found = std::ranges::find(study.tables, empty.name, &Table::name);
  return (found != study.tables.end() ? *found : study.tables.emplace_back(empty)).rows;
}

}  // namespace

std::optional<Arrival> arrival_of(const RaceRuns& runs, double goal) {
  const auto lacks_result = [](const RaceRun& run) { return !run.error; };
  const RaceRuns found(std::find_if(runs.rbegin(), runs.rend(), lacks_result).base(), runs.end());
  if (found.empty()) return {};
  const auto miss =
      std::find_if(found.rbegin(), found.rend(), [&](const RaceRun& run) { return run.error > goal; });
  if (miss == found.rend())
    return Arrival{"its coarsest run", 1.0 * found[0].resolution, median_of(found[0].seconds)};
  if (miss == found.rbegin()) return extrapolated(found, goal);
  const RaceRun& hit = *std::prev(miss);
  const double share = std::log(*miss->error / goal) / std::log(*miss->error / *hit.error);
  const auto between = [&](double from, double to) { return from * std::pow(to / from, share); };
  const Figure seconds = median_of(hit.seconds);
  return Arrival{"interpolated",
                 between(miss->resolution, hit.resolution),
                 {between(median_of(miss->seconds).value, seconds.value), seconds.spread}};
}

Finished run_scene_file(const std::string& path, const Command& flags) {
  const ScratchFolder out;
  Command command{own_program().replace_filename("seamwave"),
                  "run",
                  path,
                  "--threads",
                  "1",
                  "--json",
                  "--quiet",
                  "--out",
                  out.path()};
  command.insert(command.end(), flags.begin(), flags.end());
  return run_program(command);
}

Race::Race(SpeedStudy& study, Device device)
    : study_(study),
      device_(std::move(device)),
      path_(study.scratch.write(device_.name + ".toml", device_.scene)),
      plot_{device_.title, {"seconds", true}, {"error", true}} {}

void Race::repeat(RaceRun& run, Scheme scheme) const {
  const Finished finished =
      run_scene_file(path_, {"--scheme", text_of(scheme), "--resolution", std::to_string(run.resolution)});
  run.seconds.push_back(finished.seconds);
  run.error = device_.error_of(nlohmann::json::parse(finished.output).at("monitors"));
}

RaceRuns Race::run_ours(const Resolutions& full, int tiny, Scheme scheme) const {
  const Resolutions chosen = study_.context.resolutions_or(study_.sized(full, {tiny}));
  RaceRuns runs;
  for (const int asked : std::set(chosen.begin(), chosen.end())) {
    const int resolution = (asked + device_.multiple - 1) / device_.multiple * device_.multiple;
    if (!runs.empty() && runs.back().resolution == resolution) continue;
    study_.context.announce(
        fmt::format("  {}, {} at resolution {}", device_.name, name_of(scheme), resolution));
    RaceRun& run = runs.emplace_back(RaceRun{resolution});
    while (study_.effort.wants_more(run.seconds)) repeat(run, scheme);
  }
  return runs;
}

RaceRuns Race::run_meep(const Resolutions& full, int tiny, const std::function<void()>& take_turn) const {
  if (!study_.meep) return {};
  const Resolutions chosen = study_.sized(full, {tiny});
  RaceRuns runs;
  for (const int resolution : chosen) {
    study_.context.announce(fmt::format("  {}, Meep at resolution {}", device_.name, resolution));
    const Finished finished =
        study_.meep->scene(path_, resolution, resolution == chosen.back() ? take_turn : nullptr);
    runs.push_back({resolution,
                    {finished.seconds},
                    device_.error_of(nlohmann::json::parse(finished.output).at("monitors"))});
  }
  return runs;
}

void Race::record(Scheme scheme, const RaceRuns& runs) {
  record({text_of(scheme), {}, io::LineStyle::marked, colour_of(scheme)}, runs);
}

void Race::record_meep(const RaceRuns& runs) {
  if (!runs.empty()) record({"Meep", {}, io::LineStyle::reference, meep_colour}, runs);
}

void Race::record(const io::Series& look, const RaceRuns& runs) {
  auto& points = plot_.series.emplace_back(look).points;
  for (const RaceRun& run : runs) {
    const Figure seconds = median_of(run.seconds);
    rows_of(study_,
            {"devices", {"device", "program", "resolution", "error", "seconds", "spread_percent", "runs"}})
        .push_back({device_.name, look.name, run.resolution, run.error, seconds.value, spread_cell(seconds),
                    run.seconds.size()});
    if (run.error) points.push_back({seconds.value, *run.error});
  }
  for (const int digits : {3, 5}) {
    const std::optional<Arrival> arrival = arrival_of(runs, std::pow(10.0, -digits));
    if (!arrival) continue;
    rows_of(study_, {"digits",
                     {"device", "program", "digits", "method", "resolution", "seconds", "order",
                      "seconds_at_order_2"}})
        .push_back({device_.name, look.name, digits, arrival->method, arrival->resolution,
                    arrival->seconds.value, arrival->order, arrival->seconds_at_order_2});
  }
}

void Race::plot() const { study_.plot(device_.name, plot_); }

std::optional<double> frequency_error(const nlohmann::json& monitor, double exact) {
  std::optional<double> least;
  for (const auto& mode : monitor.at("modes")) {
    const double error = std::abs(mode.at("frequency").get<double>() / exact - 1);
    least = std::min(least.value_or(error), error);
  }
  return least;
}

}  // namespace seamwave::bench
