// The sums by which sources and monitors meet the second-order form.
#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace seamwave::kernels {

/// Weights on a few neighbouring entries of an array, for each of several sums.
template <int sums>
struct Taps {
  static constexpr int width = 4;
  std::array<std::array<double, width>, sums> weights{};
  std::ptrdiff_t offset = 0;  ///< of the first entry
  bool ends_sum = false;      ///< the taps that follow belong to the next output
};

/// A term of running Fourier transforms: of the sum of two levels, and of their difference.
struct LevelTerm {
  const double* after = nullptr;
  const double* before = nullptr;
  std::ptrdiff_t count = 0;
  std::array<double, 2> factor{};  ///< its real and imaginary parts
  /// Four arrays, `stride` apart: the real and imaginary parts for the sum, and then for the difference.
  double* transforms = nullptr;
  std::ptrdiff_t stride = 0;
};

struct SumKernels {
  /// targets[places[k]] += the kth sum over `values`.
  void (*add_taps)(std::span<const Taps<1>> taps, const double* values, const std::ptrdiff_t* places,
                   double* targets);
  /// Each output is three numbers: two sums over after + parity * before, and one over after - parity *
  /// before.
  void (*read_taps)(std::span<const Taps<3>> taps, const double* after, const double* before, double parity,
                    double* outputs);
  /// Returns the sum of the squares of the differences.
  double (*add_levels)(const LevelTerm&);
  /// sums += factor * values, where `sums` has a real and an imaginary part for each value.
  void (*add_scaled)(std::span<const double> values, std::array<double, 2> factor, double* sums);
};

}  // namespace seamwave::kernels
