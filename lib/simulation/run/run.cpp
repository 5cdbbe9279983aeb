#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "seamwave/errors.hpp"
#include "simulation/monitors/frame_sum.hpp"
#include "simulation/run/stopper.hpp"
#include "simulation/run/stopwatch.hpp"
#include "simulation/scene/validate.hpp"

namespace seamwave {

namespace simulation {

namespace {

static_assert(Stopper::notice >= FrameSum::levels, "the final fields are read over the last steps");

/// A batch system allows some 30 seconds between its warning and its kill, so a large grid pauses more often.
std::int64_t longest_stride(std::int64_t cells) { return cells > 10'000'000 ? 16 : steps_between_checks; }

bool is_finite(const Recorder::Data& data) {
  const auto all_finite = [](const auto& values) {
    return std::ranges::all_of(values, [](const auto& value) { return std::isfinite(std::abs(value)); });
  };
  if (const auto* probe = std::get_if<ProbeResult>(&data))
    return all_finite(probe->values) && all_finite(probe->imag);
  if (const auto* energy = std::get_if<EnergyResult>(&data)) return all_finite(energy->energy);
  if (const auto* flux = std::get_if<FluxResult>(&data)) return all_finite(flux->flux);
  if (const auto* scattering = std::get_if<ScatteringResult>(&data)) {
    return all_finite(scattering->width) && std::ranges::all_of(scattering->pattern, all_finite);
  }
  const auto* field = std::get_if<FieldResult>(&data);
  const auto has_finite_parts = [&](const auto& each) {
    return all_finite(each.x) && all_finite(each.y) && all_finite(each.z);
  };
  return field == nullptr || (std::ranges::all_of(field->frames, has_finite_parts) &&
                              std::ranges::all_of(field->spectra, has_finite_parts));
}

/// The solver's warnings about places in the geometry are the forecast's over again, but for which points
/// they name.
void add_new(const std::vector<std::string>& more, std::vector<std::string>& warnings) {
  const auto topic_of = [](std::string_view warning) { return warning.substr(0, warning.find(" near (")); };
  for (const std::string& warning : more) {
    if (std::ranges::find(warnings, topic_of(warning), topic_of) == warnings.end())
      warnings.push_back(warning);
  }
}

class Run {
 public:
  Run(const Scene& scene, const Control& control)
      : scene_(scene),
        control_(control),
        solver_(SolverAccess::make(scene.problem, scene.settings, revision_for(control))),
        host_(scene, solver_),
        stopper_(host_) {
    for (const Monitor& monitor : scene.monitors) {
      recorders_.push_back(
          std::visit([&](const auto& kind) { return make_recorder(host_, kind); }, monitor.kind));
    }
    if (control.final_fields) {
      // The first reading finds its weights. That is set-up, and if memory is short no steps are lost.
      std::ignore = reader_.emplace(host_).read(grid::number_of(Component::z), Part::real);
    }
    if (control.stored != nullptr) visit_state(*control.stored);
  }

  void step_to_end() {
    watch_ = {};
    if (control_.stored == nullptr) observe(0);
    for (pause(); solver_.steps_taken() < stopper_.last_step(); pause()) {
      const std::int64_t from = solver_.steps_taken();
      const std::int64_t to = next_step(from + 1);
      if (to % steps_between_checks == 0 || to == stopper_.last_step()) {
        solver_.step(to - from);
      } else {
        host_.state.stepper->advance(static_cast<int>(to - from));
      }
      observe(to);
    }
  }

  void finish(Results& results) {
    results.cells = solver_.cells();
    results.steps = solver_.steps_taken();
    results.time_step = solver_.time_step();
    results.time = solver_.time();
    results.step_seconds = step_seconds_;
    results.certificate = solver_.certificate();
    add_new(solver_.warnings(), results.warnings);
    stopper_.add_warnings(results.warnings);
    if (const auto growth = host_.state.growth.warning()) results.warnings.push_back(*growth);
    if (host_.state.model.lattice.is_bloch() && !host_.is_complex) {
      results.warnings.emplace_back(
          "this run continues a checkpoint of Seamwave 0.1, which recorded only the real part of the fields "
          "under a Bloch phase, so its fluxes, field spectra and amplitudes are wrong: for those, repeat it "
          "from time 0");
    }
    bool needs_grid = control_.final_fields;
    for (std::size_t k = 0; k < recorders_.size(); ++k) {
      const Monitor& monitor = scene_.monitors[k];
      std::vector<std::string> warnings;
      results.monitors.push_back({monitor.name, std::exchange(recorders_[k], nullptr)->finish(warnings)});
      for (const std::string& warning : warnings)
        results.warnings.push_back(label_of(monitor) + " " + warning);
      require_finite(results.monitors.back().data, label_of(monitor));
      needs_grid = needs_grid || std::holds_alternative<FieldMonitor>(monitor.kind);
    }
    if (needs_grid) results.grid = field_grid(host_);
    if (!final_fields_) return;
    Recorder::Data last{FieldResult{}};
    auto& frames = std::get<FieldResult>(last).frames;
    frames.push_back(final_fields_->finish());
    require_finite(last, "the final fields");
    results.final_fields = std::move(frames[0]);
  }

