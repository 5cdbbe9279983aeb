#pragma once

#include <string>
#include <vector>

#include "io/report/page.hpp"
#include "io/results/outcome.hpp"

namespace seamwave::io {

/// The text of report.html.
std::string report_of(const Outcome& outcome);

/// The text of check.html. `geometry` is from geometry_svg.
std::string report_of(const std::string& title, const Scene& scene, const Forecast& forecast,
                      const std::string& geometry);

/// The size and cost of a run, in words.
std::vector<Fact> facts_of(const Outcome& outcome);
std::vector<Fact> facts_of(const Scene& scene, const Forecast& forecast);

}  // namespace seamwave::io
