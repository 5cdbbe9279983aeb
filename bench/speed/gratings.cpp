// The error in two gratings' transmittance against time, on one core.
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "speed/study.hpp"
#include "verify/corners/grating_cases.hpp"
#include "verify/order.hpp"

namespace seamwave::bench {

namespace {

using verify::GratingCase;
using Resolutions = std::vector<int>;

/// The error, as a share of the incident flux, to which the programs race.
constexpr double goal = 1e-3;

struct Course {
  GratingCase (*make)(Polarization, double);
  int multiple = 1;  ///< of the resolutions at which the period holds whole cells
  int judged_resolution = 0;
  double judged_error = 0;
  Resolutions ours;
  Resolutions meep;
};

struct GratingRun {
  int resolution = 0;
  Figure seconds;
  double error = 0;
};

/// From the coarsest grid to the finest.
using GratingRuns = std::vector<GratingRun>;

/// The scene as a file, which both programs read.
std::string scene_file(const GratingCase& grating) {
  const Domain& domain = grating.scene.problem.domain;
  const auto pair = [](Point point) { return fmt::format("[{}, {}]", point.x, point.y); };
  std::string text = fmt::format(
      "format = 1\nrun = {{time = {}}}\n[domain]\nsize = {}\nresolution = {}\npolarization = \"{}\"\n"
      "boundary = [\"pml\", \"periodic\"]\npml = {}\n",
      grating.scene.stop.time.value_or(0), pair(domain.size), domain.resolution,
      domain.polarization == Polarization::ez ? "Ez" : "Hz", domain.pml);
  for (const Shape& shape : grating.scene.problem.shapes) {
    const std::vector<Point> corners = shape.outline.vertices(1);
    const auto [left, right] = std::ranges::minmax(corners, {}, &Point::x);
    const auto [bottom, top] = std::ranges::minmax(corners, {}, &Point::y);
    text += fmt::format("[[shape]]\nkind = \"rectangle\"\ncenter = {}\nsize = {}\nepsilon = {}\n",
                        pair(0.5 * Point{left.x + right.x, bottom.y + top.y}),
                        pair({right.x - left.x, top.y - bottom.y}), shape.material.epsilon({}));
  }
  const Source& source = grating.scene.problem.sources[0];
  const auto* sheet = std::get_if<LineSource>(&source);
  const Waveform pulse = std::visit([](const auto& any) { return any.waveform; }, source);
  text += fmt::format("[[source]]\nfrequency = {}\nbandwidth = {}\n", pulse.frequency,
                      pulse.bandwidth.value_or(0));
  text += sheet != nullptr
              ? fmt::format("kind = \"line\"\nfrom = {}\nto = {}\n", pair(sheet->from), pair(sheet->to))
              : "kind = \"plane\"\n";
  const auto& flux = std::get<FluxMonitor>(grating.scene.monitors[0].kind);
  return text + fmt::format("[[monitor]]\nkind = \"flux\"\nfrom = {}\nto = {}\nfrequencies = [{}]\n",
                            pair(flux.from), pair(flux.to), fmt::join(flux.frequencies, ", "));
}

/// When a program's error falls to the goal for good.
struct Arrival {
  std::string method;
  double resolution = 0;
  Figure seconds;
  std::optional<double> order;  ///< of an extrapolation
  std::optional<double>
      seconds_at_order_2;  ///< were the error to fall at least that fast beyond the finest grid
};

/// A run counts only if all finer ones do, since an error may pass through zero by luck.
std::optional<Arrival> arrival_of(const GratingRuns& runs) {
  if (runs.empty()) return {};
  const auto miss =
      std::find_if(runs.rbegin(), runs.rend(), [](const GratingRun& run) { return run.error > goal; });
  if (miss == runs.rend()) return Arrival{"its coarsest run", 1.0 * runs[0].resolution, runs[0].seconds};
  if (miss != runs.rbegin()) {
    const GratingRun& hit = *std::prev(miss);
    const double share = std::log(miss->error / goal) / std::log(miss->error / hit.error);
    const auto between = [&](double from, double to) { return from * std::pow(to / from, share); };
    return Arrival{"interpolated",
                   between(miss->resolution, hit.resolution),
                   {between(miss->seconds.value, hit.seconds.value), hit.seconds.spread}};
  }
  if (runs.size() < 3) return {};
  // The errors jump about, so the line starts from the best of the two finest runs, and falls at least at the
  // first order. The time grows as the cube of the resolution.
  std::vector<verify::GridError> errors;
  for (const GratingRun& run : runs) errors.push_back({1.0 * run.resolution, run.error});
  const double order = std::max(1.0, verify::fitted_order(errors).value_or(1));
  const auto resolution_at = [&](double slope) {
    const auto from = [&](const GratingRun& run) {
      return run.resolution * std::pow(run.error / goal, 1 / slope);
    };
    return std::max(1.0 * miss->resolution, std::min(from(miss[0]), from(miss[1])));
  };
  const auto seconds_at = [&](double slope) {
    return std::pow(resolution_at(slope) / miss->resolution, 3) * miss->seconds;
  };
  return Arrival{"extrapolated", resolution_at(order), seconds_at(order), order,
                 seconds_at(std::max(order, 2.0)).value};
}

class GratingRace {
 public:
  GratingRace(SpeedStudy& study, const Course& course, Polarization polarization)
      : study_(study),
        course_(course),
        grating_(course.make(polarization, course.judged_resolution)),
        polarization_(polarization == Polarization::ez ? "Ez" : "Hz"),
        exact_(grating_.exact_transmittances()) {
    if (study.quick) grating_.scene.stop.time = 60;
    path_ = study.scratch.write("grating.toml", scene_file(grating_));
  }

