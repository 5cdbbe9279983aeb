#pragma once

#include "patch/cfm/functional.hpp"
#include "seamwave/settings.hpp"

namespace seamwave::schemes::cfm {

/// What tells `cfm-yee` from `cfm4`, with the user's choices applied.
struct Method {
  bool fourth_order = false;
  bool staircase = false;
  patch::Parameters patch;

  /// How many nodes a difference reaches on each side.
  [[nodiscard]] int radius() const { return fourth_order ? 2 : 1; }
};

/// The greatest stable c dt / h of the bulk scheme.
double courant_limit(Scheme scheme);

/// Throws InputError for a patch setting that is out of range.
Method choose_method(const Settings& settings, double top_speed);

}  // namespace seamwave::schemes::cfm
