#include "verify/bessel.hpp"

#include <boost/math/special_functions/bessel.hpp>

namespace seamwave::verify {
namespace {

namespace policies = boost::math::policies;

// Boost would otherwise work in long double, at several times the cost.
using InDouble =
    policies::policy<policies::promote_double<false>, policies::overflow_error<policies::ignore_error>>;

double bessel_j(int order, double x) { return boost::math::cyl_bessel_j(order, x, InDouble()); }
double bessel_y(int order, double x) { return boost::math::cyl_neumann(order, x, InDouble()); }

/// Z[n+1] = (2 n / x) Z[n] - Z[n-1]: stable for H at any order, and for J while n < x.
template <class Number>
std::array<Number, bessel_orders> recur_upward(Number zeroth, Number first, double x) {
  std::array<Number, bessel_orders> z{zeroth, first};
  for (int n = 1; n + 1 < bessel_orders; ++n) z[n + 1] = (2 * n / x) * z[n] - z[n - 1];
  return z;
}

/// Miller's algorithm on g[n] = J_n(x) n! / (x/2)^n, which neither overflows nor divides by x:
/// g[n-1] = g[n] - (x/2)^2 g[n+1] / (n (n+1)), normalized by J_0 + 2 J_2 + 2 J_4 + ... = 1.
std::array<double, bessel_orders> recur_downward(double x) {
  constexpr int start = 70;  // J_70(x) < 1e-19 for x < bessel_orders
  const double half = x / 2;
  std::array<double, start + 2> g{};
  g[start] = 1;
  for (int n = start; n > 0; --n) g[n - 1] = g[n] - half * half / (n * (n + 1)) * g[n + 1];

  double power = 1;
  double sum = g[0];
  for (int n = 1; n <= start; ++n) {
    power *= half / n;
    g[n] *= power;
    if (n % 2 == 0) sum += 2 * g[n];
  }
  std::array<double, bessel_orders> j{};
  for (int n = 0; n < bessel_orders; ++n) j[n] = g[n] / sum;
  return j;
}

}  // namespace

std::array<double, bessel_orders> bessel_sequence(double x) {
  return x < bessel_orders ? recur_downward(x) : recur_upward(bessel_j(0, x), bessel_j(1, x), x);
}

std::array<std::complex<double>, bessel_orders> hankel_sequence(double x) {
  return recur_upward<std::complex<double>>({bessel_j(0, x), -bessel_y(0, x)},
                                            {bessel_j(1, x), -bessel_y(1, x)}, x);
}

}  // namespace seamwave::verify