  /// Our error at the judged resolution, alone.
  void check(Table& table) {
    const GratingRuns ours{run_ours(course_.judged_resolution)};
    record("conservative", ours, io::LineStyle::marked, colour_of(Scheme::conservative), table);
    judge_error(ours);
  }

  void race(Table& table, Table& arrivals) {
    GratingRuns ours;
    for (const int resolution : chosen(course_.ours)) ours.push_back(run_ours(resolution));
    record("conservative", ours, io::LineStyle::marked, colour_of(Scheme::conservative), table);
    GratingRuns meep;
    if (study_.meep) {
      for (const int resolution : chosen(course_.meep)) meep.push_back(run_meep(*study_.meep, resolution));
      record("Meep", meep, io::LineStyle::reference, meep_colour, table);
    }
    const std::optional<Arrival> our_arrival = arrive("conservative", ours, arrivals);
    const std::optional<Arrival> meep_arrival = arrive("Meep", meep, arrivals);
    study_.plot(grating_.name, plot_);

    judge_error(ours);
    const auto method = [](const std::optional<Arrival>& arrival) {
      return arrival ? " (" + arrival->method + ")" : "";
    };
    study_.judge({7,
                  fmt::format("{}: Meep's time{} over conservative's{} for an error of {}", label(),
                              method(meep_arrival), method(our_arrival), goal),
                  Bound::at_least, 100},
                 meep_arrival && our_arrival ? std::optional(meep_arrival->seconds / our_arrival->seconds)
                                             : std::nullopt);
  }

 private:
  [[nodiscard]] std::string label() const { return grating_.name + ", " + polarization_; }

  [[nodiscard]] std::set<int> chosen(const Resolutions& full) const {
    std::set<int> whole;
    for (const int resolution : study_.context.resolutions_or(study_.sized(full, {20}))) {
      whole.insert((resolution + course_.multiple - 1) / course_.multiple * course_.multiple);
    }
    return whole;
  }

  void announce(std::string_view program, int resolution) const {
    study_.context.announce(fmt::format("  {}, {} at resolution {}", label(), program, resolution));
  }

