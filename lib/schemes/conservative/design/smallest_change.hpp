#pragma once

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

}  // namespace seamwave::schemes::conservative
