// The absorbing layers have modes of their own, and change those of a device whose fields reach them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "simulation/scene/open_axis.hpp"

namespace seamwave::simulation {

struct ModeVerdict {
  bool is_of_layers = false;  ///< in open space there is no such mode
  bool is_guided = false;     ///< below every cutoff, so that in open space it would not decay
  /// What the layers may have done to it. It continues the sentence `has a mode at 0.5 ...`.
  std::optional<std::string> doubt;
};

/// `omega` is in radians per cell, with a negative imaginary part for a decay that is measurable and
/// otherwise none. `probe` is in cells.
ModeVerdict judge_mode(const std::vector<OpenAxis>& axes, const geometry::Frame& frame, Point probe,
                       std::complex<double> omega);

}  // namespace seamwave::simulation
