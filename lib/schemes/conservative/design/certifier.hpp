#pragma once

#include <span>
#include <vector>

#include "schemes/conservative/design/subpixel_averaging.hpp"

namespace seamwave::schemes::conservative {

/// Proves that the whole operator is stable, by factoring matrices no larger than one curve's band.
///
/// K = B + the sum of one R for each group of the band. An R is the group's designed changes, plus the
/// averaged scheme's elements that touch it; those that touch one element share it equally. B is the
/// other elements, so it is positive semidefinite and at most the diagonal S of their shares. Then K >= 0 if
/// every R >= 0. And step^2 K < 4 M if the diagonal 4 M / step^2 - S can be dealt out to the groups so that
/// each part exceeds its R.
class Certifier {
 public:
  Certifier(const Model& model, const Band& band, const SubpixelAveraging& averaged, double step,
            const schedule::Workers& workers);

  /// Nodes where a mass is not positive, K is not symmetric, or a matrix is not definite. A group that has
  /// passed is looked at again only after reopen().
  [[nodiscard]] std::vector<grid::Node> find_failures(const BandRows& rows);
  /// The rows of these band nodes have changed.
  void reopen(std::span<const int> band_nodes);

 private:
  /// The row of a group's R at one node, before the designed changes.
  struct Member {
    grid::Node node;
    int band_node = NodeSet::absent;
    bool is_own = false;  ///< a band node of this group
    StiffnessRow row{};
    /// The member's part of the diagonal is fixed + per_mass * 4 M / step^2.
    double fixed = 0;
    double per_mass = 0;
  };
  struct Group {
    std::vector<Member> members;  ///< row by row
    bool has_passed = false;
  };
  /// A member's row with its changes, and the members that it reaches.
  struct Row {
    StiffnessRow entries{};
    std::array<int, band_points> columns{};
  };

  [[nodiscard]] std::vector<std::pair<int, Member>> members_at(grid::Node node) const;
  [[nodiscard]] std::vector<grid::Node> check(const Group& group, const BandRows& rows) const;
  [[nodiscard]] std::vector<int> check_definite(const Group& group, const std::vector<Row>& matrix,
                                                const BandRows& rows, bool upper) const;

  const Model& model_;
  const Band& band_;
  const SubpixelAveraging& averaged_;
  const schedule::Workers& workers_;
  double step_;
  std::vector<Group> groups_;
};

}  // namespace seamwave::schemes::conservative
