#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geometry/arrangement.hpp"
#include "grid/lattice.hpp"
#include "schemes/open/absorbing_layers.hpp"
#include "schemes/open/excitation.hpp"
#include "schemes/region_map.hpp"
#include "schemes/revision.hpp"
#include "seamwave/problem.hpp"

namespace seamwave::schemes {

/// A checked problem as every scheme sees it: lengths and times in cells, positions from the low corner, and
/// the Ez polarization (an Hz problem arrives as its dual). Only messages return to the user's units.
struct Model {
  grid::Lattice lattice;
  geometry::Arrangement geometry;
  RegionMap regions;
  std::vector<Material> materials;  ///< by region
  std::vector<int> media;           ///< by region: the first region that no interface separates from it
  double dt = 0;
  double top_speed = 0;  ///< of a wave, over all the nodes

  std::function<Fields(const Site&)> initial_fields;
  FieldFunction history;
  FieldFunction boundary_values;
  std::optional<Box> embedded_boundary;
  FieldFunction volume_source;
  JumpFunction jumps;
  AbsorbingLayers layers;
  Excitation excitation;
  std::vector<std::string> warnings;  ///< those that hold for every scheme
  Revision revision = Revision::current;

  [[nodiscard]] int medium_of(int region) const {
    return region == RegionMap::outside ? region : media[region];
  }
  /// Outside an embedded boundary, where there is no field, the background goes on.
  [[nodiscard]] const Material& material_of(int region) const {
    return materials[region == RegionMap::outside ? 0 : region];
  }
  /// The cells whose energy counts: those between the layers, or those well inside the total-field box.
  [[nodiscard]] grid::NodeRange energy_nodes() const;
  /// "(x, y)" in the user's units.
  [[nodiscard]] std::string describe(Point cells) const;
};

inline bool is_constant(const Material& material) {
  return material.epsilon.is_constant() && material.mu.is_constant();
}

}  // namespace seamwave::schemes
