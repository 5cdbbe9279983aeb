#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "simulation/convergence/compare.hpp"

namespace seamwave::simulation {

namespace {

using std::numbers::pi;

/// 1 / Q, in which the errors of a decay add up.
double loss_of(const Mode& mode) { return mode.q ? 1 / *mode.q : 0; }

/// The modes of a run, with the amplitudes that they would have if it did not lead.
std::vector<Mode> modes_in(const GridRun& run, const std::string& monitor) {
  const MonitorResult* result = run.reading(monitor).result;
  if (result == nullptr) return {};
  std::vector<Mode> modes = std::get<ResonanceResult>(result->data).modes;
  for (Mode& mode : modes) mode.amplitude *= std::exp(2 * pi * half_width(mode) * run.lead);
  return modes;
}

using Match = std::optional<Mode>;

/// The nearest mode of another run, unless another of `siblings` has a far better claim to it.
Match counterpart(const Match& mode, const std::vector<Mode>& siblings, const std::vector<Mode>& others) {
  if (!mode || others.empty()) return {};
  const Mode nearest =
      std::ranges::min(others, {}, [&](const Mode& other) { return distance(*mode, other); });
  const double gap = distance(*mode, nearest);
  const bool is_taken = std::ranges::any_of(siblings, [&](const Mode& rival) {
    return 3 * distance(rival, nearest) < gap && distance(rival, *mode) > 1e-3 * mode->frequency;
  });
  return is_taken || gap > 0.05 * mode->frequency ? Match{} : nearest;
}

template <class Measure>
Gap gap_in(Measure measure, const Match& a, const Match& b) {
  return a && b ? std::abs(std::invoke(measure, *a) - std::invoke(measure, *b)) : Gap{};
}

Gap shift_between(const Match& a, const Match& b) { return a && b ? distance(*a, *b) : Gap{}; }

/// One mode of the finest grid, as each run has it.
struct Track {
  Mode finest;
  Match middle;
  Match base;
  Match wider;
  Match thicker;
  Match longer;
  Match thicker_finer;
};

class ModeJudge {
 public:
  ModeJudge(const Track& track, const Expectations& expectations)
      : track_(track), expectations_(expectations) {}

  /// A mode of the device comes to rest as the layers recede, but one between the layers moves on or goes.
  [[nodiscard]] bool is_of_the_layers() const {
    const auto has_moved = [&](const Match& from, const Match& to) {
      // The second term is for a high Q, whose width the layers may well exceed.
      const double far = std::max(half_width(track_.finest) / 4, 1e-3 * track_.finest.frequency);
      return !from || !to || distance(*from, *to) > far;
    };
    // Each grid has layers of its own, and so other such modes.
    if (!track_.base) return track_.finest.q && has_moved(track_.middle, track_.finest) && !track_.thicker;
    if (!track_.wider && !track_.thicker) return true;
    return track_.finest.q && has_moved(track_.base, track_.wider) &&
           has_moved(track_.base, track_.thicker) && has_moved(track_.wider, track_.thicker);
  }

  [[nodiscard]] Estimate frequency() const {
    const double value = track_.finest.frequency;
    return pole_budget(&Mode::frequency, 1, hidden() * value).estimate_of(value);
  }

  [[nodiscard]] Estimate q(double value) const {
    // Radiation escapes by tunnelling, so Q is about log(Q) times as sensitive to a shift of the frequency as
    // the frequency itself.
    const double unseen = 2 * hidden() * std::log(value) / value;
    const ErrorBudget loss = pole_budget(loss_of, 2 / track_.finest.frequency, unseen);
    Estimate estimate = loss.estimate_of(value);
    if (!estimate.error) return estimate;
    // A loss that may be lower by some share allows a Q that is higher by more. Past a half that bound soon
    // says nothing, and the Q of the larger boxes is the better guide.
    const double share = (loss.grid + loss.duration) * value + std::min(loss.box * value, 0.5);
    estimate.error = value * share / (1 - std::min(share, 0.5));
    if (loss.box * value < 0.5) return estimate;
    std::vector<double> others;
    for (const Match& other : {track_.wider, track_.thicker, track_.thicker_finer}) {
      if (other && other->q) others.push_back(*other->q);
    }
    if (others.empty()) return {value, {}, estimate.order, loss.box_cause};
    // If Q still rises from one to the next, it may rise as much again.
    const double highest = std::ranges::max(others) * std::max(1.0, others.back() / others.front());
    estimate.error = std::max(*estimate.error, safety * std::abs(highest - value));
    return estimate;
  }

  [[nodiscard]] Estimate amplitude() const {
    const auto gap = [](const Match& a, const Match& b) { return gap_in(&Mode::amplitude, a, b); };
    ErrorBudget budget = budget_of_grid(&Mode::amplitude);
    budget.box = safety * box_gaps(gap).largest();
    budget.box_cause = expectations_.box_cause(box_gaps(shift_between));
    budget.narrow_to(budget_by_thick(&Mode::amplitude));
    budget.duration = safety * gap(track_.base, track_.longer).value_or(0);
    return budget.estimate_of(track_.finest.amplitude);
  }

