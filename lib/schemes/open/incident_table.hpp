// A plane wave that solves a scheme's own difference equations, so that none of it leaks from the total-field
// box.
//
// The wave is a sum over frequencies, each with the wavenumber that the scheme gives it in that direction. It
// depends only on the distance travelled, so each step tabulates it along that distance, and the nodes
// interpolate. The tables follow from the time alone: they are no part of a run's state.
#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "schemes/model.hpp"

namespace seamwave::schemes {

/// What a scheme does to exp(i (k . x - omega t)) in the background. It has a solution where `in_space`
/// equals `in_time`; both rise from 0, like (c |k|)^2 and omega^2.
struct Dispersion {
  std::function<double(Point k)> in_space;
  std::function<double(double omega)> in_time;
  /// The amplitude of each quantity that the scheme steps, for a unit z field at its level 0.
  std::function<std::vector<std::complex<double>>(Point k, double omega)> amplitudes;
};

/// A sum of the wave's values at some places, as weights on neighbouring entries of a table.
struct TableSum {
  int first = 0;
  std::vector<double> weights;
};

class IncidentTable {
 public:
  /// How many consecutive levels are at hand at once.
  static constexpr int kept_levels = 32;
  /// How far outside the total-field box the wave is known, in cells.
  static constexpr int margin = 8;

  /// Throws InputError if the grid cannot carry the wave, and adds a warning if it cannot carry all of its
  /// band.
  IncidentTable(const Model& model, const IncidentWave& wave, const Dispersion& dispersion,
                std::vector<std::string>& warnings);

  /// sum += factor * (the wave at a place).
  void add(TableSum& sum, Point at, double factor) const;
  /// Tabulates these levels, both included, unless they are at hand. Level n is at time n dt.
  void prepare(std::int64_t first_level, std::int64_t last_level);
  /// Whether a level that is at hand is zero everywhere.
  [[nodiscard]] bool is_quiet(std::int64_t level) const { return slot_of(level).is_quiet; }
  /// The entries of the first quantity.
  [[nodiscard]] std::span<const double> values(std::int64_t level) const {
    return std::span(slot_of(level).values).first(entries_);
  }
  [[nodiscard]] double read(const TableSum& sum, int quantity, std::int64_t level) const;

 private:
  struct Harmonic {
    double omega = 0;
    std::vector<std::complex<double>> amplitudes;  // by quantity
    std::vector<double> cosines;                   // of k times the distance, by entry
    std::vector<double> sines;
  };
  struct Slot {
    std::int64_t level = INT64_MIN;
    bool is_quiet = true;
    std::vector<double> values;  // [quantity][entry]
  };

  [[nodiscard]] const Slot& slot_of(std::int64_t level) const { return slots_[level & (kept_levels - 1)]; }
  [[nodiscard]] Harmonic harmonic(const Dispersion& dispersion, double frequency,
                                  std::complex<double> amplitude) const;
  void tabulate(Slot& slot) const;
  void accumulate(const Harmonic& harmonic, double time, int begin, int end, Slot& slot) const;

  IncidentWave wave_;
  double dt_;
  double start_ = 0;  // the distance of entry 0
  double spacing_ = 1;
  int entries_ = 0;
  double slowest_ = 0;  // of the group velocities in the band
  double fastest_ = 0;
  std::vector<Harmonic> transient_;
  std::vector<Harmonic> steady_;  // one, for a continuous wave
  std::array<Slot, kept_levels> slots_;
};

}  // namespace seamwave::schemes
