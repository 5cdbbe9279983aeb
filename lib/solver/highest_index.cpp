#include "solver/highest_index.hpp"

#include <algorithm>
#include <cmath>

namespace seamwave::solver {

double highest_index(const schemes::Model& model) {
  double square = 0;
  for (int j = 0; j < model.lattice.y().cells; ++j) {
    for (const auto& run : model.regions.row(Component::z, j, 0, model.lattice.x().cells)) {
      const Material& material = model.material_of(run.region);
      // A graded material is smooth, so a few of each row's nodes will do.
      const int stride =
          schemes::is_constant(material) ? run.end - run.begin : (run.end - run.begin) / 32 + 1;
      for (int i = run.begin; i < run.end; i += stride) {
        const Point at = grid::position_of(Component::z, {i, j});
        square = std::max(square, material.epsilon(at) * material.mu(at));
      }
    }
  }
  return std::sqrt(square);
}

}  // namespace seamwave::solver
