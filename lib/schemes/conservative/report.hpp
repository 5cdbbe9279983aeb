// What the user is told about a design.
#pragma once

#include <string>
#include <vector>

#include "schemes/conservative/design.hpp"
#include "seamwave/solver.hpp"

namespace seamwave::schemes::conservative {

struct Report {
  Certificate certificate;  ///< in the model's units
  std::vector<std::string> warnings;
};

Report report_on(const Model& model, const Design& design);

}  // namespace seamwave::schemes::conservative