  [[nodiscard]] GratingRun run_ours(int resolution) const {
    announce("conservative", resolution);
    Samples seconds;
    FluxResult passed;
    while (study_.effort.wants_more(seconds)) {
      const ScratchFolder out;
      const Finished finished = run_program({own_program().replace_filename("seamwave"), "run", path_,
                                             "--resolution", std::to_string(resolution), "--threads", "1",
                                             "--json", "--quiet", "--out", out.path()});
      seconds.push_back(finished.seconds);
      nlohmann::json::parse(finished.output).at("monitors").at("flux").at("flux").get_to(passed.flux);
    }
    return {resolution, median_of(seconds),
            verify::largest_difference(exact_, grating_.transmittances({.monitors = {{"flux", passed}}}))};
  }

  [[nodiscard]] GratingRun run_meep(const Meep& meep, int resolution) const {
    announce("Meep", resolution);
    const auto output = nlohmann::json::parse(meep.grating(path_, resolution).output);
    return {resolution, Figure{output.at("seconds").get<double>()},
            verify::largest_difference(exact_, output.at("transmittance").get<std::vector<double>>())};
  }

  void record(const std::string& program, const GratingRuns& runs, io::LineStyle style, unsigned colour,
              Table& table) {
    auto& points = plot_.series.emplace_back(io::Series{program, {}, style, colour}).points;
    for (const GratingRun& run : runs) {
      table.rows.push_back({grating_.name, polarization_, program, run.resolution, run.error,
                            run.seconds.value, spread_cell(run.seconds)});
      points.push_back({run.seconds.value, run.error});
    }
  }

  std::optional<Arrival> arrive(const std::string& program, const GratingRuns& runs, Table& arrivals) {
    std::optional<Arrival> arrival = arrival_of(runs);
    if (!arrival) return {};
    arrivals.rows.push_back({grating_.name, program, arrival->method, arrival->resolution,
                             arrival->seconds.value, arrival->order, arrival->seconds_at_order_2});
    if (arrival->order) {
      plot_.series.push_back(
          {program + ", extrapolated",
           {{runs.back().seconds.value, runs.back().error}, {arrival->seconds.value, goal}},
           io::LineStyle::guide});
    }
    return arrival;
  }

  void judge_error(const GratingRuns& ours) {
    const auto run = std::ranges::find(ours, course_.judged_resolution, &GratingRun::resolution);
    study_.judge({7, fmt::format("{}: error at resolution {}", label(), course_.judged_resolution),
                  Bound::at_most, course_.judged_error},
                 run != ours.end() ? std::optional(Figure{run->error}) : std::nullopt);
  }

  SpeedStudy& study_;
  const Course& course_;
  GratingCase grating_;
  std::string polarization_;
  std::vector<double> exact_;
  std::string path_;
  io::LinePlot plot_{"The transmittance of the " + label(), {"seconds", true}, {"largest error", true}};
};

}  // namespace

void measure_gratings(SpeedStudy& study) {
  Table table{"gratings",
              {"grating", "polarization", "program", "resolution", "error", "seconds", "spread_percent"}};
  Table arrivals{"gratings_to_1e-3",
                 {"grating", "program", "method", "resolution", "seconds", "order", "seconds_at_order_2"}};
  for (const Course& course : {Course{verify::grating_bars,
                                      5,
                                      50,
                                      5e-4,
                                      {15, 20, 25, 30, 35, 40, 50, 70},
                                      {20, 30, 40, 50, 70, 100, 120}},
                               Course{verify::ridges_on_glass,
                                      10,
                                      60,
                                      1e-4,
                                      {10, 20, 30, 40, 50, 60},
                                      {20, 30, 40, 50, 60, 80, 100}}}) {
    // The race is in Hz, where the electric field is unbounded at a corner.
    GratingRace(study, course, Polarization::hz).race(table, arrivals);
    if (!study.quick) GratingRace(study, course, Polarization::ez).check(table);
  }
  study.tables.push_back(table);
  if (!arrivals.rows.empty()) study.tables.push_back(arrivals);
}

}  // namespace seamwave::bench
