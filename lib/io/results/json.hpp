#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "io/results/outcome.hpp"

namespace seamwave::io {

inline constexpr const char* results_file = "results.json";

/// The text of results.json.
std::string to_json(const Outcome& outcome);

/// What `seamwave check --json` prints.
std::string to_json(const Scene& scene, const Forecast& forecast);

/// The safe name of each monitor in a results.json. Absent if the text is not one.
std::optional<std::vector<std::string>> stored_names_in(std::istream& results);

}  // namespace seamwave::io
