#pragma once

#include "schemes/model.hpp"

namespace seamwave::solver {

/// Checks the domain's absorbing layers and gives them to the model, with a warning where they will reflect.
void add_layers(const Domain& domain, schemes::Model& model);

}  // namespace seamwave::solver
