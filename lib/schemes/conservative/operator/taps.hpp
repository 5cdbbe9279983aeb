#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "kernels/sums.hpp"

namespace seamwave::schemes::conservative {

/// Lays out some sums over an array of `size` entries as the next output of `taps`. `terms` gives their
/// weights by offset.
template <int sums>
void append_taps(const std::map<std::ptrdiff_t, std::array<double, std::size_t{sums}>>& terms,
                 std::ptrdiff_t size, std::vector<kernels::Taps<sums>>& taps) {
  constexpr int width = kernels::Taps<sums>::width;
  const auto start_at = [&](std::ptrdiff_t offset) {
    taps.push_back({.offset = std::min(offset, size - width)});
  };
  start_at(terms.empty() ? 0 : terms.begin()->first);
  for (const auto& [offset, weights] : terms) {
    if (offset >= taps.back().offset + width) start_at(offset);
    for (int sum = 0; sum < sums; ++sum) taps.back().weights[sum][offset - taps.back().offset] = weights[sum];
  }
  taps.back().ends_sum = true;
}

}  // namespace seamwave::schemes::conservative
