#include "algebra/least_squares.hpp"

#include <Eigen/QR>

namespace seamwave::algebra {

namespace {

using Eigen::MatrixXd;

/// Row-major storage is the column-major storage of the transpose.
MatrixXd transpose_of(const Rows& rows) {
  return Eigen::Map<const MatrixXd>(rows.values.data(), rows.columns, rows.count());
}

Rows columns_as_rows(const MatrixXd& matrix) {
  return {static_cast<int>(matrix.rows()), {matrix.data(), matrix.data() + matrix.size()}};
}

MatrixXd unpack(const std::vector<double>& packed, int size) {
  MatrixXd upper = MatrixXd::Zero(size, size);
  const double* next = packed.data();
  for (int column = 0; column < size; next += ++column) std::copy_n(next, column + 1, &upper(0, column));
  return upper;
}

/// (R'R)^-1 b.
MatrixXd solve_normal(const MatrixXd& upper, MatrixXd right_sides) {
  upper.triangularView<Eigen::Upper>().transpose().solveInPlace(right_sides);
  upper.triangularView<Eigen::Upper>().solveInPlace(right_sides);
  return right_sides;
}

MatrixXd product(const MatrixXd& left, const MatrixXd& right) { return left * right; }

}  // namespace

LeastSquares::LeastSquares(const Rows& matrix) {
  MatrixXd scaled = transpose_of(matrix).transpose();
  const Eigen::VectorXd lengths = scaled.colwise().norm();
  if (scaled.rows() < scaled.cols() || !(lengths.minCoeff() > 0)) return;
  for (Eigen::Index column = 0; column < scaled.cols(); ++column) scaled.col(column) /= lengths[column];

  const Eigen::HouseholderQR<MatrixXd> qr(scaled);
  smallest_pivot_ = qr.matrixQR().diagonal().cwiseAbs().minCoeff();
  packed_.reserve(scaled.cols() * (scaled.cols() + 1) / 2);
  for (Eigen::Index column = 0; column < scaled.cols(); ++column) {
    for (Eigen::Index row = 0; row <= column; ++row)
      packed_.push_back(qr.matrixQR()(row, column) * lengths[column]);
  }
}

Rows LeastSquares::inverse_factor(int columns) const {
  MatrixXd inverse = MatrixXd::Identity(columns, columns);
  unpack(packed_, columns).triangularView<Eigen::Upper>().solveInPlace(inverse);
  return columns_as_rows(inverse);
}

Rows LeastSquares::solve(const Rows& matrix, const Rows& right_sides) const {
  const MatrixXd upper = unpack(packed_, matrix.columns);
  const MatrixXd a_transposed = transpose_of(matrix);
  const MatrixXd b = transpose_of(right_sides);
  MatrixXd x = solve_normal(upper, product(a_transposed, b));
  x += solve_normal(upper, product(a_transposed, b - product(a_transposed.transpose(), x)));
  return columns_as_rows(x);
}

Rows LeastSquares::weights(const Rows& matrix, const Rows& functionals) const {
  // The weights w of a functional f are the shortest solution of A'w = f.
  const MatrixXd upper = unpack(packed_, matrix.columns);
  const MatrixXd a_transposed = transpose_of(matrix);
  const MatrixXd a = a_transposed.transpose();
  const MatrixXd f = transpose_of(functionals);
  MatrixXd w = product(a, solve_normal(upper, f));
  w += product(a, solve_normal(upper, f - product(a_transposed, w)));
  return columns_as_rows(w);
}

}  // namespace seamwave::algebra
