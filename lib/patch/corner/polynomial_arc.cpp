#include "patch/corner/polynomial_arc.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "geometry/gauss.hpp"

namespace seamwave::patch {

namespace {

constexpr int size = PolynomialArc::most_degree + 1;

/// [n][k] is the coefficient of t^k in the Legendre polynomial of degree n.
constexpr auto legendre = [] {
  std::array<std::array<double, size>, size> table{{{1}, {0, 1}}};
  for (int n = 2; n < size; ++n) {
    for (int k = 0; k <= n; ++k)
      table[n][k] = ((k > 0 ? (2 * n - 1) * table[n - 1][k - 1] : 0) - (n - 1) * table[n - 2][k]) / n;
  }
  return table;
}();

template <class Number>
Number value_of(const std::array<Number, size>& terms, int degree, double t) {
  Number sum = 0;
  for (int k = degree; k >= 0; --k) sum = sum * t + terms[k];
  return sum;
}

}  // namespace

PolynomialArc::PolynomialArc(const geometry::Arrangement& geometry, const geometry::Stretch& stretch,
                             Point origin, Ends ends) {
  static const auto smooth_rule = geometry::gauss_rule(size, -1, 1);
  static const auto fine_rule = geometry::gauss_rule(64, -1, 1);
  const auto& rule = has_vertices(geometry, stretch) ? fine_rule : smooth_rule;
  const auto on_curve = [&](double t) {
    const double arc = stretch.from + (t + 1) / 2 * (stretch.to - stretch.from);
    return complex_of(geometry.point_on(stretch.interface, arc).at - origin);
  };

  std::vector<Complex> samples;
  samples.reserve(rule.size());
  std::array<Complex, size> series{};
  for (const auto& [t, weight] : rule) {
    samples.push_back(on_curve(t));
    for (int n = 0; n < size; ++n)
      series[n] += (n + 0.5) * weight * value_of(legendre[n], n, t) * samples.back();
  }
  const double rounding = 1e-13 * (1 + std::abs(complex_of(origin)) + std::abs(series[0]));
  if (std::all_of(series.begin() + 2, series.end(), [&](Complex term) { return std::abs(term) < rounding; }))
    degree = 1;
  if (ends == Ends::on_the_curve) {
    // The two highest terms take up the difference, which leaves the lower moments as they are.
    const Complex high = on_curve(1);
    const Complex low = on_curve(-1);
    std::array<Complex, 2> missing{(high + low) / 2.0, (high - low) / 2.0};
    for (int n = 0; n <= degree; ++n) missing[n % 2] -= series[n];
    for (const int n : {degree - 1, degree}) series[n] += missing[n % 2];
  }
  for (int n = 0; n <= degree; ++n) {
    for (int k = 0; k <= n; ++k) terms[k] += legendre[n][k] * series[n];
  }
  for (std::size_t k = 0; k < rule.size(); ++k)
    deviation = std::max(deviation, std::norm(at(rule[k].at) - samples[k]));
  deviation = std::sqrt(deviation);
}

Complex PolynomialArc::at(double t) const { return value_of(terms, degree, t); }

Complex PolynomialArc::velocity(double t) const {
  Complex sum = 0;
  for (int k = degree; k > 0; --k) sum = sum * t + static_cast<double>(k) * terms[k];
  return sum;
}

bool has_vertices(const geometry::Arrangement& geometry, const geometry::Stretch& stretch) {
  constexpr double inside = 1e-7;
  const std::vector<geometry::Joint>& joints = geometry.joints(stretch.interface);
  const geometry::Interface& whole = geometry.interfaces()[stretch.interface];
  for (int lap = whole.closed ? -1 : 0; lap <= (whole.closed ? 2 : 0); ++lap) {
    const double start = lap * whole.length;
    auto joint = std::ranges::upper_bound(joints, stretch.from - start + inside, {}, &geometry::Joint::arc);
    for (; joint != joints.end() && start + joint->arc < stretch.to - inside; ++joint) {
      if (joint->turn > 1e-6) return true;
    }
  }
  return false;
}

}  // namespace seamwave::patch
