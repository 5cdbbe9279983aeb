// The sweeps of the second-order form: next = sum of weights times `now` - next, in place.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace seamwave::kernels {

struct Offset {
  int i = 0;
  int j = 0;
};

/// The nodes that a row of the interface band may read: all within this distance, squared.
inline constexpr int reach_squared = 10;
inline constexpr int reach = 3;

inline constexpr int band_points = [] {
  int count = 0;
  for (int j = -reach; j <= reach; ++j) {
    for (int i = -reach; i <= reach; ++i) count += i * i + j * j <= reach_squared ? 1 : 0;
  }
  return count;
}();

/// Row by row, so the centre is in the middle and entry k is opposite to entry band_points - 1 - k.
inline constexpr std::array<Offset, band_points> band_offsets = [] {
  std::array<Offset, band_points> offsets{};
  int count = 0;
  for (int j = -reach; j <= reach; ++j) {
    for (int i = -reach; i <= reach; ++i) {
      if (i * i + j * j <= reach_squared) offsets[count++] = {i, j};
    }
  }
  return offsets;
}();

/// A stretch of one row, in whole blocks that start on a multiple of `block`.
struct WaveRun {
  static constexpr int block = 4;
  const double* now = nullptr;
  double* next = nullptr;
  std::ptrdiff_t stride = 0;
  int count = 0;
};

/// The 13-point stencil, by distance from its centre.
struct BulkWeights {
  double center = 0;
  double near = 0;
  double diagonal = 0;
  double far = 0;

  bool operator==(const BulkWeights&) const = default;
};

/// Some terms of the sums of one block of the band. A block lists only the neighbours that one of its nodes
/// reads, and is padded with zero weights.
struct alignas(32) BandTerms {
  static constexpr int count = 4;
  std::array<std::array<double, WaveRun::block>, count> weights{};
  std::array<std::int32_t, count> offsets{};  ///< from a node to its neighbour, in `now`
  bool ends_block = false;
};

struct WaveKernels {
  /// For the run's row, and for that with the row above it, which share most of their loads. `near` is not
  /// zero.
  std::array<void (*)(const WaveRun& run, const BulkWeights& weights), 2> bulk;
  /// The terms of the run's blocks follow each other.
  void (*band)(const WaveRun& run, const BandTerms* terms);
};

}  // namespace seamwave::kernels
