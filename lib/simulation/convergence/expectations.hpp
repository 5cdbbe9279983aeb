#pragma once

#include "simulation/convergence/study.hpp"

namespace seamwave::simulation {

/// What the scheme and the geometry say about a study's errors, whatever its results.
struct Expectations {
  Grids grids;
  int scheme_order = 0;
  double highest_index = 0;
  /// Whether the variation with a wider margin has the scene's own layers, and so tells the two causes apart.
  bool can_tell_margin = false;
  ErrorCause likely_box_cause = ErrorCause::layers;  ///< where it cannot

  /// From the gaps of one result, or their sums over several.
  [[nodiscard]] ErrorCause box_cause(const BoxGaps& gaps) const;
};

Expectations expectations_of(const Study& study);

}  // namespace seamwave::simulation
