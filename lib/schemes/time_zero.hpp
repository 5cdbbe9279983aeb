#pragma once

#include <functional>
#include <vector>

#include "seamwave/fields.hpp"

namespace seamwave::schemes {

/// A function's values at time 0. The function must outlive the result.
inline std::function<Fields(const Site&)> at_time_zero(const FieldFunction& function) {
  std::vector<double> signals;
  signals.reserve(function.terms.size());
  for (const auto& term : function.terms) signals.push_back(term.signal(0));
  return [&function, signals](const Site& site) {
    Fields sum = function.general ? function.general(site, 0) : Fields{};
    for (std::size_t k = 0; k < signals.size(); ++k) {
      if (signals[k] == 0) continue;
      const Fields profile = function.terms[k].profile(site);
      sum = {sum.x + signals[k] * profile.x, sum.y + signals[k] * profile.y, sum.z + signals[k] * profile.z};
    }
    return sum;
  };
}

}  // namespace seamwave::schemes
