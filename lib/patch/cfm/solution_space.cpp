#include "patch/cfm/solution_space.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>

#include "algebra/least_squares.hpp"
#include "patch/cfm/patch.hpp"

namespace seamwave::patch {

namespace {

using Eigen::Index;
using Eigen::MatrixXd;

MatrixXd rows_as_columns(const algebra::Rows& rows) {
  return Eigen::Map<const MatrixXd>(rows.values.data(), rows.columns, rows.count());
}

algebra::Rows columns_as_rows(const MatrixXd& matrix) {
  return {static_cast<int>(matrix.rows()), {matrix.data(), matrix.data() + matrix.size()}};
}

MatrixXd product(const MatrixXd& left, const MatrixXd& right) { return left * right; }

/// Orthonormal columns whose span holds that of the given ones.
MatrixXd orthonormal(const MatrixXd& columns) {
  MatrixXd result = MatrixXd::Identity(columns.rows(), std::min(columns.rows(), columns.cols()));
  result.applyOnTheLeft(Eigen::HouseholderQR<MatrixXd>(columns).householderQ());
  return result;
}

/// With A = Q R, the fit at the samples is P s + Q_s Q_d' d for the scaled samples s and data d, and
/// P = Q_s Q_s' is symmetric. It keeps a solution, so the free ones are its eigenvectors of eigenvalue
/// near 1. Along any other, of eigenvalue p, a solution has s = p s + Q_s Q_d' d.
class Splitter {
 public:
  Splitter(const LeastSquaresForm& form, const algebra::LeastSquares& factor, const Layout& layout)
      : form_(form),
        layout_(layout),
        drives_(std::ssize(form.data_scales) - std::ssize(layout.samples)),
        rows_(rows_as_columns(form.matrix).leftCols(std::ssize(form.data_scales)).transpose()),
        inverse_(rows_as_columns(factor.inverse_factor(form.matrix.columns))) {}

  [[nodiscard]] SampledSolutions split(bool out_of_plane, Index solutions,
                                       std::span<const double> root_inertias) const {
    std::vector<Index> members;
    for (Index k = 0; k < std::ssize(layout_.samples); ++k) {
      if ((layout_.samples[k].component == Component::z) == out_of_plane) members.push_back(k);
    }
    MatrixXd sampled(members.size(), rows_.cols());
    for (Index k = 0; k < sampled.rows(); ++k) sampled.row(k) = rows_.row(drives_ + members[k]);
    const MatrixXd range = range_of(sampled);
    const MatrixXd reduced = product(product(range.transpose(), sampled), inverse_);
    const Eigen::SelfAdjointEigenSolver<MatrixXd> fit(product(reduced, reduced.transpose()));

    const Index others = std::max<Index>(0, range.cols() - solutions);
    MatrixXd shapes = product(range, fit.eigenvectors());
    for (Index k = 0; k < shapes.rows(); ++k) {
      shapes.row(k) *= root_inertias[members[k]] / form_.data_scales[drives_ + members[k]];
    }
    const MatrixXd coefficients =
        product(inverse_, product(reduced.transpose(), fit.eigenvectors().leftCols(others)));
    MatrixXd weights = product(rows_.topRows(drives_), coefficients);
    for (Index k = 0; k < drives_; ++k) weights.row(k) *= form_.data_scales[k];
    for (Index k = 0; k < others; ++k) weights.col(k) /= 1 - fit.eigenvalues()[k];
    return {columns_as_rows(orthonormal(shapes.rightCols(range.cols() - others))),
            columns_as_rows(shapes.leftCols(others)), columns_as_rows(weights)};
  }

 private:
  /// Only the basis functions without a factor t are seen by the samples; the others' columns are rounding.
  static MatrixXd range_of(const MatrixXd& sampled) {
    const double rounding = 1e-13 * sampled.norm();
    MatrixXd seen(sampled.rows(), sampled.cols());
    Index count = 0;
    for (Index k = 0; k < sampled.cols(); ++k) {
      if (sampled.col(k).norm() > rounding) seen.col(count++) = sampled.col(k);
    }
    return orthonormal(seen.leftCols(count));
  }

  const LeastSquaresForm& form_;
  const Layout& layout_;
  Index drives_;
  MatrixXd rows_;     // of the data and the samples
  MatrixXd inverse_;  // of R
};

}  // namespace

std::optional<SolutionSpace> solution_space(const Parameters& parameters, const Layout& layout,
                                            std::span<const double> root_inertias) {
  const LeastSquaresForm form = Functional(parameters, layout).form();
  const algebra::LeastSquares factor(form.matrix);
  if (!is_determined(parameters, layout, factor)) return std::nullopt;
  // At one time, a solution on one side fixes that on the other. Ez is any polynomial of degree k there, and
  // H the curl of any of degree k + 1.
  const int k = parameters.degree;
  const Splitter splitter(form, factor, layout);
  return SolutionSpace{splitter.split(false, (k + 2) * (k + 3) / 2 - 1, root_inertias),
                       splitter.split(true, (k + 1) * (k + 2) / 2, root_inertias)};
}

}  // namespace seamwave::patch
