#include "simulation/scene/validate.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "geometry/plane.hpp"
#include "seamwave/errors.hpp"
#include "simulation/forecast/cost.hpp"
#include "simulation/forecast/least_interface.hpp"
#include "simulation/scene/source_summary.hpp"
#include "solver/make_model.hpp"

namespace seamwave::simulation {

namespace {

constexpr std::size_t most_monitors = 1000;
constexpr std::size_t longest_list = 100000;

class MonitorCheck {
 public:
  MonitorCheck(const Problem& problem, const Monitor& monitor) : problem_(problem), monitor_(monitor) {}

  void operator()(const ProbeMonitor& probe) const { check_point("position", probe.position); }
  void operator()(const EnergyMonitor& /*energy*/) const {}

  void operator()(const FieldMonitor& field) const {
    if (field.frequencies.empty() && field.times.empty())
      refuse("has neither frequencies nor times: give some");
    if (!field.frequencies.empty()) check_frequencies(field.frequencies);
    check_length("times", field.times);
    for (const double time : field.times) {
      if (!(time >= 0) || !std::isfinite(time))
        refuse(fmt::format("has {} in times: give finite times from 0 on", time));
    }
  }

  void operator()(const FluxMonitor& flux) const {
    check_point("from", flux.from);
    check_point("to", flux.to);
    check_frequencies(flux.frequencies);
    const Point cells = problem_.domain.resolution * (flux.to - flux.from);
    if ((flux.is_box ? std::min(std::abs(cells.x), std::abs(cells.y)) : geometry::norm(cells)) > 1e-6) return;
    refuse(fmt::format("has from = ({}, {}) and to = ({}, {}), which make no {}: move them apart",
                       flux.from.x, flux.from.y, flux.to.x, flux.to.y, flux.is_box ? "box" : "segment"));
  }

  void operator()(const ScatteringMonitor& scattering) const {
    check_frequencies(scattering.frequencies);
    const auto* wave =
        problem_.sources.size() == 1 ? std::get_if<PlaneWave>(problem_.sources.data()) : nullptr;
    if (wave == nullptr) refuse("measures scattering: make the scene's one source a plane wave");
    if (wave->waveform.amplitude == 0) refuse("divides by the plane wave's amplitude, which is 0: raise it");
    if (!solver::is_absorbing(problem_.domain.boundary_x) ||
        !solver::is_absorbing(problem_.domain.boundary_y)) {
      refuse(
          "measures scattering into open space: make domain.boundary pml on both axes, or use flux monitors");
    }
  }

  void operator()(const ResonanceMonitor& resonances) const {
    check_point("position", resonances.position);
    if (!(resonances.low_frequency >= 0 && resonances.low_frequency < resonances.high_frequency)) {
      refuse(fmt::format("has band = [{}, {}]: give two frequencies from 0 up, the lower first",
                         resonances.low_frequency, resonances.high_frequency));
    }
    check_frequency("band", resonances.high_frequency);
  }

 private:
  [[noreturn]] void refuse(std::string_view why) const {
    throw InputError(fmt::format("{} {}", label_of(monitor_), why));
  }

  void check_point(std::string_view key, Point at) const {
    const Domain& domain = problem_.domain;
    const Box box{domain.center - 0.5 * domain.size, domain.center + 0.5 * domain.size};
    if (geometry::contains(geometry::grown(box, 1e-7 / domain.resolution), at)) return;
    refuse(fmt::format("has {} = ({}, {}), outside the domain: give a point from ({}, {}) to ({}, {})", key,
                       at.x, at.y, box.low.x, box.low.y, box.high.x, box.high.y));
  }

  void check_length(std::string_view key, const std::vector<double>& list) const {
    if (list.size() <= longest_list) return;
    refuse(fmt::format("has {} {}, and the limit is {}: give fewer", list.size(), key, longest_list));
  }

  void check_frequency(std::string_view key, double frequency) const {
    if (!(frequency > 0) || !std::isfinite(frequency)) {
      refuse(fmt::format("has {} in {}: give positive, finite frequencies", frequency, key));
    }
    if (frequency <= problem_.domain.resolution) return;
    refuse(
        fmt::format("has {} in {}, a wavelength of under one cell at resolution {}: give frequencies as "
                    "1 / wavelength, in the scene's unit of length",
                    frequency, key, problem_.domain.resolution));
  }

  void check_frequencies(const std::vector<double>& frequencies) const {
    if (frequencies.empty()) refuse("has no frequencies: give at least one");
    check_length("frequencies", frequencies);
    for (const double frequency : frequencies) check_frequency("frequencies", frequency);
  }

  const Problem& problem_;
  const Monitor& monitor_;
};

void check_stop(const Scene& scene) {
  const auto& [time, decay] = scene.stop;
  if (!time && !decay) throw InputError("the run would never stop: give run.time, run.decay or both");
  if (time && (!(*time > 0) || !std::isfinite(*time))) {
    throw InputError(fmt::format("run.time = {}: give a positive, finite time", *time));
  }
  if (decay && !(*decay > 0 && *decay < 1)) {
    throw InputError(fmt::format(
        "run.decay = {}: give a share of the peak energy between 0 and 1, such as 1e-10", *decay));
  }
  if (time) return;
  if (!SourceSummary(scene.problem).end()) {
    throw InputError(
        "the run would never stop, since run.decay waits for a source that never ends: give run.time, or "
        "give every source a bandwidth");
  }
  if (!has_absorbing_layers(scene.problem.domain)) {
    throw InputError(
        "the run would never stop, since run.decay waits for energy that cannot leave a closed domain: "
        "give run.time, or make a boundary pml");
  }
}

}  // namespace

std::string label_of(const Monitor& monitor) { return fmt::format("monitor \"{}\"", monitor.name); }

void validate(const Scene& scene) {
  const geometry::Frame frame = solver::frame_of(scene.problem.domain);
  if (scene.monitors.size() > most_monitors) {
    throw InputError(fmt::format("there are {} monitors, and the limit is {}: give fewer",
                                 scene.monitors.size(), most_monitors));
  }
  std::set<std::string_view> names;
  for (const Monitor& monitor : scene.monitors) {
    if (monitor.name.empty())
      throw InputError(fmt::format("monitors[{}].name is empty: give it one", names.size()));
    if (!names.insert(monitor.name).second) {
      throw InputError(fmt::format("two monitors have the name \"{}\": rename one", monitor.name));
    }
    std::visit(MonitorCheck(scene.problem, monitor), monitor.kind);
  }
  check_stop(scene);
  require_memory(scene, memory_for(scene, frame, least_interface_lengths(scene.problem, frame)));
}

}  // namespace seamwave::simulation
