#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "schemes/conservative/design/smallest_change.hpp"

namespace seamwave::schemes::conservative {

/// The blocks that hold one unknown; the same block twice if only one does.
using Holders = std::array<int, 2>;

/// A part of the blocks, and its two halves.
struct Dissection {
  std::vector<int> blocks;  ///< only in a part that is not halved
  std::array<std::unique_ptr<Dissection>, 2> halves;
  int size = 0;
};

/// Halves a connected group of blocks by straight cuts that sever the fewest unknowns. Groups that share no
/// unknown are returned apart.
std::vector<std::unique_ptr<Dissection>> dissect(std::span<const Block> blocks,
                                                 std::span<const Holders> holders,
                                                 const schedule::Workers& workers);

/// Calls body(0) and body(1), in parallel if the part is large enough to be worth it.
void for_both_halves(const Dissection& part, const schedule::Workers& workers,
                     const std::function<void(std::size_t)>& body);

}  // namespace seamwave::schemes::conservative
