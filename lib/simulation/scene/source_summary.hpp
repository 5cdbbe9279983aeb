#pragma once

#include <optional>

#include "seamwave/problem.hpp"

namespace seamwave::simulation {

const Waveform& waveform_of(const Source& source);
bool has_absorbing_layers(const Domain& domain);

/// What drives a problem, in time and in frequency, in the user's units.
class SourceSummary {
 public:
  /// Below this share of a source's peak spectrum, what the run's end cuts off swamps a result.
  static constexpr double weak = 1e-3;

  /// The problem's sources must be valid, and it must outlive this.
  explicit SourceSummary(const Problem& problem);

  /// Neither sources nor data of any kind.
  [[nodiscard]] bool is_silent() const { return problem_.sources.empty() && !has_data_; }
  /// Above it the fields hold under 1e-8 of their peak spectrum. Absent where data may hold any frequency.
  [[nodiscard]] std::optional<double> top_frequency() const;
  /// When the last source has ended and, given a point, its direct wave has passed there. Absent if one never
  /// ends.
  [[nodiscard]] std::optional<double> end(std::optional<Point> at = {}) const;
  /// The most that any source excites between two frequencies, as a share of its own peak.
  [[nodiscard]] double strength(double low, double high) const;
  /// The time that a wave in the background takes from corner to corner.
  [[nodiscard]] double crossing_time() const;

 private:
  [[nodiscard]] double index() const;

  const Problem& problem_;
  bool is_forced_;  // by functions of time that are not sources
  bool has_data_;   // those, or initial fields
};

}  // namespace seamwave::simulation
