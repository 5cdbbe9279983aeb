#include "simulation/convergence/study.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "geometry/plane.hpp"
#include "seamwave/errors.hpp"
#include "simulation/convergence/coarse_results.hpp"

namespace seamwave::simulation {

namespace {

constexpr auto variation_count = static_cast<std::int64_t>(all_variations.size());

/// When a plane wave passes the origin, after it has entered its box. 0 unless all the sources are plane
/// waves at one angle, since no one shift of time would then bring two grids into step.
double passing_time(const Problem& problem, const Forecast& forecast) {
  if (!forecast.total_field_box) return 0;
  const auto* first = std::get_if<PlaneWave>(problem.sources.data());
  const auto is_alike = [&](const Source& source) {
    const auto* wave = std::get_if<PlaneWave>(&source);
    return wave != nullptr && wave->angle == first->angle;
  };
  if (first == nullptr || !std::ranges::all_of(problem.sources, is_alike) || problem.initial_fields) return 0;
  const double angle = first->angle * std::numbers::pi / 180;
  const Point way{std::cos(angle), std::sin(angle)};
  const auto [low, high] = *forecast.total_field_box;
  const Material& medium = problem.domain.background;
  return -std::sqrt(medium.epsilon({}) * medium.mu({})) *
         geometry::dot(way, {way.x < 0 ? high.x : low.x, way.y < 0 ? high.y : low.y});
}

Box physical_region(const Domain& domain, const Forecast& forecast) {
  const Box whole{domain.center - 0.5 * domain.size, domain.center + 0.5 * domain.size};
  if (!forecast.total_field_box) return forecast.interior.value_or(whole);
  // No interpolation may reach over a side of the box.
  Box box = *forecast.total_field_box;
  for (const geometry::Coordinate axis : geometry::coordinates) {
    if (box.low.*axis - whole.low.*axis < 1 / domain.resolution) continue;
    box.low.*axis += 3 / domain.resolution;
    box.high.*axis -= 3 / domain.resolution;
  }
  return box;
}

/// Whether thicker layers move some mode by enough to put a tenth of its Q in doubt, and by more than its
/// fits might.
bool moves_a_mode(const GridRun& own, const GridRun& thicker) {
  for (const MonitorResult& monitor : thicker.results.monitors) {
    const auto* others = std::get_if<ResonanceResult>(&monitor.data);
    if (others == nullptr || others->modes.empty()) continue;
    for (const Mode& mode : std::get<ResonanceResult>(own.reading(monitor.name).result->data).modes) {
      const Mode other =
          std::ranges::min(others->modes, {}, [&](const Mode& each) { return distance(mode, each); });
      const double least = std::max(half_width(mode) / 20, 3 * (mode.error + other.error) * mode.frequency);
      if (other.q && distance(mode, other) > least && distance(mode, other) < 0.01 * mode.frequency)
        return true;
    }
  }
  return false;
}

/// A mode at the edge of a band must not be lost where a coarser grid moves it, which is by under 1% at five
/// points a wavelength.
void widen_bands(Scene& scene) {
  for (Monitor& monitor : scene.monitors) {
    if (auto* band = std::get_if<ResonanceMonitor>(&monitor.kind)) {
      band->low_frequency *= 0.99;
      band->high_frequency = std::min(1.01 * band->high_frequency, scene.problem.domain.resolution);
    }
  }
}

std::size_t spectral_values(const Monitor& monitor) {
  const auto count = [](const auto& kind) -> std::size_t {
    if constexpr (requires { kind.frequencies; }) return kind.frequencies.size();
    return 0;
  };
  return std::visit(count, monitor.kind);
}

void visit_text(const Archive& archive, std::string_view name, std::string& text) {
  std::vector<double> bytes;
  for (const char each : text) bytes.push_back(static_cast<unsigned char>(each));
  archive.list(name, bytes);
  archive.require(name, std::ranges::all_of(bytes, [](double byte) { return byte >= 0 && byte < 256; }));
  text.clear();
  for (const double byte : bytes) text += static_cast<char>(static_cast<unsigned char>(byte));
}

class StudyRunner {
 public:
  /// Every grid is checked before any is run.
  StudyRunner(const Scene& scene, const std::vector<double>& resolutions, const Control& control)
      : scene_(scene), control_(control), stored_(control.stored), revision_(revision_for(control)) {
    std::vector<Forecast> forecasts;
    for (const double resolution : resolutions) {
      study_.grids.push_back({scene});
      study_.grids.back().scene.problem.domain.resolution = resolution;
      forecasts.push_back(check(study_.grids.back().scene));
    }
    // Release 1 took the frames of every grid at the same times.
    for (std::size_t k = 0; k < forecasts.size() && revision_ != schemes::Revision::release_1; ++k)
      set_lead(study_.grids[k],
               passing_time(scene.problem, forecasts.back()) - passing_time(scene.problem, forecasts[k]));
    for (std::size_t k = 0; k + 1 < forecasts.size(); ++k) widen_bands(study_.grids[k].scene);
    const Forecast& base = forecasts[forecasts.size() - 3];
    study_.region = physical_region(study_.base().scene.problem.domain, base);
    study_.ringdowns.resize(scene.monitors.size());

    const auto add_work = [&](double seconds) { work_before_.push_back(work_before_.back() + seconds); };
    for (std::size_t k = 0; k + 1 < forecasts.size(); ++k) add_work(forecasts[k].seconds);
    for (const Variation variation : all_variations)
      add_work(seconds_for(variation, static_cast<double>(base.steps) * base.time_step));
    add_work(forecasts.back().seconds);
  }

