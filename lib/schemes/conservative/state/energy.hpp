#pragma once

#include "schemes/conservative/operator/wave_operator.hpp"

namespace seamwave::schemes::conservative {

/// (1/2) |(after - before) / dt|^2_M + (1/2) before' K after, less its dt^2 error, for two whole arrays of w.
/// In an open domain it covers Model::energy_nodes.
double energy_of(const Model& model, const WaveOperator& wave_operator, const double* before,
                 const double* after, const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
