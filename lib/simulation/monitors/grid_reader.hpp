#pragma once

#include <array>

#include "grid/array.hpp"
#include "simulation/monitors/recorder.hpp"

namespace seamwave::simulation {

FieldGrid field_grid(const Host& host);

/// Reads the fields of the whole grid, and brings them to the z nodes.
///
/// A reading has four arrays, each on its own nodes and at its own time. Sums over time are taken array by
/// array, and only the sum is moved in space. cfm-yee and cfm4 hold x and y half a cell away along one axis,
/// so each is interpolated from four nodes of the same medium; where a medium is too narrow for that, the
/// scheme's patches give the value.
class GridReader {
 public:
  /// The first three are x, y and z; the last is x and y at each narrow place.
  static constexpr int arrays = 4;
  using Reading = std::array<grid::Array<double, 2>, arrays>;

  explicit GridReader(const Host& host);

  [[nodiscard]] std::array<std::size_t, 2> shape_of(int array) const;
  /// How many steps an array is behind the present.
  [[nodiscard]] double lag_of(int array) const { return is_staggered_ && array < 2 ? 0.5 : 0; }
  /// The imaginary part needs Host::is_complex.
  [[nodiscard]] grid::Array<double, 2> read(int array, Part part) const;
  /// In the user's polarization.
  [[nodiscard]] FieldFrame on_z_nodes(Reading reading) const;

 private:
  /// Calls visit(z node, its stencil on the component's own nodes) wherever there is a field.
  template <class Visit>
  void for_each_stencil(Component component, Visit visit) const;

  const Host& host_;
  const schemes::Model& model_;
  bool is_staggered_;
  std::vector<std::size_t> narrow_;  // z nodes
  std::unique_ptr<schemes::Sampler> narrow_sampler_;
};

}  // namespace seamwave::simulation
