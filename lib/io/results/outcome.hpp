#pragma once

#include <string>
#include <vector>

#include "io/output_folder.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::io {

/// All that the result files tell. What it refers to must outlive it.
struct Outcome {
  std::string title;
  const Scene& scene;
  const Forecast& forecast;
  const Results& results;
  const Convergence* convergence = nullptr;  ///< if `results` is the finest of several grids

  /// Null without a convergence study.
  [[nodiscard]] const MonitorEstimates* estimates_of(std::size_t monitor) const {
    return convergence != nullptr ? &convergence->monitors.at(monitor) : nullptr;
  }
};

/// Writes every result file, and returns the names of the earlier ones that it moved aside. Throws RunError.
std::vector<std::string> write_outcome(const OutputFolder& folder, const Outcome& outcome);

}  // namespace seamwave::io
