#pragma once

#include <span>
#include <vector>

#include "schemes/cfm/curl.hpp"
#include "schemes/cfm/method.hpp"

namespace seamwave::schemes::cfm {

/// The absorbing layers, in Berenger's split form with an integrating factor.
///
/// Hy, and the part of Ez that Hy drives, decay at the rate sigma(x); Hx and the other part at sigma(y). Each is
/// scaled by exp(-sigma dt / 2), with its partial sums, before and after the plain step. That puts d/dt + sigma in
/// the place of d/dt in the scheme's own time difference, which is an exact stretch of the axis, and draws the
/// multistep method's parasitic roots inward.
class SplitLayers {
 public:
  SplitLayers(const Model& model, const Method& method, const CurlSweep& sweep);

  /// Half a step's decay of one row.
  void damp(Component component, int j, grid::FieldStore& fields);
  /// Steps the part of Ez that Hx drives, which is kept in the layers only.
  void advance_split(kernels::CurlKernel kernel, int j, const grid::FieldStore& source);

  /// All that it remembers from step to step.
  [[nodiscard]] std::span<double> memory() { return split_; }

 private:
  struct Span {
    int begin = 0;
    int count = 0;
    std::ptrdiff_t split = 0;  // where its levels start; they follow each other
  };

  const Model& model_;
  const CurlSweep& sweep_;
  void (*kernel_)(const kernels::DampedRun&);
  int levels_;
  std::array<std::vector<double>, 2> along_x_;  // the factors at the cells' centres, and at their faces
  std::array<std::vector<double>, 2> along_y_;
  std::vector<std::vector<Span>> rows_;
  std::vector<double> split_;
};

}  // namespace seamwave::schemes::cfm
