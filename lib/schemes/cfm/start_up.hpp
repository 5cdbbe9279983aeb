#pragma once

#include <span>

#include "schemes/cfm/row_updater.hpp"

namespace seamwave::schemes::cfm {

/// Fills `fields` with Ez at time 0, H half a step before, and the multistep method's partial sums, from the
/// model's history, from its initial fields, or from rest. `closure` and `updater` are those of the steps.
void start_up(const Model& model, const Method& method, const CurlSweep& sweep, Closure& closure,
              const RowUpdater& updater, grid::FieldStore& fields, const schedule::Workers& workers);

}  // namespace seamwave::schemes::cfm
