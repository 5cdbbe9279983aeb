#pragma once

#include <array>
#include <optional>
#include <vector>

#include "geometry/arrangement.hpp"
#include "grid/lattice.hpp"
#include "schedule/workers.hpp"

namespace seamwave::schemes {

/// The region of every node, ghosts included, as runs along the rows: its size follows the interface's
/// length.
class RegionMap {
 public:
  /// The region of a node beyond an embedded boundary.
  static constexpr int outside = -1;

  RegionMap(const grid::Lattice& lattice, const geometry::Arrangement& geometry,
            const std::optional<Box>& embedded, const schedule::Workers& workers);

  [[nodiscard]] const std::vector<geometry::RegionRun>& row(Component component, int j) const;
  [[nodiscard]] int at(Component component, grid::Node node) const;
  /// The runs of a row, cut to the columns `begin` to `end` - 1.
  [[nodiscard]] std::vector<geometry::RegionRun> row(Component component, int j, int begin, int end) const;

 private:
  std::array<std::vector<std::vector<geometry::RegionRun>>, 3> rows_;
};

}  // namespace seamwave::schemes
