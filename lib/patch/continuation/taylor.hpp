// Polynomials in the plane as their derivatives at an origin: the coefficients of x^a y^b / (a! b!), by
// degree. In this basis a derivative is a shift of indices.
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
/// The polynomials of which every solution of the wave equation is made, degree by degree: the real and
/// imaginary parts of (z / 2)^(d - p) (conj z / 2)^p / ((d - p)! p!), times sqrt 2 where there are both. In a
/// plane wave of wavenumber k each has a mean square coefficient of k^(2 d). They are numbered as the
/// monomials are.
constexpr int laplacians_in(int index) { return (index - terms_up_to(degree_of_term(index) - 1)) / 2; }
/// The values of a form on those polynomials. laplacians_in gives each one's p.
TaylorForm on_circular_waves(const TaylorForm& form);
/// The form that has those values.
TaylorForm from_circular_waves(const TaylorForm& values);

/// p * first + q * second.
TaylorForm combine(double p, const TaylorForm& first, double q, const TaylorForm& second);

}  // namespace seamwave::patch
