#include "patch/continuation/taylor.hpp"

#include <numbers>

namespace seamwave::patch {

namespace {

using Powers = std::array<double, taylor_degree + 1>;

/// x^n / n!
Powers scaled_powers(double x) {
  constexpr Powers inverse{0, 1, 1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 5, 1.0 / 6};
  Powers powers{1};
#pragma GCC unroll 6
  for (int n = 1; n <= taylor_degree; ++n) powers[n] = powers[n - 1] * x * inverse[n];
  return powers;
}

using Block = std::array<Powers, taylor_degree + 1>;

/// [degree][wave][b] is the wave's derivative of order b in y, and of the rest in x. With z and conj z as
/// variables, d/dx is A + B and d/dy is i (A - B), so that is a coefficient of (A + B)^a (i (A - B))^b.
constexpr auto circular_waves = [] {
  std::array<Block, taylor_degree + 1> table{};
  for (int degree = 0; degree <= taylor_degree; ++degree) {
    for (int b = 0; b <= degree; ++b) {
      Powers by_power_of_b{1};
      for (int factor = 0; factor < degree; ++factor) {
        for (int p = degree; p >= 0; --p) {
          by_power_of_b[p] =
              (by_power_of_b[p] + (p > 0 ? (factor < b ? -1 : 1) * by_power_of_b[p - 1] : 0)) / 2;
        }
      }
      for (int wave = b % 2; wave <= degree; wave += 2) {
        const int p = wave / 2;
        table[degree][wave][b] =
            (b % 4 < 2 ? 1 : -1) * (2 * p == degree ? 1 : std::numbers::sqrt2) * by_power_of_b[p];
      }
    }
  }
  return table;
}();

}  // namespace

TaylorForm on_circular_waves(const TaylorForm& form) {
  TaylorForm values{};
#pragma GCC unroll 7
  for (int degree = 0; degree <= taylor_degree; ++degree) {
    const int first = terms_up_to(degree - 1);
#pragma GCC unroll 7
    for (int wave = 0; wave <= degree; ++wave) {
#pragma GCC unroll 4
      for (int b = wave % 2; b <= degree; b += 2)
        values[first + wave] += circular_waves[degree][wave][b] * form[first + b];
    }
  }
  return values;
}

TaylorForm from_circular_waves(const TaylorForm& values) {
  // The waves are orthogonal under the sum of products of derivatives, each over a! b!.
  const Powers inverse_factorials = scaled_powers(1);
  TaylorForm form{};
  for (int degree = 0; degree <= taylor_degree; ++degree) {
    const int first = terms_up_to(degree - 1);
    for (int wave = 0; wave <= degree; ++wave) {
      Powers dual{};
      double norm = 0;
      for (int b = 0; b <= degree; ++b) {
        dual[b] = circular_waves[degree][wave][b] * inverse_factorials[degree - b] * inverse_factorials[b];
        norm += dual[b] * circular_waves[degree][wave][b];
      }
      const double share = values[first + wave] / norm;
      for (int b = 0; b <= degree; ++b) form[first + b] += share * dual[b];
    }
  }
  return form;
}

TaylorForm value_at(Point offset) {
  const Powers x = scaled_powers(offset.x);
  const Powers y = scaled_powers(offset.y);
  TaylorForm form;
  int index = 0;
#pragma GCC unroll 7
  for (int degree = 0; degree <= taylor_degree; ++degree) {
#pragma GCC unroll 7
    for (int b = 0; b <= degree; ++b) form[index++] = x[degree - b] * y[b];
  }
  return form;
}

TaylorForm of_derivative(const TaylorForm& form, int a, int b) {
  TaylorForm result{};
  for (int degree = 0; degree + a + b <= taylor_degree; ++degree) {
    const int from = terms_up_to(degree - 1);
    const int to = terms_up_to(degree + a + b - 1) + b;
    for (int k = 0; k <= degree; ++k) result[to + k] = form[from + k];
  }
  return result;
}

TaylorForm of_laplacian(const TaylorForm& form) {
  TaylorForm result{};
#pragma GCC unroll 5
  for (int a = 0; a <= taylor_degree - 2; ++a) {
#pragma GCC unroll 5
    for (int b = 0; b <= taylor_degree - 2 - a; ++b) {
      result[taylor_index(a + 2, b)] += form[taylor_index(a, b)];
      result[taylor_index(a, b + 2)] += form[taylor_index(a, b)];
    }
  }
  return result;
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
