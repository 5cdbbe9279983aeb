#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <span>
#include <vector>

#include "schemes/conservative/operator/band.hpp"

namespace seamwave::schemes::conservative {

/// The low-order scheme from which the design starts, and to which a repair falls back: averaged masses and
/// harmonically averaged couplings. It is stable by construction, and is the 13-point stencil outside the
/// band.
///
/// Its stiffness is a sum of small positive semidefinite elements. With a the averaged 1 / mu of an edge and
/// D the difference along it:
///   - four nodes round a vertex give (1/2) sum of a (D w)^2, less 2 v a (Dx Dy w)^2 if the four a agree;
///   - three nodes in a line give (1/12 - v) (a2 D2 w - a1 D1 w)^2 / max(a1, a2).
/// Each element is at most a diagonal form, whose entries are its nodes' "shares". The step bound follows if
/// every mass covers its node's shares.
class SubpixelAveraging {
 public:
  /// One element, as it stands in the row of one of its nodes.
  struct Element {
    std::span<const int> points;
    std::span<const double> entries;
    double share = 0;
  };

  /// The masses cover the shares for any step up to `certified_step`.
  SubpixelAveraging(const Model& model, const Band& band, double certified_step,
                    const schedule::Workers& workers);

  [[nodiscard]] double mass(int band_node) const { return masses_[band_node]; }
  [[nodiscard]] const StiffnessRow& row(int band_node) const { return rows_[band_node]; }
  void for_each_element(grid::Node node, const std::function<void(const Element&)>& visit) const;
  /// The a of the edge from `low` to the next node along an axis.
  [[nodiscard]] double edge_coupling(grid::Node low, int axis) const;

  /// The factor of (Dx Dy w)^2 at a vertex, from its four edges and the least v of its nodes.
  static double twist_weight(const std::array<double, 4>& edges, double v) {
    const auto [least, most] = std::ranges::minmax(edges);
    return most - least <= 1e-12 * most ? 2 * v * least : 0;
  }
  /// The factor of (a2 D2 w - a1 D1 w)^2 at a node.
  static double bend_weight(double first, double second, double v) {
    return std::max(0.0, 1.0 / 12 - v) / std::max(first, second);
  }

 private:
  const Model& model_;
  const Band& band_;
  std::vector<double> masses_;
  std::vector<StiffnessRow> rows_;
  std::vector<std::array<std::array<double, 2>, 2>> edges_;  // [band node][axis][low or high side]
};

}  // namespace seamwave::schemes::conservative
