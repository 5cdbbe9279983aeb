#pragma once

#include <limits>
#include <vector>

#include "patch/cfm/functional.hpp"
#include "seamwave/settings.hpp"

namespace seamwave::schemes::cfm {

/// One family of the damping's windows; see damping.hpp. Lengths are in cells.
struct Windows {
  static constexpr double unlimited = std::numeric_limits<double>::infinity();

  patch::Parameters fit;
  double rate = 0;  ///< at which a misfit falls
  double spacing = 0;
  double breadth = unlimited;   ///< a window keeps only so much of its square, along the interface
  double thickest = unlimited;  ///< they lie only where the slower material is a layer thinner than this
};

/// What tells `cfm-yee` from `cfm4`, with the user's choices applied.
struct Method {
  bool fourth_order = false;
  bool staircase = false;
  patch::Parameters patch;
  double least_side = 0;         ///< to which a patch shrinks on a tight bend
  std::vector<Windows> damping;  ///< empty for none

  /// How many nodes a difference reaches on each side.
  [[nodiscard]] int radius() const { return fourth_order ? 2 : 1; }
};

/// The greatest stable c dt / h of the bulk scheme.
double courant_limit(Scheme scheme);

/// Throws InputError for a patch setting that is out of range.
Method choose_method(const Settings& settings, double top_speed);

}  // namespace seamwave::schemes::cfm
