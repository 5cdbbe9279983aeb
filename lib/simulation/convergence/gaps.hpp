// How far two runs of a scene differ, in each value of a monitor.
#pragma once

#include "simulation/convergence/estimate.hpp"

namespace seamwave::simulation {

/// One monitor's result in one run. What is read of it must be among what `visit_coarse_results` keeps.
struct Reading {
  const MonitorResult* result = nullptr;  ///< null if the run lacks the monitor, or was not made
  const FieldGrid* grid = nullptr;
  double lead = 0;  ///< the time by which all happens sooner than on the finest grid
};

/// The time of the frame which shows, in a run that leads, what the finest shows at `time`.
constexpr double time_with_lead(double time, double lead) { return time > lead ? time - lead : 0; }

/// Minus the imaginary part of the complex frequency.
double half_width(const Mode& mode);
/// Between the complex frequencies.
double distance(const Mode& a, const Mode& b);

/// What MonitorEstimates::values stand beside. Empty for resonances.
std::vector<double> values_of(const MonitorResult& result);

/// One gap for each of values_of(pattern), at its times and frequencies. That of a field is the root mean
/// square over the nodes of `coarser` that are in `region` and clear of interfaces.
std::vector<Gap> gaps_between(const Reading& coarser, const Reading& finer, const MonitorResult& pattern,
                              const Box& region);

}  // namespace seamwave::simulation
