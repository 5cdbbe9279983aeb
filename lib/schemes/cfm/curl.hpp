// The right-hand side of Maxwell's equations on the staggered grid, with no interface. They are (5) in
// Law and Nave (2022):
//
//   mu Hx_t = -Ez_y      mu Hy_t = Ez_x      eps Ez_t = Hy_x - Hx_y
#pragma once

#include <array>
#include <vector>

#include "grid/field_store.hpp"
#include "kernels/kernels.hpp"
#include "schemes/model.hpp"

namespace seamwave::schemes::cfm {

/// One node that a stencil reads, from the node that it updates.
struct Arm {
  Component source;
  int di;
  int dj;
  double weight;
};

std::vector<Arm> arms_of(Component target, int radius);

/// How an addition to dt times the right-hand side is shared among the levels, after the step.
std::vector<double> increment_shares(bool multistep);

/// eps at a z node, and mu at the others.
double inertia_at(const Model& model, Component component, Point at, int region);

/// Sweeps rows as runs of one material. A constant material costs one number a run, not one a node.
class CurlSweep {
 public:
  CurlSweep(const Model& model, const schedule::Workers& workers);

  /// Advances row j of `target` by dt times the right-hand side of the fields in `source`.
  void advance_row(kernels::CurlKernel kernel, Component component, int j, const grid::FieldStore& source,
                   grid::FieldStore& target) const;
  /// The same for the part of Ez that Hx drives, on `count` nodes. Its levels follow each other from `split`
  /// on.
  void advance_split(kernels::CurlKernel kernel, int j, int begin, int count, const grid::FieldStore& source,
                     double* split) const;

 private:
  struct Run {
    int begin;
    int count;
    double scale;
    std::vector<double> grading;
  };

  grid::Lattice lattice_;
  std::array<std::vector<std::vector<Run>>, 3> rows_;
};

}  // namespace seamwave::schemes::cfm
