// The error bars of one monitor, from all the runs of a study.
#pragma once

#include "simulation/convergence/expectations.hpp"

namespace seamwave::simulation {

/// For MonitorEstimates::values.
std::vector<Estimate> compare_values(const Study& study, const Expectations& expectations,
                                     std::size_t monitor);

/// For MonitorEstimates::modes. A mode of the layers has no bars, and they are its cause.
std::vector<ModeEstimate> compare_modes(const Study& study, const Expectations& expectations,
                                        std::size_t monitor);

}  // namespace seamwave::simulation
