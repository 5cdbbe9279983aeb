#pragma once

#include <complex>
#include <span>

#include "simulation/monitors/recorder.hpp"

namespace seamwave::simulation {

/// Running Fourier transforms of many signals. The trapezoid rule is exact for a signal that starts and ends
/// at rest, if nothing in it is aliased to the frequencies asked for; so it is sampled no faster than that
/// needs.
class Spectra {
 public:
  Spectra(const Host& host, std::span<const double> frequencies, std::size_t signals);

  [[nodiscard]] std::int64_t next_step(std::int64_t from) const {
    return frequencies_.empty() ? never : next_multiple(from, stride_);
  }
  /// One value of each signal, from `lag` steps before `step`.
  void add(std::int64_t step, std::span<const double> values, double lag = 0);
  [[nodiscard]] std::span<const std::complex<double>> at(std::size_t frequency) const {
    return std::span(sums_).subspan(frequency * signals_, signals_);
  }
  void visit_state(const Archive& archive);
  /// Warns if the signals of a pulse were still strong when the run ended.
  void warn_if_cut_off(std::vector<std::string>& warnings) const;

 private:
  const Host& host_;
  std::span<const double> frequencies_;
  std::size_t signals_;
  std::int64_t stride_;
  std::vector<std::complex<double>> sums_;
  double peak_ = 0;             // of the sum of the squares of the signals
  std::vector<double> recent_;  // the last few such sums
};

}  // namespace seamwave::simulation
