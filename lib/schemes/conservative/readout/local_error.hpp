#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algebra/band_matrix.hpp"
#include "schemes/conservative/design/design.hpp"
#include "schemes/conservative/operator/wave_operator.hpp"

namespace seamwave::schemes::conservative {

/// The nodes within a radius of a point, but for those beyond a Dirichlet wall, numbered row by row.
class Disc {
 public:
  Disc(const grid::Lattice& lattice, Point center, double radius);

  [[nodiscard]] const std::vector<grid::Node>& nodes() const { return nodes_; }
  [[nodiscard]] int find(grid::Node node) const {
    const grid::Node local{node.i - first_.i, node.j - first_.j};
    return grid::NodeRange{0, side_, 0, side_}.contains(local) ? numbers_[local.j * side_ + local.i]
                                                               : NodeSet::absent;
  }

 private:
  int side_;
  grid::Node first_;
  std::vector<int> numbers_;
  std::vector<grid::Node> nodes_;
};

/// What the errors of the band's rows add to a solution, so that a fit to the nodes can allow for it.
///
/// No symmetric rows with a diagonal mass are exact to degree 4, nor to degree 3 at a slanted interface. So
/// the discrete solution is u + d, where K d = -r(u) and r is the rows' residual. d is small but only a few
/// cells wide, and would cost the in-plane field up to two orders. It is found on a small disc about the
/// point.
///
/// That takes u for one polynomial over the whole disc. Beside a tight bend the local solutions do not reach
/// so far, and d would be a greater error than the one that it corrects. So it fades out there.
class LocalError {
 public:
  /// Of the disc that serves one point.
  static constexpr double radius = 6.5;

  /// K on a disc, which points on all sides of an interface can share.
  struct System {
    Disc disc;
    std::vector<int> band_nodes;  ///< by node of the disc
    double share = 0;             ///< of d that is kept
    /// Absent if the share is 0, and on a domain smaller than the disc, where the certificate does not cover
    /// this matrix.
    std::optional<algebra::BandMatrix> factor;
  };

  /// d on a disc, as forms on u's polynomial about `origin`.
  struct Solution {
    const Disc& disc;
    Point origin;
    std::vector<ErrorForm> values;  ///< empty for none

    /// At a node, for the polynomial about another point on the same side of every interface.
    [[nodiscard]] ErrorForm at(grid::Node node, Point about) const;
  };

  LocalError(const Model& model, const WaveOperator& wave_operator, const Design& design,
             const LocalSolutions& solutions);

  [[nodiscard]] System system_on(Disc disc) const;
  /// Each node's residual is carried to the origin along the straight line.
  [[nodiscard]] Solution solve(const System& system, Point origin) const;
  /// The same, several times quicker. A node that sees the origin across its own nearest interface takes its
  /// residual from `beyond`.
  [[nodiscard]] Solution solve(const System& system, const Site& origin,
                               std::span<const ErrorForm> beyond) const;
  /// By band node: its residual, as a form on the polynomial beyond its nearest interface.
  [[nodiscard]] std::vector<ErrorForm> residuals_beyond(const schedule::Workers& workers) const;

 private:
  [[nodiscard]] double share_kept(std::span<const int> band_nodes) const;
  /// The residual of any node, one beyond a mirror wall included.
  [[nodiscard]] ErrorForm residual_at(grid::Node node, int band_node) const;
  [[nodiscard]] ErrorForm carried_straight(grid::Node node, int band_node, Point origin,
                                           const geometry::Vicinity& vicinity) const;
  /// carried(node, band node, vicinity) is a node's residual, as a form about the origin.
  template <class Carried>
  [[nodiscard]] Solution solve_for(const System& system, Point origin, Carried carried) const;

  const Model& model_;
  const WaveOperator& operator_;
  const Design& design_;
  const LocalSolutions& solutions_;
};

}  // namespace seamwave::schemes::conservative
