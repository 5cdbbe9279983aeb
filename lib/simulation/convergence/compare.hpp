#pragma once

#include <span>

#include "seamwave/results.hpp"

namespace seamwave::simulation {

/// Error bars for one monitor, from the runs of a scene on finer and finer grids. What it reads of the
/// coarser ones must be among what `visit_coarse_results` keeps.
MonitorEstimates compare_runs(std::span<const Results> runs, std::size_t monitor, double highest_index);

}  // namespace seamwave::simulation
