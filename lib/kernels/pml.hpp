// One step of the second-order form in a PML.
//
// With a the 1 / mu of an edge, D a difference and G = 1 / s a filter in time, each axis gives
//
//   G D a (e - G D (bend * G D a e)),   e = G D w,
//
// and the two together give Gx Dx Gy Dy (twist * Gy Dy Gx Dx w). Where G = 1 this is the 13-point stencil.
//
// So each axis has four stages, a difference and a filter each, and a kernel takes a node through all four in
// registers. Face k lies below node k, and for the last stage to give node k the others run ahead: the first
// gives face k + 2, the second node k + 1, and the third face k + 1.
#pragma once

#include <array>
#include <cstddef>

namespace seamwave::kernels {

/// G f = pass f + memory; the memory then becomes keep (G f - f) - memory.
struct Filter {
  double pass = 1;
  double keep = 1;
};

/// The kernels take nodes in blocks that start on a multiple of this, and keep a block's numbers together.
inline constexpr int pml_block = 4;
inline constexpr int pml_stages = 4;
/// How far ahead of the last stage each works.
inline constexpr std::array<int, pml_stages> pml_leads{2, 1, 1, 0};
/// The memories of one block, as (stage, node).
inline constexpr int pml_memories = pml_stages * pml_block;

/// Where one medium fills the stencil.
struct PlainWeights {
  double edge = 0;
  double bend = 0;
  double twist = 0;
  double scale = 0;  ///< dt^2 / mass

  bool operator==(const PlainWeights&) const = default;
};

/// The terms along y alone, for one block of columns in the rows where y is stretched. It takes them from
/// `next`, and leaves Gy Dy Gy Dy w in `curvature`. A PmlRun then completes the step.
struct PmlColumn {
  /// The stages start this many rows below the first.
  static constexpr int lead_in = 3;
  /// The lines of `weights`: the edge of the first stage, the bend of the second, and the scale of the last.
  enum Line { edge, bend, scale, lines };

  const double* now = nullptr;
  double* next = nullptr;
  double* curvature = nullptr;  ///< with a row more at each end
  std::ptrdiff_t stride = 0;    ///< of all three
  int rows = 0;
  /// These three begin with the lead-in.
  const Filter* filters = nullptr;  ///< (row, face or node): those of the first two stages
  double* memory = nullptr;         ///< (row, stage, node)
  const double* weights = nullptr;  ///< (row, line, node), or null in one medium
  PlainWeights plain;
};

/// Nodes `begin` to `end` - 1 of some rows that have the same weights. In one medium it writes whole blocks.
struct PmlRun {
  /// The lines of `weights`, each at the place of the stage that uses it.
  enum Line {
    edge_x,
    bend_x,
    twist,  ///< two, below and above
    scale = twist + 2,
    edge_y,               ///< four, from 3/2 below the row to 3/2 above
    bend_y = edge_y + 4,  ///< three, from the row below to the row above
    lines = bend_y + 3
  };
  /// The stages start one block before that of `begin`.
  static constexpr int first_column(int begin) { return begin / pml_block * pml_block - pml_block; }
  static constexpr int blocks(int begin, int end) {
    return (end - first_column(begin) + pml_block - 1) / pml_block;
  }

  /// These three point at node 0 of the first row.
  const double* now = nullptr;
  double* next = nullptr;
  const double* curvature = nullptr;  ///< from the PmlColumns; null where y is not stretched
  std::ptrdiff_t stride = 0;
  int rows = 0;
  int begin = 0;
  int end = 0;
  const double* filters = nullptr;  ///< (block, stage, pass or keep, node)
  double* memory = nullptr;         ///< (row, block, stage, node); null where x is not stretched
  const double* weights = nullptr;  ///< (block, line, node), or null in one medium
  PlainWeights plain;
};

/// All arrays but the weights are aligned to a block.
struct PmlKernels {
  void (*column)(const PmlColumn&);
  void (*run)(const PmlRun&);
};

}  // namespace seamwave::kernels
