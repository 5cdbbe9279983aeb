#pragma once

#include <complex>
#include <span>

#include "grid/array.hpp"
#include "kernels/kernels.hpp"
#include "simulation/monitors/recorder.hpp"

namespace seamwave::simulation {

/// Running Fourier transforms of many signals. The trapezoid rule is exact for a signal that starts and ends
/// at rest, if nothing in it is aliased to the frequencies asked for; so it is sampled no faster than that
/// needs.
class Spectra {
 public:
  /// The signals form an array of so many rows and columns.
  Spectra(const Host& host, std::span<const double> frequencies, std::array<std::size_t, 2> shape);

  [[nodiscard]] std::int64_t next_step(std::int64_t from) const {
    return frequencies_.empty() ? never : next_multiple(from, stride_);
  }
  /// One value of each signal, from `lag` steps before `step`. `imaginary` is empty for real signals.
  void add(std::int64_t step, std::span<const double> real, std::span<const double> imaginary = {},
           double lag = 0);
  /// For signals that are summed elsewhere: what multiplies a sample at each frequency, and the sum of the
  /// sample's squares.
  [[nodiscard]] std::vector<std::complex<double>> factors_at(std::int64_t step, double lag = 0) const;
  void note_size(std::int64_t step, double size);

  /// (frequency, row, column)
  [[nodiscard]] const grid::Array<std::complex<double>, 3>& sums() const { return sums_; }
  void visit_state(const Archive& archive);
  /// Warns if the signals of a pulse were still strong when the run ended.
  void warn_if_cut_off(std::vector<std::string>& warnings) const;

 private:
  const Host& host_;
  std::span<const double> frequencies_;
  kernels::SumKernels kernels_;
  std::int64_t stride_;
  grid::Array<std::complex<double>, 3> sums_;
  double peak_ = 0;             // of the sum of the squares of the signals
  std::vector<double> recent_;  // the last few such sums
};

}  // namespace seamwave::simulation
