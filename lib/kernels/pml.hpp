// The absorbing layers. A PmlRun is one step of the second-order form in one.
//
// With a the 1 / mu of an edge, D a difference and G = 1 / s a filter in time, each axis gives
//
//   G D a (e - G D (bend * G D a e)),   e = G D w,
//
// and the two together give Gx Dx Gy Dy (twist * Gy Dy Gx Dx w). Where G = 1 this is the 13-point stencil.
#pragma once

#include <cstddef>
#include <span>

namespace seamwave::kernels {

/// G f = f + psi, with psi = memory - gain f; the memory then becomes decay psi - gain f.
struct Filter {
  double gain = 0;
  double decay = 0;
};

/// Some nodes of one row. A run keeps its own copy of every memory that it needs, also of those that belong
/// to the nodes around it, so it reads nothing of other rows but `now`.
struct PmlRun {
  static constexpr int block = 4;
  static constexpr int most_nodes = 129;

  /// The lines of `weights`. Entry k of a line belongs to node k - 1, or to the face or the corner on its low
  /// side.
  enum Line {
    edge_y = 0,  ///< four, from 3/2 below the row to 3/2 above
    bend_y = 4,  ///< three, from the row below to the row above
    twist = 7,   ///< two, below and above
    edge_x = 9,
    bend_x,
    scale,  ///< dt^2 / mass
    face_gain,
    face_decay,
    node_gain,
    node_decay,
    lines
  };
  /// The lines of memory that a stretch along x, and one along y, need.
  static constexpr int memories_x = 4;
  static constexpr int memories_y = 10;

  /// The entries of a line that a run works on, and the distance between two lines of `weights`.
  static constexpr int entries_for(int count) { return (count + 3 + block - 1) / block * block; }
  static constexpr int pitch = most_nodes + 3 + block;
  /// Where entry k of one of `memories` lines is. Those of a block of nodes lie together, on any CPU.
  static constexpr int place_of(int k, int memory, int memories) {
    return (k & -block) * memories + memory * block + (k & (block - 1));
  }

  const double* now = nullptr;
  double* next = nullptr;
  std::ptrdiff_t stride = 0;
  int count = 0;
  const double* weights = nullptr;
  double* memory_x = nullptr;         ///< null where x is not stretched
  double* memory_y = nullptr;         ///< null where y is not stretched
  const Filter* filters_y = nullptr;  ///< seven, from 3/2 below the row to 3/2 above
};

/// Takes a loss from `count` nodes: shares[k] * rate * field from level first_level + k. With `split`, that
/// part of the field has the rate along y, and the rest the rate along x.
struct DampedRun {
  double* field = nullptr;
  std::ptrdiff_t level_stride = 0;
  double* split = nullptr;          ///< its levels are `count` apart
  const double* rates_x = nullptr;  ///< one a node; if null, the rate is that along y
  double rate_y = 0;
  int count = 0;
  int first_level = 0;
  std::span<const double> shares;
};

}  // namespace seamwave::kernels
