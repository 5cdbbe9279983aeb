#include <fmt/core.h>

#include <cmath>

#include "schemes/cfm/limits.hpp"
#include "schemes/cfm/method.hpp"
#include "schemes/conservative/conservative_stepper.hpp"
#include "schemes/conservative/design/report.hpp"
#include "seamwave/errors.hpp"
#include "simulation/forecast/advice.hpp"
#include "simulation/forecast/cost.hpp"
#include "simulation/monitors/recorder.hpp"
#include "simulation/scene/scene_model.hpp"
#include "simulation/scene/validate.hpp"
#include "solver/make_model.hpp"
#include "solver/open_domain.hpp"

namespace seamwave {

namespace simulation {

namespace {

/// What a scheme would say of a model, before it lays out any array.
std::vector<schemes::conservative::RoughPlaces> rough_places_for(const schemes::Model& model,
                                                                 const Settings& settings) {
  if (settings.scheme == Scheme::conservative) {
    schemes::conservative::check_supported(model, settings);
    return schemes::conservative::foresee_rough_places(model);
  }
  if (!schemes::cfm::choose_method(settings, model.top_speed).staircase) schemes::cfm::check_geometry(model);
  return {};
}

/// With no time to stop at, ten crossings of the domain after the sources end is a fair guess.
std::int64_t steps_of(const Scene& scene, double time_step) {
  const SourceSummary sources(scene.problem);
  const double time = scene.stop.time.value_or(sources.end().value_or(0) + 10 * sources.crossing_time());
  if (time / time_step <= most_steps) return step_at(time, time_step);
  throw InputError(fmt::format(
      "a run to time {:.4g} needs at least {:.3g} steps, and the limit is {:.0e}: shorten run.time", time,
      time / time_step, most_steps));
}

}  // namespace

}  // namespace simulation

Forecast check(const Scene& scene) {
  simulation::validate(scene);
  // The time step is at most this, so too many steps are refused before the geometry is worked out.
  const double courant =
      scene.settings.courant.value_or(solver::default_courant(scene.problem, scene.settings.scheme));
  if (scene.stop.time && courant > 0) simulation::steps_of(scene, courant / scene.problem.domain.resolution);
  const schemes::Model model = simulation::model_of(scene);
  const geometry::Frame& frame = model.geometry.frame();

  Forecast forecast{
      .warnings = simulation::advice_on(scene, model),
      .cells = std::int64_t{frame.nx} * frame.ny,
      .steps = simulation::steps_of(scene, model.dt * frame.spacing),
      .time_step = model.dt * frame.spacing,
      .memory_bytes = simulation::memory_for(scene, frame, simulation::interface_lengths(model)),
      .total_field_box = solver::total_field_box(model)};
  simulation::require_memory(scene, forecast.memory_bytes);
  forecast.seconds = simulation::seconds_for(scene, model, static_cast<double>(forecast.steps));
  if (model.layers.exist()) forecast.interior = solver::interior_of(model);
  forecast.warnings.insert(forecast.warnings.end(), model.warnings.begin(), model.warnings.end());
  for (const auto& places : simulation::rough_places_for(model, scene.settings)) {
    forecast.warnings.push_back(places.warning);
    for (const Point& point : places.points) forecast.marks.push_back({frame.to_user(point), places.kind});
  }
  return forecast;
}

}  // namespace seamwave
