// Polynomials in the plane as their derivatives at an origin: the coefficients of x^a y^b / (a! b!), by degree.
// In this basis a derivative is a shift of indices.
#pragma once

#include <array>

#include "seamwave/point.hpp"

namespace seamwave::patch {

constexpr int terms_up_to(int degree) { return (degree + 1) * (degree + 2) / 2; }
constexpr int taylor_index(int a, int b) { return terms_up_to(a + b - 1) + b; }

inline constexpr int taylor_degree = 6;
inline constexpr int taylor_terms = terms_up_to(taylor_degree);

constexpr int degree_of_term(int index) {
  int degree = 0;
  while (terms_up_to(degree) <= index) ++degree;
  return degree;
}

/// A linear form on such polynomials: its value on each basis function.
using TaylorForm = std::array<double, taylor_terms>;

/// The form u -> u(origin + offset).
TaylorForm value_at(Point offset);
/// The form u -> form(d^(a+b) u / dx^a dy^b).
TaylorForm of_derivative(const TaylorForm& form, int a, int b);
/// The form u -> form(Laplacian u).
TaylorForm of_laplacian(const TaylorForm& form);
/// The same form, for polynomials written about `to` in place of `from`.
TaylorForm recentred(const TaylorForm& form, Point from, Point to);
/// p * first + q * second.
TaylorForm combine(double p, const TaylorForm& first, double q, const TaylorForm& second);

}  // namespace seamwave::patch
