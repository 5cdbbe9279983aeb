// What the terminal shows without --json.
#pragma once

#include <string>

#include "io/results/outcome.hpp"

namespace seamwave::apps {

std::string summary_of(const io::Outcome& outcome);
std::string summary_of(const Scene& scene, const Forecast& forecast);

}  // namespace seamwave::apps
