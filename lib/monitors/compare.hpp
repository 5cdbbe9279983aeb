#pragma once

#include <span>

#include "seamwave/results.hpp"

namespace seamwave::monitors {

/// Error bars for one monitor, from the runs of a scene on finer and finer grids.
MonitorEstimates compare_runs(std::span<const Results> runs, std::size_t monitor, double highest_index);

}  // namespace seamwave::monitors
