#pragma once

#include <vector>

#include "schemes/conservative/averaged.hpp"

namespace seamwave::schemes::conservative {

/// The designed rows, by band node.
struct BandRows {
  std::vector<double> masses;
  std::vector<StiffnessRow> stiffness;
};

/// Proves that the whole operator is stable, by factoring matrices no larger than the band.
///
/// K = R + B, where B is the sum of the averaged scheme's elements that touch no band node. So B is positive
/// semidefinite and at most the diagonal S of their shares. Then K >= 0 if R >= 0, and step^2 K < 4 M if
/// 4 M / step^2 - S - R > 0. R lives on the band and the two rings of nodes around it.
class Certifier {
 public:
  Certifier(const Model& model, const Band& band, const AveragedScheme& start, double step,
            const schedule::Workers& workers);

  /// Nodes where a mass is not positive, K is not symmetric, or one of the two matrices is not definite.
  [[nodiscard]] std::vector<grid::Node> find_failures(const BandRows& rows) const;

 private:
  /// Nodes that R connects, as numbers in `zone_`.
  using Group = std::vector<int>;

  [[nodiscard]] std::vector<Group> connected_groups(const BandRows& rows) const;
  [[nodiscard]] const StiffnessRow& row_of(int zone_node, const BandRows& rows) const;
  [[nodiscard]] bool is_sound(int zone_node, const BandRows& rows) const;
  [[nodiscard]] std::vector<int> check(const Group& group, const std::vector<int>& places,
                                       const BandRows& rows, bool upper) const;

  const Model& model_;
  const Band& band_;
  const schedule::Workers& workers_;
  double step_;
  NodeSet zone_;
  std::vector<int> band_numbers_;
  std::vector<std::array<int, band_points>> neighbours_;
  std::vector<AveragedScheme::Part> ring_parts_;  // off the band: the row of R, with the shares of B
};

}  // namespace seamwave::schemes::conservative
