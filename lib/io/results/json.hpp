#pragma once

#include <string>

#include "io/results/outcome.hpp"

namespace seamwave::io {

/// The text of results.json.
std::string to_json(const Outcome& outcome);

/// What `seamwave check --json` prints.
std::string to_json(const Scene& scene, const Forecast& forecast);

}  // namespace seamwave::io
