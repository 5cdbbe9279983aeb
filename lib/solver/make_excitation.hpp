#pragma once

#include "schemes/model.hpp"

namespace seamwave::solver {

/// Checks a problem's sources and puts them in cells. The model has its layers and its time step. A scheme
/// needs `clearance` cells between an interface and a side of the total-field box.
schemes::Excitation make_excitation(const Problem& problem, const schemes::Model& model, double clearance);

}  // namespace seamwave::solver
