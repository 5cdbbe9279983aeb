#include "schemes/conservative/band.hpp"

#include "geometry/plane.hpp"
#include "schemes/conservative/knob.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// A superset of the band: squares about points along every seam.
NodeSet find_candidates(const Model& model) {
  constexpr double spacing = 3;
  const double radius = Band::half_width() + spacing / 2;
  std::vector<grid::Node> nodes;
  const auto& seams = model.geometry.seams();
  for (int seam = 0; seam < static_cast<int>(seams.size()); ++seam) {
    const int count = static_cast<int>(seams[seam].length / spacing) + 1;
    for (int k = 0; k < count; ++k) {
      const Point at = model.geometry.point_on(seam, (k + 0.5) / count * seams[seam].length).at;
      const auto first = [&](double center) { return std::max(0, static_cast<int>(center - radius - 1)); };
      for (int j = first(at.y); j < model.lattice.y().cells && j < at.y + radius; ++j) {
        for (int i = first(at.x); i < model.lattice.x().cells && i < at.x + radius; ++i) {
          if (geometry::distance(position_of({i, j}), at) <= radius) nodes.push_back({i, j});
        }
      }
    }
  }
  return {model.lattice, nodes};
}

}  // namespace

double Band::half_width() { return KNOB("BAND", 4.5) - 1e-6; }

Band find_band(const Model& model, const schedule::Workers& workers) {
  const NodeSet candidates = find_candidates(model);
  std::vector<std::optional<geometry::SeamPoint>> nearest(candidates.size());
  workers.for_each(nearest.size(), [&](std::size_t k) {
    nearest[k] = model.geometry.nearest(position_of(candidates[static_cast<int>(k)]), Band::half_width());
  });
  std::vector<grid::Node> nodes;
  std::vector<geometry::SeamPoint> feet;
  std::vector<double> distances;
  for (int k = 0; k < candidates.size(); ++k) {
    if (!nearest[k]) continue;
    nodes.push_back(candidates[k]);
    feet.push_back(*nearest[k]);
    distances.push_back(geometry::distance(nearest[k]->at, position_of(candidates[k])));
  }
  return {{model.lattice, nodes}, std::move(feet), std::move(distances)};
}

}  // namespace seamwave::schemes::conservative
