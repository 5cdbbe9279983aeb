#include "algebra/damped_fit.hpp"

#include <algorithm>
#include <utility>

#include "algebra/least_squares.hpp"
#include "kernels/kernels.hpp"

namespace seamwave::algebra {

namespace {

/// The least pivot of the normal equations, over its diagonal entry, tells about how many digits they lose.
constexpr double refined_below = 1e-3;
constexpr double hopeless_below = 1e-8;

Rows weights_by_qr(const Rows& matrix, std::span<const double> damping, const Rows& functionals) {
  Rows damped = matrix;
  for (int column = 0; column < matrix.columns; ++column) damped.add()[column] = damping[column];
  const Rows all = LeastSquares(damped).weights(damped, functionals);
  Rows weights{matrix.count(), {}};
  for (int k = 0; k < all.count(); ++k) std::copy_n(all[k].begin(), weights.columns, weights.add().begin());
  return weights;
}

}  // namespace

Rows damped_fit_weights(const Rows& matrix, std::span<const double> damping, const Rows& functionals) {
  const kernels::DenseKernels dense = kernels::best_kernels().dense;
  const int count = matrix.count();
  const int rows = kernels::padded(count);
  const int order = kernels::padded(matrix.columns);
  std::vector<double> memory((2 * rows + order + 3) * order + rows);
  double* unused = memory.data();
  const auto take = [&](int height, int width) {
    return kernels::Panel{std::exchange(unused, unused + height * width), height, height, width};
  };
  const kernels::Panel a = take(rows, order);
  const kernels::Panel minus_transpose = take(order, rows);
  const kernels::Panel normal = take(order, order);
  double* diagonal = take(order, 1).values;
  double* x = take(order, 1).values;
  double* residual = take(order, 1).values;
  double* w = take(rows, 1).values;

  for (int row = 0; row < count; ++row) {
    const std::span<const double> entries = matrix[row];
    for (int k = 0; k < matrix.columns; ++k) {
      a.values[k * rows + row] = entries[k];
      minus_transpose.values[row * order + k] = -entries[k];
    }
  }
  dense.subtract_outer(normal, minus_transpose);
  for (int k = 0; k < order * order; ++k) normal.values[k] = -normal.values[k];
  for (int k = 0; k < order; ++k)
    diagonal[k] = normal.values[k * (order + 1)] += k < matrix.columns ? damping[k] * damping[k] : 1;

  double least_pivot = dense.factor_panel(normal) ? 1 : 0;
  for (int k = 0; k < order; ++k) {
    const double root = normal.values[k * (order + 1)];
    least_pivot = std::min(least_pivot, root * root / diagonal[k]);
  }
  if (!(least_pivot > hopeless_below)) return weights_by_qr(matrix, damping, functionals);

  // The weights of a functional f are w = A x, where A'w + D^2 x = f.
  const auto add_solution_for = [&](const double* right_side) {
    std::copy_n(right_side, order, x);
    dense.forward_solve(normal, x);
    dense.back_solve(normal, x);
    dense.add_columns(w, a, x);
  };
  Rows weights{count, std::vector<double>(static_cast<std::size_t>(count) * functionals.count())};
  for (int functional = 0; functional < functionals.count(); ++functional) {
    std::fill_n(w, rows, 0.0);
    std::ranges::copy(functionals[functional], residual);
    add_solution_for(residual);
    if (least_pivot < refined_below) {
      dense.add_columns(residual, minus_transpose, w);
      for (int k = 0; k < matrix.columns; ++k) residual[k] -= damping[k] * damping[k] * x[k];
      add_solution_for(residual);
    }
    std::copy_n(w, count, weights[functional].begin());
  }
  return weights;
}

}  // namespace seamwave::algebra
