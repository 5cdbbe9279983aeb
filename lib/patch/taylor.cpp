#include "patch/taylor.hpp"

namespace seamwave::patch {

namespace {

using Powers = std::array<double, taylor_degree + 1>;

/// x^n / n!
Powers scaled_powers(double x) {
  constexpr Powers inverse{0, 1, 1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 5, 1.0 / 6};
  Powers powers{1};
  for (int n = 1; n <= taylor_degree; ++n) powers[n] = powers[n - 1] * x * inverse[n];
  return powers;
}

}  // namespace

TaylorForm value_at(Point offset) {
  const Powers x = scaled_powers(offset.x);
  const Powers y = scaled_powers(offset.y);
  TaylorForm form;
  int index = 0;
  for (int degree = 0; degree <= taylor_degree; ++degree) {
    for (int b = 0; b <= degree; ++b) form[index++] = x[degree - b] * y[b];
  }
  return form;
}

TaylorForm of_derivative(const TaylorForm& form, int a, int b) {
  TaylorForm result{};
  for (int i = a; i <= taylor_degree; ++i) {
    for (int j = b; i + j <= taylor_degree; ++j) result[taylor_index(i, j)] = form[taylor_index(i - a, j - b)];
  }
  return result;
}

TaylorForm of_laplacian(const TaylorForm& form) {
  return combine(1, of_derivative(form, 2, 0), 1, of_derivative(form, 0, 2));
}

TaylorForm recentred(const TaylorForm& form, Point from, Point to) {
  // By the binomial theorem, a convolution along each axis.
  const Powers x = scaled_powers(from.x - to.x);
  const Powers y = scaled_powers(from.y - to.y);
  TaylorForm along_x{};
  TaylorForm result{};
#pragma GCC unroll 7
  for (int a = 0; a <= taylor_degree; ++a) {
#pragma GCC unroll 7
    for (int b = 0; b <= taylor_degree - a; ++b) {
#pragma GCC unroll 7
      for (int k = 0; k <= a; ++k) along_x[taylor_index(a, b)] += x[k] * form[taylor_index(a - k, b)];
#pragma GCC unroll 7
      for (int k = 0; k <= b; ++k) result[taylor_index(a, b)] += y[k] * along_x[taylor_index(a, b - k)];
    }
  }
  return result;
}

TaylorForm combine(double p, const TaylorForm& first, double q, const TaylorForm& second) {
  TaylorForm sum;
  for (int k = 0; k < taylor_terms; ++k) sum[k] = p * first[k] + q * second[k];
  return sum;
}

}  // namespace seamwave::patch
