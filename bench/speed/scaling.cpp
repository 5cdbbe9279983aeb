// More threads on the same grid (strong scaling), and on a grid that grows with them (weak scaling).
#include <fmt/core.h>

#include "speed/study.hpp"

namespace seamwave::bench {

namespace {

std::vector<int> thread_counts(int most) {
  std::vector<int> counts;
  for (int count = 1; count < most; count *= 2) counts.push_back(count);
  counts.push_back(most);
  return counts;
}

/// The work done in a second, over that on one thread.
struct Gain {
  Figure step;
  Figure setup;
};

Gain gain_of(const Timing& timing, const Timing& serial) {
  return {timing.rate() / serial.rate(),
          timing.cells / serial.cells * (median_of(serial.setup) / median_of(timing.setup))};
}

class Scaling {
 public:
  explicit Scaling(SpeedStudy& study) : study_(study), counts_(thread_counts(study.threads)) {
    plot_.series.push_back(
        {"ideal", {{1, 1}, {1.0 * study.threads, 1.0 * study.threads}}, io::LineStyle::guide});
  }

  void measure(Scheme scheme) {
    const std::string name = text_of(scheme);
    study_.context.announce("  " + name);
    const auto [strong, weak] = time_both(scheme, side_, true);
    const auto two = record(name, "strong", side_, strong);
    record(name, "weak", side_, weak);
    const auto two_small = record(name, "strong", small_side_, time_both(scheme, small_side_, false).first);
    draw(name + ", strong", strong, io::LineStyle::marked, colour_of(scheme));
    draw(name + ", weak", weak, io::LineStyle::reference, colour_of(scheme));

    const auto judge = [&](const char* work, int side, double limit, std::optional<Gain> gain,
                           Figure Gain::*part) {
      study_.judge(
          {3, fmt::format("{}: two threads over one, {} at {}^2", name, work, side), Bound::at_least, limit},
          gain ? std::optional((*gain).*part) : std::nullopt);
    };
    // The part "threads" has a higher target for conservative.
    if (scheme != Scheme::conservative) judge("stepping", side_, 1.7, two, &Gain::step);
    judge("set-up", side_, 1.7, two, &Gain::setup);
    judge("stepping", small_side_, 1, two_small, &Gain::step);
    judge("set-up", small_side_, 1, two_small, &Gain::setup);
  }

  void measure(const Meep& meep) {
    study_.context.announce("  Meep");
    std::vector<Timing> timings;
    timings.reserve(counts_.size());
    for (const int ranks : counts_) timings.push_back(meep.cylinder(side_, ranks, study_.effort));
    record("Meep", "strong", side_, timings);
    draw("Meep, strong", timings, io::LineStyle::marked, meep_colour);
  }

  void finish() const {
    study_.tables.push_back(table_);
    study_.plot("scaling", plot_);
  }

 private:
  using Series = std::vector<Timing>;

  /// The strong series and the weak one, which share their run on one thread.
  [[nodiscard]] std::pair<Series, Series> time_both(Scheme scheme, int side, bool with_weak) const {
    std::vector<Case> cases;
    cases.reserve(2 * counts_.size());
    for (const int count : counts_)
      cases.push_back({"cylinder", side, 1, {.scheme = scheme, .threads = count}});
    for (const int count : counts_) {
      if (with_weak && count > 1)
        cases.push_back({"cylinder", side, count, {.scheme = scheme, .threads = count}});
    }
    const Series timings = time_in_turns(cases, study_.effort);
    const auto split = timings.begin() + std::ssize(counts_);
    Series weak{timings[0]};
    weak.insert(weak.end(), split, timings.end());
    return {{timings.begin(), split}, weak};
  }

  /// Returns the gain on two threads.
  std::optional<Gain> record(const std::string& program, const std::string& kind, int side,
                             const Series& timings) {
    for (std::size_t k = 0; k < timings.size(); ++k) {
      const Timing& timing = timings[k];
      const Gain gain = gain_of(timing, timings[0]);
      const Figure setup = median_of(timing.setup);
      table_.rows.push_back({program, kind, side, counts_[k], timing.rate().value, spread_cell(timing.rate()),
                             gain.step.value, setup.value, spread_cell(setup), timing.setup.size(),
                             gain.setup.value});
    }
    return timings.size() > 1 ? std::optional(gain_of(timings[1], timings[0])) : std::nullopt;
  }

  void draw(const std::string& name, const Series& timings, io::LineStyle style, unsigned colour) {
    auto& points = plot_.series.emplace_back(io::Series{name, {}, style, colour}).points;
    for (std::size_t k = 0; k < timings.size(); ++k) {
      points.push_back({1.0 * counts_[k], gain_of(timings[k], timings[0]).step.value});
    }
  }

  SpeedStudy& study_;
  std::vector<int> counts_;
  int side_ = study_.sized(1024, 48);
  int small_side_ = study_.sized(64, 40);
  Table table_{"scaling",
               {"program", "kind", "side", "threads", "million_a_second", "spread_percent", "gain",
                "setup_seconds", "setup_spread_percent", "setups", "setup_gain"}};
  io::LinePlot plot_{"Scaling of the step", {"threads"}, {"updates a second, over one thread's"}};
};

}  // namespace

void measure_scaling(SpeedStudy& study) {
  Scaling scaling(study);
  for (const Scheme scheme : study.schemes()) scaling.measure(scheme);
  if (study.meep && study.meep->has_mpi()) scaling.measure(*study.meep);
  scaling.finish();
}

}  // namespace seamwave::bench
