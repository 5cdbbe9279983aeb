#include "verify/invariants/signal.hpp"

#include <algorithm>
#include <numbers>

#include "geometry/lagrange.hpp"

namespace seamwave::verify::invariants {

Signal::Signal(const ProbeResult& probe) { add(probe, 1); }

Signal::Signal(std::span<const ProbeResult* const> probes, std::span<const double> weights) {
  for (std::size_t k = 0; k < probes.size(); ++k) add(*probes[k], weights[k]);
}

void Signal::add(const ProbeResult& probe, double weight) {
  interval_ = probe.times.at(1);
  values_.resize(probe.values.size());
  for (std::size_t k = 0; k < values_.size(); ++k)
    values_[k] += weight * std::complex(probe.values[k], probe.imag.empty() ? 0 : probe.imag[k]);
}

double Signal::peak() const {
  double size = 0;
  for (const std::complex<double> value : values_) size = std::max(size, std::abs(value));
  return size;
}

std::complex<double> Signal::at(double time) const {
  constexpr std::array<double, 8> nodes{0, 1, 2, 3, 4, 5, 6, 7};
  const double place = time / interval_;
  const double first =
      std::clamp(std::floor(place) - 3, 0.0, static_cast<double>(values_.size() - nodes.size()));
  std::array<double, nodes.size()> weights{};
  geometry::lagrange_weights(nodes, place - first, weights);
  std::complex<double> sum;
  for (std::size_t k = 0; k < nodes.size(); ++k)
    sum += weights[k] * values_[static_cast<std::size_t>(first) + k];
  return sum;
}

std::complex<double> Signal::spectrum(double frequency) const {
  std::complex<double> sum;
  for (std::size_t k = 0; k < values_.size(); ++k)
    sum += values_[k] *
           std::polar(interval_, 2 * std::numbers::pi * frequency * interval_ * static_cast<double>(k));
  return sum;
}

}  // namespace seamwave::verify::invariants
