#include "solver/growth_watch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "schemes/open/waveform.hpp"
#include "solver/highest_index.hpp"

namespace seamwave::solver {

namespace {

/// An energy costs about ten steps, so a look in this many adds a few per cent.
constexpr std::int64_t shortest_stride = 256;
constexpr std::int64_t looks_per_period = 4;
/// Of the peak. Below it the energy is that of rounding, and of the cut-off ends of a pulse.
constexpr double negligible = 1e-12;

/// The rises that bring a warning and a stop. cfm-yee and cfm4 hold E and H half a step apart, so their
/// energy swings by a fifth either way at eight points a wavelength. The energy beside a continuous source
/// swings by far more.
struct Limits {
  double warning;
  double stop;
};
constexpr Limits limits_for(bool is_conservative, bool is_continuous) {
  if (is_continuous) return {30, 300};
  return is_conservative ? Limits{1.1, 2} : Limits{1.6, 3};
}

std::int64_t whole_steps(double steps) { return static_cast<std::int64_t>(std::min(steps, 1e15)) + 1; }

}  // namespace

GrowthWatch::GrowthWatch(const schemes::Model& model, Scheme scheme, const schemes::Stepper& stepper)
    : model_(model),
      stepper_(stepper),
      is_conservative_(scheme == Scheme::conservative),
      is_idle_((is_conservative_ && !model.layers.x.is_pml() && !model.layers.y.is_pml()) ||
               !model.boundary_values.empty() || !model.volume_source.empty() || !model.jumps.empty()) {
  if (is_idle_) return;
  crossing_ = whole_steps(std::hypot(model.lattice.x().cells, model.lattice.y().cells) *
                          highest_index(model) / model.dt);
  const auto wait_for = [&](const Waveform& waveform, std::int64_t passage) {
    quiet_step_ = std::max(quiet_step_, whole_steps(schemes::settling_time(waveform) / model.dt) + passage);
    is_continuous_ = is_continuous_ || !schemes::end_of(waveform);
  };
  for (const schemes::Current& current : model.excitation.currents) wait_for(current.waveform, 0);
  for (const schemes::IncidentWave& wave : model.excitation.waves) wait_for(wave.waveform, crossing_);
}

std::int64_t GrowthWatch::period_at(std::int64_t step) const {
  return std::max({2 * crossing_, looks_per_period * shortest_stride, step / 8});
}

bool GrowthWatch::finds_growth() {
  const std::int64_t step = stepper_.steps_taken();
  if (is_idle_ || step < next_look_) return false;
  const double energy = stepper_.energy();
  if (step < quiet_step_) {
    if (!is_continuous_) peak_ = std::max(peak_, energy);
    next_look_ = step + quiet_step_ / looks_per_period;
    return false;
  }
  next_look_ = step + period_at(step) / looks_per_period;
  if (period_end_ == 0) period_end_ = step + period_at(step);
  const double scaled = is_continuous_ ? energy / std::pow(static_cast<double>(step), 3) : energy;
  peak_ = std::max(peak_, scaled);
  greatest_ = std::max({greatest_, scaled, negligible * peak_});
  // One period above the last may be an echo that the looks had missed, unless it is by a vast factor.
  constexpr double vast = 1e6;
  if (greatest_ > last_ && rise() > (rises_ > 0 ? limits_for(is_conservative_, is_continuous_).stop : vast) &&
      (rises_ > 0 || scaled == peak_)) {
    return true;
  }
  if (step < period_end_) return false;
  rises_ = greatest_ > last_ ? rises_ + 1 : 0;
  if (rises_ == 0) std::tie(base_, base_end_) = std::pair(greatest_, step);
  last_ = std::exchange(greatest_, 0);
  period_end_ = step + period_at(step);
  return false;
}

std::optional<std::string> GrowthWatch::warning() const {
  if (rises_ < 2 || rise() < limits_for(is_conservative_, is_continuous_).warning) return {};
  return fmt::format("the energy has risen {:.3g}-fold since time {:.6g}, which no source explains: {}",
                     rise(), static_cast<double>(base_end_) * model_.dt * model_.geometry.frame().spacing,
                     cause());
}

/// A PML can give a wave no more power than would cross its face, were the wave a travelling one.
bool GrowthWatch::is_fed_by_layers() const {
  const schemes::AbsorbingLayers& layers = model_.layers;
  if (!layers.x.is_pml() && !layers.y.is_pml()) return false;
  if (is_conservative_ || model_.geometry.interfaces().empty()) return true;
  if (layers.x.exist() && layers.y.exist()) return false;
  const Snapshot z = stepper_.snapshot(Component::z);
  const schemes::LayerPair& pml = layers.x.exist() ? layers.x : layers.y;
  double on_faces = 0;
  double in_all = 0;
  for (std::size_t k = 0; k < z.values.size(); ++k) {
    const auto place = static_cast<double>(layers.x.exist() ? k % z.nx : k / z.nx);
    in_all += z.values[k] * z.values[k];
    if (pml.clearance(place + 0.5) == pml.stretched + 0.5) on_faces += z.values[k] * z.values[k];
  }
  const double time = static_cast<double>(stepper_.steps_taken() - base_end_) * model_.dt;
  return std::log(rise()) / time < model_.top_speed * on_faces / in_all;
}

std::string GrowthWatch::cause() const {
  if (!is_fed_by_layers()) {
    return "the patches of cfm-yee and cfm4 gain energy at an interface, the faster at a high contrast or a "
           "fine "
           "detail, so raise the resolution, or use the conservative scheme";
  }
  const schemes::AbsorbingLayers& layers = model_.layers;
  const std::string cause = "the evanescent tail of a trapped wave reaches the PML, which gives it energy. ";
  const char* const remedy =
      "domain.size to move the layers away, or make that boundary \"absorber\", which cannot gain";
  if (layers.x.exist() && layers.y.exist()) return cause + "Enlarge " + remedy;
  const double across = layers.x.exist() ? layers.y.cells : layers.x.cells;
  if (std::max(layers.x.thickness, layers.y.thickness) >= across) return cause + "Enlarge " + remedy;
  return fmt::format("{}Make domain.pml {:.6g} or more, the length of the other axis, or enlarge {}", cause,
                     across * model_.geometry.frame().spacing, remedy);
}

void GrowthWatch::visit_state(const schemes::Archive& archive) {
  if (!archive.has("next_look")) return;
  archive.integer("next_look", next_look_);
  archive.integer("period_end", period_end_);
  archive.number("peak", peak_);
  archive.number("greatest", greatest_);
  archive.number("last", last_);
  archive.number("base", base_);
  archive.integer("base_end", base_end_);
  archive.integer("rises", rises_);
}

}  // namespace seamwave::solver
