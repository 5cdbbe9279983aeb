#include "patch/cfm/basis.hpp"

#include "grid/lattice.hpp"

namespace seamwave::patch {

std::vector<Powers> monomials_up_to(int degree) {
  std::vector<Powers> monomials;
  for (int total = 0; total <= degree; ++total) {
    for (int t = 0; t <= total; ++t) {
      for (int y = 0; y <= total - t; ++y) monomials.push_back({total - t - y, y, t});
    }
  }
  return monomials;
}

FieldBasis::FieldBasis(int degree, bool solenoidal) {
  auto& [hx, hy, ez] = terms_;
  for (const Powers& powers : monomials_up_to(degree)) {
    ez.push_back({size_++, 1, powers});
    if (solenoidal) continue;
    hx.push_back({size_++, 1, powers});
    hy.push_back({size_++, 1, powers});
  }
  if (!solenoidal) return;
  for (const auto& [x, y, t] : monomials_up_to(degree + 1)) {
    if (x + y == 0) continue;
    if (y > 0) hx.push_back({size_, static_cast<double>(y), {x, y - 1, t}});
    if (x > 0) hy.push_back({size_, static_cast<double>(-x), {x - 1, y, t}});
    ++size_;
  }
}

std::span<const FieldBasis::Term> FieldBasis::terms(Component component) const {
  return terms_[grid::number_of(component)];
}

void FieldBasis::add_row(std::span<double> row, double factor, Component component,
                         const std::array<double, 3>& at, const Powers& derivative) const {
  // table[axis][n] is the derivative of that coordinate to the power n.
  std::array<std::array<double, max_degree + 1>, 3> table{};
  for (int axis = 0; axis < 3; ++axis) {
    double power = 1;
    for (int n = derivative[axis]; n <= max_degree; ++n) {
      double value = power;
      for (int k = 0; k < derivative[axis]; ++k) value *= n - k;
      table[axis][n] = value;
      power *= at[axis];
    }
  }
  for (const Term& term : terms(component)) {
    row[term.column] +=
        factor * term.factor * table[0][term.powers[0]] * table[1][term.powers[1]] * table[2][term.powers[2]];
  }
}

}  // namespace seamwave::patch
