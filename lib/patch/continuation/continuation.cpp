#include "patch/continuation/continuation.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/least_squares.hpp"
#include "kernels/kernels.hpp"

namespace seamwave::patch {

namespace {

using kernels::Panel;

constexpr int orders = taylor_degree + 1;
static_assert(taylor_terms % Panel::multiple == 0);

/// Each row stands as a column of the panel.
Panel panel_of(const algebra::Rows& rows) {
  return {const_cast<double*>(rows.values.data()), rows.columns, rows.columns, rows.count()};
}

algebra::Rows zeros(int columns, int count) {
  return {columns, std::vector<double>(static_cast<std::size_t>(columns) * count)};
}

algebra::Rows transposed(const algebra::Rows& rows) {
  const int count = rows.count();
  algebra::Rows result = zeros(count, rows.columns);
  for (int row = 0; row < count; ++row) {
    for (int k = 0; k < rows.columns; ++k) result[k][row] = rows[row][k];
  }
  return result;
}

/// Row (point, order) takes Laplacian^m of u or of dn u, with order = 2 m or 2 m + 1. Every row errs by the
/// first neglected derivatives, so all weigh the same. algebra::Rows of zeros pad the count for the kernels.
algebra::Rows conditions_at(Point origin, std::span<const geometry::InterfacePoint> points) {
  algebra::Rows conditions = zeros(taylor_terms, kernels::padded(points.size() * orders));
  int row = 0;
  for (const geometry::InterfacePoint& point : points) {
    const TaylorForm value = combine(std::sqrt(point.weight), value_at(point.at - origin), 0, {});
    std::array next{value, combine(point.normal.x, of_derivative(value, 1, 0), point.normal.y,
                                   of_derivative(value, 0, 1))};
    for (int order = 0; order < orders; ++order) {
      std::ranges::copy(next[order % 2], conditions[row++].begin());
      if (order + 2 < orders) next[order % 2] = of_laplacian(next[order % 2]);
    }
  }
  return conditions;
}

}  // namespace

Continuation::Continuation(Point origin, std::span<const geometry::InterfacePoint> points, Medium inner,
                           Medium outer)
    : origin_(origin) {
  const kernels::DenseKernels dense = kernels::best_kernels().dense;
  add_columns_ = dense.add_columns;
  const auto product = [&](const algebra::Rows& left, const algebra::Rows& right) {
    algebra::Rows result = zeros(left.columns, right.columns);
    dense.add_product(panel_of(result), panel_of(left), panel_of(right));
    return result;
  };

  // With A = Q R, the pseudo-inverse is R^-1 (A R^-1)'. Both directions share it.
  const algebra::Rows conditions = conditions_at(origin, points);
  const algebra::Rows inverse_factor = algebra::LeastSquares(conditions).inverse_factor(taylor_terms);
  const algebra::Rows inverse =
      product(inverse_factor, product(transposed(conditions), transposed(inverse_factor)));

  std::array<double, orders> outward_ratios{1, outer.mu / inner.mu};
  for (int order = 2; order < orders; ++order) {
    outward_ratios[order] =
        outward_ratios[order - 2] * (outer.epsilon * outer.mu) / (inner.epsilon * inner.mu);
  }
  // The far side's conditions of each order are a multiple of the near side's. Solving for the jump keeps
  // whatever is continuous exactly so.
  for (const bool outward : {false, true}) {
    algebra::Rows jumps = conditions;
    for (int row = 0, count = jumps.count(); row < count; ++row) {
      const double ratio = outward_ratios[row % orders];
      const double factor = (outward ? ratio : 1 / ratio) - 1;
      for (double& entry : jumps[row]) entry *= factor;
    }
    algebra::Rows& map = maps_[outward ? 1 : 0] = product(jumps, inverse);
    for (int k = 0; k < taylor_terms; ++k) map[k][k] += 1;
  }
}

TaylorForm Continuation::pull_back(const TaylorForm& form, bool outward) const {
  TaylorForm result{};
  add_columns_(result.data(), panel_of(maps_[outward ? 1 : 0]), form.data());
  return result;
}

}  // namespace seamwave::patch
