// Ez = Re(u exp(i omega t)), and H = i (u_y, -u_x) / (omega mu), with
//
//   inside:   u = sum_n inner[n] J_n(k' r) cos(n theta)
//   outside:  u = exp(-i k x) + sum_n outer[n] H_n(k r) cos(n theta)
//
// The coefficients make u and u_r / mu continuous, order by order.
#include "verify/cylinder.hpp"

#include <fmt/core.h>

#include <cmath>
#include <complex>
#include <memory>
#include <numbers>

#include "seamwave/errors.hpp"
#include "verify/bessel.hpp"

namespace seamwave::verify {
namespace {

using Complex = std::complex<double>;

constexpr double omega = 2 * std::numbers::pi;

/// On the interface, term n is about the size of the incident wave's, J_n(k radius), whatever the material.
/// The first that is left out is below 1e-21. A derivative needs one order more.
constexpr int terms = bessel_orders - 1;
using Coefficients = std::array<Complex, terms>;

struct ValueAndGradient {
  Complex u;
  Complex u_x;
  Complex u_y;
};

template <class Sequence>
auto derivative_at_order(const Sequence& z, int n) {
  return n == 0 ? -z[1] : 0.5 * (z[n - 1] - z[n + 1]);
}

/// With C[n] + i S[n] = Z_n(k r) exp(i n theta), the gradient of C[n] is
/// k/2 (C[n-1] - C[n+1], -S[n-1] - S[n+1]), which does not divide by r.
template <class Number>
ValueAndGradient sum_series(const Coefficients& coefficients, const std::array<Number, bessel_orders>& z,
                            double wavenumber, Point direction) {
  std::array<Number, bessel_orders> c{};
  std::array<Number, bessel_orders> s{};
  Point turn{1, 0};
  for (int n = 0; n < bessel_orders; ++n) {
    c[n] = turn.x * z[n];
    s[n] = turn.y * z[n];
    turn = {turn.x * direction.x - turn.y * direction.y, turn.x * direction.y + turn.y * direction.x};
  }
  ValueAndGradient sum;
  for (int n = 0; n < terms; ++n) {
    sum.u += coefficients[n] * c[n];
    sum.u_x += coefficients[n] * ((n == 0 ? -c[1] : c[n - 1]) - c[n + 1]);
    sum.u_y -= coefficients[n] * ((n == 0 ? s[1] : s[n - 1]) + s[n + 1]);
  }
  return {sum.u, wavenumber / 2 * sum.u_x, wavenumber / 2 * sum.u_y};
}

class ScatteredWave {
 public:
  ScatteredWave(double epsilon, double mu) : mu_(mu), wavenumber_(omega * std::sqrt(epsilon * mu)) {
    const auto incident = bessel_sequence(omega * Cylinder::radius);
    const auto outgoing = hankel_sequence(omega * Cylinder::radius);
    const auto standing = bessel_sequence(wavenumber_ * Cylinder::radius);
    const double admittance = std::sqrt(epsilon / mu);
    const Complex wronskian(0, 2 / (std::numbers::pi * omega * Cylinder::radius));  // J' H - H' J
    Complex phase = 1;                                                              // (-i)^n
    for (int n = 0; n < terms; ++n) {
      const double flux = admittance * derivative_at_order(standing, n);
      const Complex determinant = flux * outgoing[n] - derivative_at_order(outgoing, n) * standing[n];
      const Complex weight = (n == 0 ? 1.0 : 2.0) * phase / determinant;
      inner_[n] = weight * wronskian;
      outer_[n] = weight * (derivative_at_order(incident, n) * standing[n] - flux * incident[n]);
      phase *= Complex(0, -1);
    }
  }

  /// The complex amplitudes of Hx, Hy and Ez.
  [[nodiscard]] std::array<Complex, 3> amplitudes(const Site& site) const {
    const bool inside = site.region > 0;
    const ValueAndGradient wave = potential(site.at, inside);
    const Complex factor(0, 1 / (omega * (inside ? mu_ : 1)));
    return {factor * wave.u_y, -factor * wave.u_x, wave.u};
  }

 private:
  [[nodiscard]] ValueAndGradient potential(Point at, bool inside) const {
    const double r = std::hypot(at.x, at.y);
    const Point direction = r > 0 ? Point{at.x / r, at.y / r} : Point{1, 0};
    if (inside) return sum_series(inner_, bessel_sequence(wavenumber_ * r), wavenumber_, direction);
    const ValueAndGradient scattered = sum_series(outer_, hankel_sequence(omega * r), omega, direction);
    const Complex incident = std::polar(1.0, -omega * at.x);
    return {scattered.u + incident, scattered.u_x + Complex(0, -omega) * incident, scattered.u_y};
  }

  double mu_;
  double wavenumber_;
  Coefficients inner_;
  Coefficients outer_;
};

FieldFunction exact_fields(double epsilon, double mu) {
  const auto wave = std::make_shared<const ScatteredWave>(epsilon, mu);
  const auto real_part = [wave](const Site& site) {
    const auto [x, y, z] = wave->amplitudes(site);
    return Fields{x.real(), y.real(), z.real()};
  };
  const auto imaginary_part = [wave](const Site& site) {
    const auto [x, y, z] = wave->amplitudes(site);
    return Fields{x.imag(), y.imag(), z.imag()};
  };
  return {.terms = {{real_part, [](double time) { return std::cos(omega * time); }},
                    {imaginary_part, [](double time) { return -std::sin(omega * time); }}}};
}

Case ez_case(double epsilon, double mu, CylinderBoundary boundary, double resolution) {
  Case result{.interface = {.radius = Cylinder::radius}, .exact = exact_fields(epsilon, mu)};
  if (epsilon == 2.25 && (mu == 1 || mu == 2)) result.paper_name = fmt::format("cylinder-mu{}", mu);

  const bool embedded = boundary == CylinderBoundary::embedded;
  const Boundary walls = embedded ? Boundary::periodic : Boundary::dirichlet;
  Problem& problem = result.problem;
  problem.domain = {.size = {2, 2}, .resolution = resolution, .boundary_x = walls, .boundary_y = walls};
  problem.shapes.push_back({result.interface.curve(), {epsilon, mu}});
  problem.history = result.exact;
  problem.boundary_values = result.exact;
  if (embedded) problem.embedded_boundary = Box{{-0.9, -0.9}, {0.9, 0.9}};
  return result;
}

void check_material(const char* name, double value) {
  if (value >= 1e-4 && value <= 1e4) return;
  throw InputError(fmt::format("the cylinder's {} is {}; give a value from 1e-4 to 1e4", name, value));
}

}  // namespace

Case cylinder_case(const Cylinder& cylinder, double resolution) {
  check_material("epsilon", cylinder.epsilon);
  check_material("mu", cylinder.mu);
  if (cylinder.polarization == Polarization::ez) {
    return ez_case(cylinder.epsilon, cylinder.mu, cylinder.boundary, resolution);
  }
  return dual(ez_case(cylinder.mu, cylinder.epsilon, cylinder.boundary, resolution));
}

}  // namespace seamwave::verify
