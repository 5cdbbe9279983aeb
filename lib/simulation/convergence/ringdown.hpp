#pragma once

#include <vector>

#include "schemes/archive.hpp"

namespace seamwave::simulation {

/// How the spectra of a run change when it goes on past its end.
///
/// A mode of complex frequency w - i g that still rings at time T is missing from a spectrum at the frequency
/// v by a exp((i (v - w) - g) T) / (g - i (v - w)). Off resonance that term turns with T, so one longer run
/// could agree with the first by chance, and many ends are looked at. On resonance it only shrinks, perhaps
/// far too slowly to wait for, and is extrapolated.
class Ringdown {
 public:
  /// Whether a run that goes on from time `from` to `to` should be looked at now.
  [[nodiscard]] bool is_due(double time, double from, double to) const;
  /// `changes` has the size of each value's change since the first end, and the same length every time.
  void add(double time, double energy, const std::vector<double>& changes);
  /// How far a value at the first end is from its limit, or infinity if no limit shows. Only the fields of a
  /// pulse ring down, and only their changes are extrapolated.
  [[nodiscard]] double remainder(std::size_t value, bool is_pulse) const;
  /// `values` is the length of `changes`.
  void visit_state(const schemes::Archive& archive, std::size_t values);

 private:
  /// The look that is nearest to a share of the time that the run went on for.
  [[nodiscard]] std::size_t look_at(double share) const;

  std::vector<double> times_;
  std::vector<double> energies_;
  std::vector<double> changes_;  // look by look
};

}  // namespace seamwave::simulation
