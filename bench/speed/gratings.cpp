// The races of two gratings, in their transmittance as a share of the incident flux.
#include <fmt/format.h>

#include <algorithm>

#include "speed/race.hpp"
#include "verify/corners/grating_cases.hpp"

namespace seamwave::bench {

namespace {

using verify::GratingCase;

struct Course {
  GratingCase (*make)(Polarization, double);
  int multiple = 1;  ///< of the resolutions at which the period holds whole cells
  int judged_resolution = 0;
  double judged_error = 0;
  Resolutions ours;
  Resolutions meep;
};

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

Device device_of(const SpeedStudy& study, const Course& course, Polarization polarization) {
  GratingCase grating = course.make(polarization, course.judged_resolution);
  if (study.quick) grating.scene.stop.time = 60;
  const auto error_of = [grating, exact = grating.exact_transmittances()](const nlohmann::json& monitors) {
    const nlohmann::json& monitor = monitors.at("flux");
    if (monitor.contains("transmittance"))
      return verify::largest_difference(exact, monitor.at("transmittance").get<std::vector<double>>());
    FluxResult passed;
    monitor.at("flux").get_to(passed.flux);
    return verify::largest_difference(exact, grating.transmittances({.monitors = {{"flux", passed}}}));
  };
  const std::string name = polarization == Polarization::ez ? "Ez" : "Hz";
  return {grating.name + "-" + name, fmt::format("The transmittance of the {}, {}", grating.name, name),
          scene_file(grating), error_of, course.multiple};
}

void judge_error(SpeedStudy& study, const Course& course, const Device& device, const RaceRuns& ours) {
  const auto run = std::ranges::find(ours, course.judged_resolution, &RaceRun::resolution);
  study.judge({7, fmt::format("{}: error at resolution {}", device.name, course.judged_resolution),
               Bound::at_most, course.judged_error},
              run != ours.end() ? std::optional(Figure{run->error.value()}) : std::nullopt);
}

/// The race is in Hz, where the electric field is unbounded at a corner.
void race_on(SpeedStudy& study, const Course& course) {
  const Device device = device_of(study, course, Polarization::hz);
  Race race(study, device);
  const RaceRuns ours = race.run_ours(course.ours, 20);
  const RaceRuns meep = race.run_meep(course.meep, 20);
  race.record(Scheme::conservative, ours);
  race.record_meep(meep);
  race.plot();
  judge_error(study, course, device, ours);

  const std::optional<Arrival> our_arrival = arrival_of(ours, 1e-3);
  const std::optional<Arrival> meep_arrival = arrival_of(meep, 1e-3);
  study.judge({7, device.name + ": Meep's time to three digits over conservative's", Bound::at_least, 100},
              meep_arrival && our_arrival ? std::optional(meep_arrival->seconds / our_arrival->seconds)
                                          : std::nullopt);
}

void check_ez(SpeedStudy& study, const Course& course) {
  const Device device = device_of(study, course, Polarization::ez);
  Race race(study, device);
  const RaceRuns ours = race.run_ours({course.judged_resolution}, 20);
  race.record(Scheme::conservative, ours);
  judge_error(study, course, device, ours);
}

}  // namespace

void measure_gratings(SpeedStudy& study) {
  const Course bars{verify::grating_bars,          5, 50, 5e-4, {15, 20, 25, 30, 35, 40, 50, 70},
                    {20, 30, 40, 50, 70, 100, 120}};
  const Course ridges{verify::ridges_on_glass,      10, 60, 1e-4, {10, 20, 30, 40, 50, 60},
                      {20, 30, 40, 50, 60, 80, 100}};
  for (const Course& course : {bars, ridges}) {
    race_on(study, course);
    if (!study.quick) check_ez(study, course);
  }
}

}  // namespace seamwave::bench
