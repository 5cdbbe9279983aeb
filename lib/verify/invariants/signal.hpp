#pragma once

#include <complex>
#include <span>
#include <vector>

#include "seamwave/results.hpp"

namespace seamwave::verify::invariants {

/// The complex z field at evenly spaced times from 0.
class Signal {
 public:
  explicit Signal(const ProbeResult& probe);
  /// The sum of several probes, each times its weight.
  Signal(std::span<const ProbeResult* const> probes, std::span<const double> weights);

  [[nodiscard]] const std::vector<std::complex<double>>& values() const { return values_; }
  [[nodiscard]] double interval() const { return interval_; }
  [[nodiscard]] double end() const { return interval_ * static_cast<double>(values_.size() - 1); }
  [[nodiscard]] double peak() const;
  /// By the polynomial through the eight nearest samples.
  [[nodiscard]] std::complex<double> at(double time) const;
  /// The integral of field(t) exp(2 pi i f t) dt.
  [[nodiscard]] std::complex<double> spectrum(double frequency) const;

 private:
  void add(const ProbeResult& probe, double weight);

  double interval_ = 0;
  std::vector<std::complex<double>> values_;
};

}  // namespace seamwave::verify::invariants
