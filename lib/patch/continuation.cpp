#include "patch/continuation.hpp"

#include <algorithm>
#include <cmath>

#include "patch/least_squares.hpp"

namespace seamwave::patch {

Continuation::Continuation(Point origin, std::span<const geometry::SeamPoint> points, Medium inner,
                           Medium outer)
    : origin_(origin) {
  // Row (point, order) takes Laplacian^m of u or of dn u, with order = 2 m or 2 m + 1. Every row errs by the
  // first neglected derivatives, so all weigh the same, and both directions share the one matrix.
  Rows conditions{taylor_terms, {}};
  std::vector<int> orders;
  for (const geometry::SeamPoint& point : points) {
    const TaylorForm value = combine(std::sqrt(point.weight), value_at(point.at - origin), 0, {});
    std::array forms{value, combine(point.normal.x, of_derivative(value, 1, 0), point.normal.y,
                                    of_derivative(value, 0, 1))};
    for (int order = 0; order <= taylor_degree; ++order) {
      std::ranges::copy(forms[order % 2], conditions.add().begin());
      orders.push_back(order);
      forms[order % 2] = of_laplacian(forms[order % 2]);
    }
  }

  Rows right_sides{conditions.count(), {}};
  for (const auto& [near, far] : {std::pair{outer, inner}, std::pair{inner, outer}}) {
    std::array<double, taylor_degree + 1> ratios{1, far.mu / near.mu};
    for (int order = 2; order <= taylor_degree; ++order) {
      ratios[order] = ratios[order - 2] * (far.epsilon * far.mu) / (near.epsilon * near.mu);
    }
    // Solving for the jump keeps whatever is continuous exactly so.
    for (int term = 0; term < taylor_terms; ++term) {
      const auto side = right_sides.add();
      for (int row = 0; row < conditions.count(); ++row)
        side[row] = (ratios[orders[row]] - 1) * conditions[row][term];
    }
  }
  const Rows jumps = LeastSquares(conditions).solve(conditions, right_sides);
  for (int direction = 0; direction < 2; ++direction) {
    maps_[direction].resize(taylor_terms);
    for (int k = 0; k < taylor_terms; ++k) {
      for (int term = 0; term < taylor_terms; ++term) {
        maps_[direction][k][term] = jumps[direction * taylor_terms + term][k] + (k == term ? 1 : 0);
      }
    }
  }
}

TaylorForm Continuation::pull_back(const TaylorForm& form, bool outward) const {
  TaylorForm result{};
  const std::vector<TaylorForm>& map = maps_[outward ? 1 : 0];
  for (int k = 0; k < taylor_terms; ++k) {
#pragma GCC unroll 28
    for (int term = 0; term < taylor_terms; ++term) result[term] += form[k] * map[k][term];
  }
  return result;
}

}  // namespace seamwave::patch
