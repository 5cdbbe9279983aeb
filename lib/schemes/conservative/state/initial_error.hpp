#pragma once

#include "grid/field_store.hpp"
#include "schemes/conservative/operator/wave_operator.hpp"

namespace seamwave::schemes::conservative {

/// Gives an exact potential, one array of a store, the small local error that the band's rows leave on every
/// discrete solution.
///
/// Without it the run would shed the difference as short waves. Those are of size h^4 in w, but h^3 in the
/// fields. So this adds the d that solves (K / M + shift) d = -residual, where the residual is the rows'
/// error on the potential and the shift is of the order of the fields' own squared frequency.
void add_local_error(const Model& model, const WaveOperator& wave_operator,
                     const std::function<Fields(const Site&)>& fields, grid::FieldStore& store, int index,
                     const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
