#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
#include <vector>

namespace seamwave::bench {

/// A measured number, and by what share of itself its repeats differed.
struct Figure {
  double value = 0;
  double spread = 0;
};

/// The spreads of independent measurements add.
inline Figure operator/(Figure above, Figure below) {
  return {above.value / below.value, above.spread + below.spread};
}
inline Figure operator*(double factor, Figure figure) { return {factor * figure.value, figure.spread}; }

using Samples = std::vector<double>;

/// The median of one or more samples. The spread is their range.
inline Figure median_of(Samples samples) {
  std::ranges::sort(samples);
  const double median = (samples[samples.size() / 2] + samples[(samples.size() - 1) / 2]) / 2;
  return {median, (samples.back() - samples.front()) / median};
}

/// The median ratio of samples that were taken in turns. A drift of the machine cancels in each pair.
inline Figure paired_ratio(Samples above, const Samples& below) {
  std::ranges::transform(above, below, above.begin(), std::divides<>());
  return median_of(above);
}

/// How long to measure.
struct Effort {
  int repeats = 5;
  double turn_seconds = 0.15;  ///< of one timed run of steps
  double job_seconds = 1.5;    ///< a set-up or a whole program is not repeated once it has used this much

  /// For a ratio that is judged: more turns, and shorter ones.
  [[nodiscard]] Effort in_short_turns() const { return {4 * repeats + 1, turn_seconds / 3, job_seconds}; }

  [[nodiscard]] bool wants_more(const Samples& seconds) const {
    return std::ssize(seconds) < repeats && std::reduce(seconds.begin(), seconds.end()) < job_seconds;
  }
};

inline constexpr Effort quick_effort{.repeats = 2, .turn_seconds = 0.002, .job_seconds = 0.05};

}  // namespace seamwave::bench