 private:
  static void require_finite(const Recorder::Data& data, std::string_view what) {
    if (is_finite(data)) return;
    throw RunError(fmt::format("{} overflowed: scale down the sources and the initial fields", what));
  }

  [[nodiscard]] std::int64_t next_step(std::int64_t from) const {
    std::int64_t next = std::min({next_multiple(from, longest_stride(solver_.cells())),
                                  stopper_.next_step(from), stopper_.last_step()});
    for (const auto& recorder : recorders_) next = std::min(next, recorder->next_step(from));
    return final_fields_ ? std::min(next, final_fields_->next_step(from)) : next;
  }

  void observe(std::int64_t step) {
    for (const auto& recorder : recorders_) {
      if (recorder->next_step(step) == step) recorder->record(step);
    }
    if (stopper_.next_step(step) == step) stopper_.record(step);
    // No stride is longer than the checks allow, so this comes before the first step that the final fields
    // need.
    const std::int64_t last = stopper_.last_step();
    if (!reader_ || last - step > steps_between_checks + Stopper::notice) return;
    if (!final_fields_ || last - step >= Stopper::notice) aim_final_fields();
    if (final_fields_) final_fields_->record(step);
  }

  void aim_final_fields() {
    const std::int64_t last = stopper_.last_step();
    if (reader_) final_fields_.emplace(host_, *reader_, host_.time_of(last), last);
  }

  /// Between two strides, once the step has been observed. The time spent there is not the steps'.
  void pause() {
    step_seconds_ += watch_.seconds();
    share_done_ = std::clamp(stopper_.share_done(solver_.steps_taken()), share_done_, 1.0);
    const auto result_of = [this](std::size_t monitor) {
      std::vector<std::string> ignored;
      return MonitorResult{scene_.monitors[monitor].name, recorders_[monitor]->finish(ignored)};
    };
    if (control_.watch) control_.watch({solver_, result_of});
    control_.pause(share_done_, [this](const Archive& archive) { visit_state(archive); });
    watch_ = {};
  }

  void visit_state(const Archive& archive) {
    auto revision = static_cast<std::int64_t>(host_.state.model.revision);
    if (!archive.is_restoring()) archive.integer("revision", revision);
    double time_step = solver_.time_step();
    archive.number("time_step", time_step);
    archive.require("time_step", std::abs(time_step / solver_.time_step() - 1) < 1e-10);
    archive.number("step_seconds", step_seconds_);
    host_.state.stepper->visit_state(archive.within("scheme"));
    stopper_.visit_state(archive.within("stop"));
    SolverAccess::state(solver_).growth.visit_state(archive.within("growth"));
    for (std::size_t k = 0; k < recorders_.size(); ++k)
      recorders_[k]->visit_state(archive.within("monitor", k));
    bool is_near_end = final_fields_.has_value();
    archive.flag("near_end", is_near_end);
    if (is_near_end && archive.is_restoring()) aim_final_fields();
    if (final_fields_) final_fields_->visit_state(archive.within("final"));
  }

  const Scene& scene_;
  const Control& control_;
  Solver solver_;
  Host host_;
  Stopper stopper_;
  std::vector<std::unique_ptr<Recorder>> recorders_;
  std::optional<GridReader> reader_;
  std::optional<FrameSum> final_fields_;
  double share_done_ = 0;
  Stopwatch watch_;
  double step_seconds_ = 0;  // in this process and those before it
};

}  // namespace

schemes::Revision revision_for(const Control& control) {
  if (control.stored == nullptr) return control.revision;
  if (!control.stored->has("revision")) return schemes::Revision::release_1;
  std::int64_t revision = 0;
  control.stored->integer("revision", revision, 1);
  control.stored->require("revision", revision <= static_cast<std::int64_t>(schemes::Revision::current));
  return static_cast<schemes::Revision>(revision);
}

Control control_for(const RunOptions& options) {
  const auto pause = [&options](double share, const VisitState& /*state*/) {
    if (options.progress) options.progress(share);
  };
  return {.pause = pause, .final_fields = options.final_fields};
}

Results controlled_run(const Scene& scene, const Control& control) {
  const Stopwatch watch;
  Results results{.scheme = scene.settings.scheme,
                  .resolution = scene.problem.domain.resolution,
                  .warnings = check(scene).warnings};
  Run run(scene, control);
  results.setup_seconds = watch.seconds();
  run.step_to_end();
  run.finish(results);
  return results;
}

}  // namespace simulation

Results run(const Scene& scene, const RunOptions& options) {
  return simulation::controlled_run(scene, simulation::control_for(options));
}

}  // namespace seamwave
