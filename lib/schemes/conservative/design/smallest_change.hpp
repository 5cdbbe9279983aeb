#pragma once

#include <functional>
#include <span>
#include <vector>

#include "algebra/rows.hpp"
#include "schedule/workers.hpp"
#include "seamwave/point.hpp"

namespace seamwave::schemes::conservative {

/// The equations of one node.
struct Block {
  Point position;
  std::vector<int> unknowns;  ///< all different; each stands in at most one other block
  algebra::Rows rows;         ///< a column for each unknown, and then the right side
};

/// The z that minimizes |z|^2 + sum over the blocks of |A z - b|^2.
///
/// The normal equations are solved by nested dissection: the blocks are halved again and again, the halves
/// are eliminated in parallel, and an unknown is eliminated where its two blocks first meet. Along a curve
/// the cuts have a fixed size, so time and memory are linear in its length. The result does not depend on the
/// threads.
std::vector<double> smallest_change(std::span<const Block> blocks, int unknowns,
                                    const schedule::Workers& workers);

/// Some parts of the blocks, and the solution's values for the unknowns that two parts share.
struct Cuts {
  std::vector<std::vector<int>> parts;  ///< each in order
  std::vector<double> values;           ///< by unknown
};

/// The first half of smallest_change, for blocks whose equations and factors are too large to keep. It needs
/// no rows in `outlines`, and asks `rows_of` once for each. With the cuts held, each part of at most
/// `largest_part` blocks is then a small problem of its own.
Cuts solve_cuts(std::span<const Block> outlines, int unknowns,
                const std::function<algebra::Rows(int)>& rows_of, int largest_part,
                const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