  Study run() && {
    if (stored_ != nullptr) visit_finished(*stored_);
    const std::int64_t finest = std::ssize(study_.grids) - 1;
    // Release 1 made no variations. If it was stopped on the finest grid, they are made up before that goes
    // on, without a pause, so that its checkpoint stands meanwhile.
    is_catching_up_ = stored_ != nullptr && !stored_->has("variations_done") && grids_done_ == finest;
    for (; grids_done_ < finest; ++grids_done_) run_grid();
    for (; variations_done_ < variation_count; ++variations_done_) run_variation();
    is_catching_up_ = false;
    run_grid();
    return std::move(study_);
  }

 private:
  static void set_lead(GridRun& run, double lead) {
    run.lead = lead;
    for (Monitor& monitor : run.scene.monitors) {
      if (auto* field = std::get_if<FieldMonitor>(&monitor.kind)) {
        for (double& time : field->times) time = time_with_lead(time, lead);
      }
    }
  }

  [[nodiscard]] const GridRun& origin_of(Variation variation) const {
    return variation == Variation::thicker_finer ? study_.middle() : study_.base();
  }

  [[nodiscard]] std::optional<Scene> scene_for(Variation variation, double end) const {
    if (variation == Variation::thicker_finer && !overstates_reflection(study_.base().scene) &&
        !moves_a_mode(study_.base(), study_.with(Variation::thicker).run)) {
      return {};
    }
    return varied(origin_of(variation).scene, variation, end);
  }

  [[nodiscard]] double seconds_for(Variation variation, double end) const {
    try {
      // Whether the layers move a mode is not known yet, so room is left for the run that would follow.
      const bool has_modes = std::ranges::any_of(scene_.monitors, [](const Monitor& each) {
        return std::holds_alternative<ResonanceMonitor>(each.kind);
      });
      const std::optional<Scene> scene =
          has_modes ? varied(origin_of(variation).scene, variation, end) : scene_for(variation, end);
      return scene ? check(*scene).seconds : 0;
    } catch (const InputError&) {
      return 0;  // It is refused again, and noted, in its turn.
    }
  }

  /// Of the run that is next.
  Control next_control() {
    const auto pause = [this](double share, const VisitState& state) {
      if (is_catching_up_) return;
      const std::int64_t stage = grids_done_ + variations_done_;
      may_fail_ = false;
      control_.pause(std::lerp(work_before_[stage], work_before_[stage + 1], share) / work_before_.back(),
                     [&](const Archive& archive) {
                       visit_finished(archive);
                       state(archive);
                     });
      may_fail_ = true;
    };
    const Archive* stored = is_catching_up_ ? nullptr : std::exchange(stored_, nullptr);
    may_fail_ = stored == nullptr;
    return {.pause = pause, .stored = stored, .final_fields = false, .revision = revision_};
  }

  /// Records of different lengths would differ for another reason than their grids.
  [[nodiscard]] double end_time() const {
    return scene_.stop.decay ? study_.grids[0].results.time : scene_.stop.time.value_or(0);
  }

