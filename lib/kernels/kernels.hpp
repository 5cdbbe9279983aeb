// The inner loops. Each works on borrowed pointers, allocates nothing, and exists once for every SIMD target.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "kernels/dense.hpp"
#include "kernels/loss.hpp"
#include "kernels/pml.hpp"
#include "kernels/sums.hpp"
#include "kernels/wave.hpp"

namespace seamwave::kernels {

/// A staggered difference: at[0] - at[-step], or at fourth order
/// (27 (at[0] - at[-step]) - (at[step] - at[-2 step])) / 24.
struct Difference {
  const double* at = nullptr;
  std::ptrdiff_t step = 0;
};

inline constexpr double near_weight = 27.0 / 24;
inline constexpr double far_weight = -1.0 / 24;

/// y[n+1] + sum over k of a[k] y[n-k] = dt sum over k of b[k] f[n+1/2-k].
struct Multistep {
  static constexpr int levels = 4;
  std::array<double, levels> a;
  std::array<double, levels - 1> b;
};

/// The member s = -1, t = 1.045 of Ghrist, Fornberg and Driscoll's fourth-order staggered family.
constexpr Multistep staggered_multistep() {
  constexpr double s = -1;
  constexpr double t = 1.045;
  return {{-17.0 / 22 + 577 * s / 528 - t / 24, -9.0 / 22 - 201 * s / 176 + 9 * t / 8,
           5.0 / 22 + 9 * s / 176 - 9 * t / 8, -1.0 / 22 - s / 528 + t / 24},
          {12.0 / 11 + s / 22, s, t}};
}

/// Advances `count` nodes of one component by the increment dt f = scale * grading * (plus - minus).
struct CurlRun {
  double* field = nullptr;
  /// The multistep method keeps its past as three partial sums, at field + k * level_stride for k = 1, 2, 3:
  /// sum k holds every term of y[n+k] that is known already.
  std::ptrdiff_t level_stride = 0;
  Difference plus;
  Difference minus;  ///< absent if `at` is null
  double scale = 0;
  const double* grading = nullptr;  ///< one factor a node, or null
  int count = 0;
};

/// outputs = weights * base[offsets], with weights in row-major order.
struct GatherProduct {
  static constexpr int column_multiple = 8;
  const double* base = nullptr;
  const std::uint32_t* offsets = nullptr;
  const double* weights = nullptr;
  double* outputs = nullptr;
  int rows = 0;
  int columns = 0;  ///< a multiple of column_multiple
};

/// outputs = v - basis' basis v, where v = scales * base[offsets] - shapes' amounts: the part of v that is
/// orthogonal to the rows of `basis`. Both matrices are in row-major order.
struct Rejection {
  static constexpr int most_rows = 32;
  const double* base = nullptr;
  const std::uint32_t* offsets = nullptr;
  const double* scales = nullptr;
  const double* shapes = nullptr;
  std::span<const double> amounts;  ///< one for each row of `shapes`
  const double* basis = nullptr;    ///< orthonormal rows
  double* outputs = nullptr;
  int rows = 0;
  int columns = 0;  ///< a multiple of GatherProduct::column_multiple
};

using CurlKernel = void (*)(const CurlRun&);

struct KernelSet {
  std::string_view target;
  CurlKernel second_order_leapfrog;
  CurlKernel fourth_order_leapfrog;
  CurlKernel fourth_order_multistep;
  void (*gather_product)(const GatherProduct&);
  void (*reject)(const Rejection&);
  WaveKernels wave;
  PmlKernels pml;
  LossKernels loss;
  SumKernels sums;
  void (*damp)(const DampedRun&);
  DenseKernels dense;
};

/// The sets that this CPU can run, the fastest first and the scalar one last.
std::vector<KernelSet> supported_kernels();

inline KernelSet best_kernels() { return supported_kernels().front(); }

}  // namespace seamwave::kernels
