#pragma once

#include <string>
#include <vector>

#include "seamwave/results.hpp"

namespace seamwave::testing {

template <class Result>
const Result& data_of(const Results& results, std::size_t monitor = 0) {
  return std::get<Result>(results.monitors.at(monitor).data);
}

/// One text of all the warnings, to be searched.
inline std::string joined(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + "\n";
  return text;
}

}  // namespace seamwave::testing
