#pragma once

#include <vector>

#include "geometry/gauss.hpp"
#include "grid/tiles.hpp"
#include "schemes/model.hpp"

namespace seamwave::schemes::conservative {

/// The ghost nodes beyond Dirichlet walls. The stepped unknown is the time integral of the z field, so each
/// step adds to them the integral of the boundary values over that step.
class PrescribedWalls {
 public:
  /// The sweep reads two ghosts, and the reconstruction of the fields three.
  static constexpr int depth = 3;
  /// For the imaginary part of a complex w, which real boundary values leave as it is.
  static constexpr int no_interval = -1;

  PrescribedWalls(const Model& model, const schedule::Workers& workers);

  /// The domain's nodes with those ghosts.
  static grid::NodeRange extent(const grid::Lattice& lattice);

  [[nodiscard]] bool exist() const {
    return model_.lattice.x().wall == grid::Wall::prescribed ||
           model_.lattice.y().wall == grid::Wall::prescribed;
  }

  /// Readies the intervals of `count` steps, from the level half a step after time level `first_step`.
  void prepare(std::int64_t first_step, int count);
  /// Readies the one interval from time 0 to `time`.
  void prepare_start(double time);
  /// next = now + the integral over one of them, on the ghosts of row j. Both point at node 0 of the row.
  void advance_row(int j, int interval, const double* now, double* next) const;

 private:
  struct Row {
    std::vector<int> columns;
    std::vector<double> profiles;  // [column][term]
  };

  [[nodiscard]] Site site_of(grid::Node node) const;
  [[nodiscard]] double time_in(int interval, double fraction) const {
    return (first_ + interval + fraction) * length_;
  }
  void integrate_signals(int intervals);

  const Model& model_;
  std::vector<geometry::GaussPoint> rule_ = geometry::gauss_rule(3, 0, 1);
  std::vector<Row> rows_;
  double first_ = 0;  // in intervals, so that no time depends on how the steps are grouped
  double length_ = 0;
  std::vector<double> signal_integrals_;  // [interval][term]
};

}  // namespace seamwave::schemes::conservative