  void run_grid() {
    GridRun& run = study_.grids[grids_done_];
    if (grids_done_ > 0) run.scene.stop = {.time = end_time()};
    Control control = next_control();
    control.final_fields = control_.final_fields && &run == &study_.grids.back();
    run.results = controlled_run(run.scene, control);
  }

  void run_variation() {
    const Variation variation = all_variations[variations_done_];
    VariedRun& entry = study_.variations[variations_done_];
    may_fail_ = true;
    try {
      const std::optional<Scene> scene = scene_for(variation, end_time());
      if (!scene) return;
      Control control = next_control();
      if (variation == Variation::longer) control.watch = [&](const RunSoFar& run) { watch(*scene, run); };
      entry.run = {*scene, origin_of(variation).lead, controlled_run(*scene, control)};
    } catch (const Error& error) {
      if (!may_fail_) throw;
      entry.failure = error.what();
      if (variation == Variation::longer) study_.ringdowns.assign(scene_.monitors.size(), {});
    }
  }

  void watch(const Scene& longer, const RunSoFar& run) {
    std::optional<double> energy;
    for (std::size_t k = 0; k < longer.monitors.size(); ++k) {
      const std::string& name = longer.monitors[k].name;
      if (!has_spectra(longer.monitors[k])) continue;
      Ringdown& ringdown =
          study_
              .ringdowns[std::ranges::find(scene_.monitors, name, &Monitor::name) - scene_.monitors.begin()];
      // All are due together.
      if (!ringdown.is_due(run.solver.time(), end_time(), longer.stop.time.value_or(0))) return;
      if (!energy) energy = std::abs(run.solver.energy());
      const Reading first = study_.base().reading(name);
      const MonitorResult now = run.result_of(k);
      std::vector<double> changes;
      for (const Gap gap : gaps_between(first, {&now, first.grid, first.lead}, now, study_.region))
        changes.push_back(gap.value_or(0));
      ringdown.add(run.solver.time(), *energy, changes);
    }
  }

  void visit_finished(const Archive& archive) {
    archive.integer("grids_done", grids_done_);
    archive.require("grids_done", grids_done_ < std::ssize(study_.grids));
    for (std::int64_t k = 0; k < grids_done_; ++k)
      visit_coarse_results(archive.within("done", k), scene_, study_.grids[k].results);
    if (!archive.has("variations_done")) return;
    archive.integer("variations_done", variations_done_);
    const bool have_begun = grids_done_ + 1 == std::ssize(study_.grids);
    archive.require("variations_done", variations_done_ <= (have_begun ? variation_count : 0));
    for (std::int64_t k = 0; k < variations_done_; ++k)
      visit_variation(archive.within("variation", k), all_variations[k], study_.variations[k]);
    for (std::size_t k = 0; k < scene_.monitors.size(); ++k) {
      if (has_spectra(scene_.monitors[k]))
        study_.ringdowns[k].visit_state(archive.within("ringdown", k), spectral_values(scene_.monitors[k]));
    }
  }

  void visit_variation(const Archive& archive, Variation variation, VariedRun& entry) const {
    visit_text(archive, "failure", entry.failure);
    if (archive.is_restoring() && entry.failure.empty())
      entry.run = {scene_for(variation, end_time()).value_or(Scene{}), origin_of(variation).lead};
    if (!entry.run.scene.monitors.empty()) visit_coarse_results(archive, entry.run.scene, entry.run.results);
  }

  const Scene& scene_;
  const Control& control_;
  const Archive* stored_;  // until the run that it holds takes it
  schemes::Revision revision_;
  Study study_;
  std::vector<double> work_before_{0};  // each run, and then the end
  std::int64_t grids_done_ = 0;
  std::int64_t variations_done_ = 0;
  bool is_catching_up_ = false;
  bool may_fail_ = true;  // false where an exception is the caller's or a checkpoint's, and not the run's own
};

}  // namespace

Reading GridRun::reading(const std::string& monitor) const {
  const auto found = std::ranges::find(results.monitors, monitor, &MonitorResult::name);
  return {found == results.monitors.end() ? nullptr : &*found, &results.grid, lead};
}

Study run_study(const Scene& scene, const std::vector<double>& resolutions, const Control& control) {
  return StudyRunner(scene, resolutions, control).run();
}

}  // namespace seamwave::simulation
