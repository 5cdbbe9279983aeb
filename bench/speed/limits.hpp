// What the machine can do at best, with its widest SIMD target.
#pragma once

#include <string>

#include "speed/samples.hpp"

namespace seamwave::bench {

/// How a sweep uses memory. Each double read counts 8 bytes, and each written 8 more.
enum class Traffic {
  one_of_two,   ///< reads two arrays and overwrites one of them: 24 bytes a cell
  all_of_three  ///< reads three arrays and overwrites them all: 48 bytes a cell
};

std::string simd_target();
/// In GB/s, over arrays of `cells` doubles each.
Samples bandwidth(Traffic traffic, std::size_t cells, int threads, const Effort& effort);
/// In GFLOP/s of double precision, with a multiply-add as two operations.
Samples multiply_add_rate(int threads, const Effort& effort);

}  // namespace seamwave::bench
