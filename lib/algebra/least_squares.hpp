#pragma once

#include <vector>

#include "algebra/rows.hpp"

namespace seamwave::algebra {

/// The triangular factor R of a tall matrix A = Q R, by Householder QR with unit columns.
///
/// Q is as large as A and is not kept: A is cheap to form again, and the seminormal equations R'R x = A'b
/// with one step of refinement are as accurate as Q while the condition number is under about 1e7.
class LeastSquares {
 public:
  explicit LeastSquares(const Rows& matrix);

  /// The smallest diagonal entry of R: near 0 for a matrix that is rank-deficient, and at most 1.
  [[nodiscard]] double smallest_pivot() const { return smallest_pivot_; }
  /// Row k of the result is the x that minimizes |A x - b| for b in row k of `right_sides`.
  [[nodiscard]] Rows solve(const Rows& matrix, const Rows& right_sides) const;
  /// Row k of the result, times any b, is row k of `functionals` times the x that minimizes |A x - b|.
  [[nodiscard]] Rows weights(const Rows& matrix, const Rows& functionals) const;

  /// Row k of the result is column k of R^-1.
  [[nodiscard]] Rows inverse_factor(int columns) const;

 private:
  std::vector<double> packed_;  // the columns of R down to the diagonal, for the unscaled A
  double smallest_pivot_ = 0;
};

}  // namespace seamwave::algebra