 private:
  [[nodiscard]] double hidden() const {
    const double wavenumber = 2 * pi * track_.finest.frequency * expectations_.highest_index;
    return hidden_error(wavenumber / expectations_.grids.resolutions[2], expectations_.scheme_order);
  }

  template <class Measure>
  [[nodiscard]] ErrorBudget budget_of_grid(Measure measure) const {
    return grid_budget(expectations_.grids, {gap_in(measure, track_.base, track_.middle),
                                             gap_in(measure, track_.base, track_.finest),
                                             gap_in(measure, track_.middle, track_.finest)});
  }

  template <class Measure>
  [[nodiscard]] ErrorBudget budget_by_thick(Measure measure) const {
    return budget_by_thick_layers(expectations_.grids, gap_in(measure, track_.thicker, track_.thicker_finer),
                                  gap_in(measure, track_.thicker_finer, track_.finest));
  }

  template <class GapOf>
  [[nodiscard]] BoxGaps box_gaps(GapOf gap) const {
    return {gap(track_.base, track_.wider), gap(track_.base, track_.thicker),
            gap(track_.wider, track_.thicker)};
  }

  /// Of one part of the complex frequency, in a measure that changes by `scale` times as much. The layers and
  /// the fit move it in a direction that differs from grid to grid, so their whole shift counts for each
  /// part.
  template <class Measure>
  [[nodiscard]] ErrorBudget pole_budget(Measure measure, double scale, double unseen) const {
    ErrorBudget budget = budget_of_grid(measure);
    const auto add_to_grid = [&](double error) {
      budget.grid += error;
      budget.grid_evidence += error;
    };

    const BoxGaps box = box_gaps(shift_between);
    budget.box = scale * safety * box.largest();
    budget.box_cause = expectations_.box_cause(box);
    budget.narrow_to(budget_by_thick(measure));
    add_to_grid(unseen);

    const auto fit_error = [&](const Mode& mode) { return scale * mode.error * mode.frequency; };
    const double fit = fit_error(track_.finest);
    // Every fit has noise of its own, which is no fault of the layers.
    const double noise = std::max(fit, budget.box < 3 * safety * fit ? std::exchange(budget.box, 0) : 0);
    // A fit's error that falls with the grid is the grid's splitting of a degenerate pair.
    if (track_.base && fit_error(*track_.base) > 4 * fit) {
      add_to_grid(noise);
    } else {
      budget.duration = noise;
    }
    // What the longer record shows beyond the errors that the two fits admit.
    if (track_.base && track_.longer) {
      const double admitted = fit_error(*track_.base) + fit_error(*track_.longer);
      budget.duration += safety * std::max(0.0, scale * distance(*track_.base, *track_.longer) - admitted);
    }
    return budget;
  }

  const Track& track_;
  const Expectations& expectations_;
};

}  // namespace

std::vector<ModeEstimate> compare_modes(const Study& study, const Expectations& expectations,
                                        std::size_t monitor) {
  const MonitorResult& result = study.grids.back().results.monitors[monitor];
  if (!std::holds_alternative<ResonanceResult>(result.data)) return {};
  const std::vector<Mode> finest = modes_in(study.grids.back(), result.name);
  const std::vector<Mode> middle = modes_in(study.middle(), result.name);
  const std::vector<Mode> base = modes_in(study.base(), result.name);
  const auto varied_modes = [&](Variation variation) {
    return modes_in(study.with(variation).run, result.name);
  };
  const auto was_made = [&](Variation variation) {
    return !study.with(variation).run.results.monitors.empty();
  };

  std::vector<ModeEstimate> estimates;
  for (const Mode& mode : finest) {
    Track track{mode, counterpart(mode, finest, middle)};
    track.base = counterpart(track.middle, middle, base);
    const auto in = [&](Variation variation) {
      return track.base ? counterpart(track.base, base, varied_modes(variation))
                        : counterpart(mode, finest, varied_modes(variation));
    };
    track.wider = in(Variation::wider);
    track.thicker = in(Variation::thicker);
    track.longer = in(Variation::longer);
    track.thicker_finer = counterpart(track.middle, middle, varied_modes(Variation::thicker_finer));

    const ModeJudge judge(track, expectations);
    ModeEstimate entry{judge.frequency(), {}, judge.amplitude()};
    if (mode.q) entry.q = judge.q(*mode.q);
    if (was_made(Variation::wider) && was_made(Variation::thicker) && judge.is_of_the_layers()) {
      const auto mark = [](Estimate& estimate) {
        estimate = {.value = estimate.value, .cause = ErrorCause::layers};
      };
      mark(entry.frequency);
      mark(entry.amplitude);
      if (entry.q) mark(*entry.q);
    }
    estimates.push_back(entry);
  }
  return estimates;
}

}  // namespace seamwave::simulation
