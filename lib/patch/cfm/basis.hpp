#pragma once

#include <array>
#include <span>
#include <vector>

#include "seamwave/fields.hpp"

namespace seamwave::patch {

/// Exponents, or orders of differentiation, in x, y and t.
using Powers = std::array<int, 3>;

/// The exponents of every monomial in x, y and t up to a total degree.
std::vector<Powers> monomials_up_to(int degree);

/// Space-time polynomials of one total degree for (Hx, Hy, Ez), on [-1, 1]^3.
class FieldBasis {
 public:
  static constexpr int max_degree = 5;

  /// One monomial of one component of basis function `column`.
  struct Term {
    int column;
    double factor;
    Powers powers;
  };

  /// A solenoidal basis has H = curl(psi), for the monomials psi of one degree more. It spans the paper's
  /// space V, in section 3.
  FieldBasis(int degree, bool solenoidal);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] std::span<const Term> terms(Component component) const;
  /// row += factor * (that derivative of that component of each basis function, at the point).
  void add_row(std::span<double> row, double factor, Component component, const std::array<double, 3>& at,
               const Powers& derivative) const;

 private:
  std::array<std::vector<Term>, 3> terms_;
  int size_ = 0;
};

}  // namespace seamwave::patch
