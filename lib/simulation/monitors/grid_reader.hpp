#pragma once

#include <array>

#include "simulation/monitors/recorder.hpp"

namespace seamwave::simulation {

FieldGrid field_grid(const Host& host);

/// Reads the fields of the whole grid, and brings them to the z nodes.
///
/// A reading has parts, each on its own nodes and at its own time. Sums over time are taken part by part, and
/// only the sum is moved in space. cfm-yee and cfm4 hold x and y half a cell away along one axis, so each is
/// interpolated from four nodes of the same medium; where a medium is too narrow for that, the scheme's
/// patches give the value.
class GridReader {
 public:
  /// The first three are x, y and z; the last is x and y at each narrow place.
  static constexpr int parts = 4;
  using Reading = std::array<std::vector<double>, parts>;

  explicit GridReader(const Host& host);

  [[nodiscard]] std::size_t size_of(int part) const;
  /// How many steps a part is behind the present.
  [[nodiscard]] double lag_of(int part) const { return is_staggered_ && part < 2 ? 0.5 : 0; }
  [[nodiscard]] std::vector<double> read(int part) const;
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
