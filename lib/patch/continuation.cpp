#include "patch/continuation.hpp"

#include <algorithm>
#include <cmath>

#include "patch/least_squares.hpp"

namespace seamwave::patch {

namespace {

/// The forms are distinct, which lets the compiler use vector registers.
inline void add_multiple(TaylorForm& __restrict sum, double factor, const TaylorForm& __restrict form) {
  for (int term = 0; term < taylor_terms; ++term) sum[term] += factor * form[term];
}

}  // namespace

Continuation::Continuation(Point origin, std::span<const geometry::SeamPoint> points, Medium inner,
                           Medium outer)
    : origin_(origin) {
  // Row (point, order) takes Laplacian^m of u or of dn u, with order = 2 m or 2 m + 1. Every row errs by the
  // first neglected derivatives, so all weigh the same, and both directions share the one matrix.
  Rows conditions{taylor_terms, {}};
  std::vector<TaylorForm> forms;
  forms.reserve(points.size() * (taylor_degree + 1));
  conditions.values.reserve(forms.capacity() * taylor_terms);

  for (const geometry::SeamPoint& point : points) {
    const TaylorForm value = combine(std::sqrt(point.weight), value_at(point.at - origin), 0, {});
    std::array next{value, combine(point.normal.x, of_derivative(value, 1, 0), point.normal.y,
                                   of_derivative(value, 0, 1))};
    for (int order = 0; order <= taylor_degree; ++order) {
      std::ranges::copy(forms.emplace_back(next[order % 2]), conditions.add().begin());

      if (order + 2 <= taylor_degree) next[order % 2] = of_laplacian(forms.back());
    }
  }

  std::array<double, taylor_degree + 1> outward_ratios{1, outer.mu / inner.mu};
  for (int order = 2; order <= taylor_degree; ++order) {
    outward_ratios[order] =
        outward_ratios[order - 2] * (outer.epsilon * outer.mu) / (inner.epsilon * inner.mu);
  }
  Rows identity{taylor_terms, {}};
  for (int k = 0; k < taylor_terms; ++k) identity.add()[k] = 1;
  const Rows inverse = LeastSquares(conditions).weights(conditions, identity);

  // The far side's conditions of each order are a multiple of the near side's. Solving for the jump keeps
  // whatever is continuous exactly so.
  for (auto& map : maps_) map.resize(taylor_terms);
  for (int k = 0; k < taylor_terms; ++k) {
    maps_[0][k][k] = maps_[1][k][k] = 1;
    for (int order = 1; order <= taylor_degree; ++order) {
      TaylorForm part{};
      for (std::size_t row = order; row < forms.size(); row += taylor_degree + 1)
        add_multiple(part, inverse[k][row], forms[row]);
      add_multiple(maps_[0][k], 1 / outward_ratios[order] - 1, part);
      add_multiple(maps_[1][k], outward_ratios[order] - 1, part);
    }
  }
}

TaylorForm Continuation::pull_back(const TaylorForm& form, bool outward) const {
  TaylorForm result{};
  const std::vector<TaylorForm>& map = maps_[outward ? 1 : 0];
  for (int k = 0; k < taylor_terms; ++k) add_multiple(result, form[k], map[k]);
  return result;
}

}  // namespace seamwave::patch
