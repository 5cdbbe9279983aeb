#pragma once

#include <span>

#include "algebra/rows.hpp"
#include "geometry/arrangement.hpp"
#include "kernels/dense.hpp"
#include "patch/continuation/taylor.hpp"

namespace seamwave::patch {

/// A constant material, for eps u_tt = div(grad u / mu).
struct Medium {
  double epsilon = 1;
  double mu = 1;
};

/// The correction function of a section of interface, with time derivatives traded for space derivatives: the
/// linear map from the polynomial on one side to that on the other which minimizes the squares of
///
///   [L^m u]   and   [dn L^m u / mu],   L = Laplacian / (eps mu),   m = 0, 1, ...
class Continuation {
 public:
  /// The points need `at`, `normal` and `weight`. Both polynomials are written about `origin`.
  Continuation(Point origin, std::span<const geometry::InterfacePoint> points, Medium inner, Medium outer);

  [[nodiscard]] Point origin() const { return origin_; }
  /// Takes a form on the far side's polynomial to the form on the near side's that gives the same value.
  /// The far side is the outer one if `outward`.
  [[nodiscard]] TaylorForm pull_back(const TaylorForm& form, bool outward) const;

 private:
  Point origin_;
  /// Inward and outward. Row k is the far side's coefficient k, as a form on the near side.
  std::array<algebra::Rows, 2> maps_;
  decltype(kernels::DenseKernels::add_columns) add_columns_;
};

}  // namespace seamwave::patch
