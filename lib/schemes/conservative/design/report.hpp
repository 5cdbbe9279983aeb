// What the user is told about a design.
#pragma once

#include <string>
#include <vector>

#include "schemes/conservative/design/design.hpp"
#include "seamwave/solver.hpp"

namespace seamwave::schemes::conservative {

struct Report {
  Certificate certificate;  ///< in the model's units
  std::vector<std::string> warnings;
};

/// Places of one kind where the order may fall.
struct RoughPlaces {
  std::string kind;
  std::vector<Point> points;
  std::string warning;
};

/// Those that the geometry shows before there is a design.
std::vector<RoughPlaces> foresee_rough_places(const Model& model);

Report report_on(const Model& model, const Design& design, const CornerZones& zones);

}  // namespace seamwave::schemes::conservative
