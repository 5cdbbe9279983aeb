#pragma once

#include "simulation/convergence/study.hpp"

namespace seamwave::simulation {

/// Warnings of what the error bars leave out, and of those that a finer grid would not narrow.
std::vector<std::string> doubts_about(const Study& study, const std::vector<MonitorEstimates>& monitors);

}  // namespace seamwave::simulation
