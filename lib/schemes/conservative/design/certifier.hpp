#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

#include "schemes/conservative/design/overlapping_tiles.hpp"
#include "schemes/conservative/design/subpixel_averaging.hpp"

namespace seamwave::schemes::conservative {

/// Proves that the whole operator is stable, by factoring matrices no larger than one curve's band.
///
/// K = B + the sum of one R for each group of the band. An R is the group's designed changes, plus the
/// averaged scheme's elements that touch it; those that touch one element share it equally. B is the
/// other elements, so it is positive semidefinite and at most the diagonal S of their shares. Then K >= 0 if
/// every R >= 0. And step^2 K < 4 M if the diagonal 4 M / step^2 - S can be dealt out to the groups so that
/// each part exceeds its R.
///
/// The R of a large group is dealt out again to tiles. It is a sum over pairs of -R_ij |w_i - w_j|^2, and
/// each tile takes a share of every pair near it.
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
  struct Tile {
    std::vector<int> members;
    bool has_passed = false;
    int failures = 0;  ///< in a row
  };
  struct Group {
    std::vector<Member> members;  ///< row by row
    std::map<int, Tile> tiles;    ///< none if it is checked whole
    std::set<int> neighbours;     ///< the groups that have a member in common with it
    bool has_passed = false;      ///< on its own
  };
  /// A member's row with its changes, and the members that it reaches.
  struct Row {
    StiffnessRow entries{};
    std::array<int, band_points> columns{};
  };

  [[nodiscard]] std::vector<std::pair<int, Member>> members_at(grid::Node node) const;
  [[nodiscard]] StiffnessRow designed_row(const Member& member, const BandRows& rows) const;
  /// A tile's share of each member that it touches, designed changes included.
  [[nodiscard]] std::vector<Member> share_of(const Group& group, int tile, const BandRows& rows) const;
  [[nodiscard]] std::vector<grid::Node> check_tiles(Group& group, const BandRows& rows) const;
  [[nodiscard]] std::vector<grid::Node> check(const std::vector<Member>& members, const BandRows& rows) const;
  [[nodiscard]] std::vector<int> check_definite(const std::vector<Member>& members,
                                                const std::vector<Row>& matrix, const BandRows& rows,
                                                bool upper) const;

  /// A group may fail only for want of what was dealt to a neighbour. So this checks the sum of the R of the
  /// failed groups and their neighbours, and puts what it finds in place of their own failures.
  void check_with_neighbours(const BandRows& rows, std::vector<std::vector<grid::Node>>& found) const;

  const Model& model_;
  const Band& band_;
  const SubpixelAveraging& averaged_;
  const schedule::Workers& workers_;
  double step_;
  OverlappingTiles tiles_;
  std::vector<Group> groups_;
};

}  // namespace seamwave::schemes::conservative
