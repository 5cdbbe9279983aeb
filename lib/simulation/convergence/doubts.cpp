#include "simulation/convergence/doubts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "simulation/scene/source_summary.hpp"
#include "simulation/scene/validate.hpp"

namespace seamwave::simulation {

namespace {

/// Bars under these shares of a monitor's largest value, of a frequency and of a Q are worth no remedy. The
/// first is above what the best layers reflect.
constexpr double small_value_error = 1e-5;
constexpr double small_frequency_error = 1e-6;
constexpr double small_q_error = 1e-3;

constexpr std::array other_causes{ErrorCause::layers, ErrorCause::margin, ErrorCause::duration};

/// Whether the grid's error matters, and yet does not fall in an orderly way.
bool is_unclean(const Estimate& estimate, double scale) {
  return estimate.cause == ErrorCause::grid &&
         (!estimate.error || (estimate.order.value_or(0) < 1 && *estimate.error > 1e-7 * scale));
}

bool is_due_to(ErrorCause cause, const Estimate& estimate, double least) {
  return estimate.cause == cause && estimate.error.value_or(HUGE_VAL) > least;
}

class Doubter {
 public:
  explicit Doubter(const Study& study) : study_(study), scene_(study.grids[0].scene) {}

  std::vector<std::string> warnings(const std::vector<MonitorEstimates>& monitors) && {
    on_failure(Variation::wider, "with a wider margin", "the nearness of the absorbing layers");
    on_failure(Variation::thicker, "with thicker layers", "the reflection of the absorbing layers");
    if (study_.with(Variation::thicker).failure.empty())
      on_failure(Variation::thicker_finer, "with thicker layers on the second grid",
                 "a check of the absorbing layers");
    on_failure(Variation::longer, "for longer", "the end of the run");
    for (std::size_t k = 0; k < monitors.size(); ++k) {
      const Monitor& monitor = scene_.monitors[k];
      label_ = label_of(monitor);
      if (has_spectra(monitor) && !spectra_settle(scene_.problem, monitor)) {
        warn(fmt::format(
            "has spectra that no longer run would settle, since {}, so their error bars hold only for "
            "a run of this length",
            SourceSummary(scene_.problem).end() ? "the domain is closed" : "a source never ends"));
      }
      on_values(monitors[k].values, !has_spectra(monitor));
      on_modes(monitors[k].modes);
    }
    return std::move(warnings_);
  }

 private:
  void warn(std::string_view what) { warnings_.push_back(fmt::format("{} {}", label_, what)); }

  void on_failure(Variation variation, std::string_view how, std::string_view what) {
    const std::string& failure = study_.with(variation).failure;
    if (failure.empty()) return;
    warnings_.push_back(fmt::format(
        "the error bars may leave out {}, since the scene could not be run {}: {}", what, how, failure));
  }

  /// Ends a sentence.
  [[nodiscard]] std::string blame(ErrorCause cause) const {
    if (cause == ErrorCause::layers)
      return "the reflection of the absorbing layers: thicken domain.pml, and enlarge domain.size to match";
    if (cause == ErrorCause::margin)
      return "the nearness of the absorbing layers: enlarge the box, domain.size";
    if (!scene_.stop.decay) return "the end of the run: lengthen run.time";
    return scene_.stop.time ? "the end of the run: lower run.decay, and lengthen run.time"
                            : "the end of the run: lower run.decay";
  }

  void on_values(const std::vector<Estimate>& values, bool is_series) {
    double scale = 0;
    double widest = 0;
    for (const Estimate& estimate : values) {
      scale = std::max(scale, std::abs(estimate.value));
      widest = std::max(widest, estimate.error.value_or(0));
    }
    // Once a pulse has passed, some faint echo is always all that is left of a series and of its error.
    const double least = std::max(small_value_error * scale, is_series ? widest / 10 : 0);
    for (const ErrorCause cause : other_causes) {
      int count = 0;
      int unbounded = 0;
      for (const Estimate& estimate : values) {
        if (!is_due_to(cause, estimate, least)) continue;
        ++count;
        if (!estimate.error) ++unbounded;
      }
      if (count == 0) continue;
      warn(fmt::format("has {} of {} values{} whose errors come mostly from {}", count, values.size(),
                       unbounded > 0 ? fmt::format(", {} of them with no error bar,", unbounded) : "",
                       blame(cause)));
    }
    // A few are to be expected, where the error changes sign.
    const auto unclean =
        std::ranges::count_if(values, [&](const Estimate& each) { return is_unclean(each, scale); });
    if (4 * unclean <= std::ssize(values)) return;
    warn(fmt::format(
        "has {} of {} values that do not converge cleanly, so their error bars are wide: start from a "
        "higher resolution",
        unclean, values.size()));
  }

  static bool is_of_the_layers(const ModeEstimate& mode) {
    return !mode.frequency.error && mode.frequency.cause == ErrorCause::layers;
  }

  [[nodiscard]] bool has_remedy(const ModeEstimate& mode, ErrorCause cause) const {
    const double frequency = mode.frequency.value;
    // A longer record adds nothing to the fit of a mode that has fallen by exp(-15), to the fit's floor.
    const bool has_died =
        mode.q && std::numbers::pi * frequency * study_.grids.back().results.time > 15 * mode.q->value;
    if (is_of_the_layers(mode) || (cause == ErrorCause::duration && has_died)) return false;
    return is_due_to(cause, mode.frequency, small_frequency_error * frequency) ||
           (mode.q && is_due_to(cause, *mode.q, small_q_error * mode.q->value));
  }

  void on_modes(const std::vector<ModeEstimate>& modes) {
    for (const ModeEstimate& mode : modes) {
      const double frequency = mode.frequency.value;
      if (is_of_the_layers(mode)) {
        warn(fmt::format(
            "has a mode at {:.6g} that moves or vanishes when the absorbing layers change, so it is a "
            "mode of the layers and not of the device, and has no error bar: leave it out",
            frequency));
      } else if (is_unclean(mode.frequency, frequency) && (!mode.q || mode.q->cause == ErrorCause::grid)) {
        warn(fmt::format("has a mode at {:.6g} that {}: start from a higher resolution", frequency,
                         mode.frequency.error ? "does not converge cleanly, so its error bar is wide"
                                              : "only the finest grid shows, so it has no error bar"));
      }
    }
    for (const ErrorCause cause : other_causes) {
      std::string list;
      int count = 0;
      for (const ModeEstimate& mode : modes) {
        if (has_remedy(mode, cause))
          list += fmt::format("{}{:.6g}", count++ == 0 ? "" : ", ", mode.frequency.value);
      }
      if (count == 0) continue;
      warn(fmt::format("has {} at {} whose error in frequency or Q comes mostly from {}",
                       count == 1 ? "a mode" : "modes", list, blame(cause)));
    }
  }

  const Study& study_;
  const Scene& scene_;
  std::vector<std::string> warnings_;
  std::string label_;  // of the monitor in hand
};

}  // namespace

std::vector<std::string> doubts_about(const Study& study, const std::vector<MonitorEstimates>& monitors) {
  return Doubter(study).warnings(monitors);
}

}  // namespace seamwave::simulation
