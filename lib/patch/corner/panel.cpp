// Near a panel, the Gauss rule gives way to singularity swapping (af Klinteberg and Barnett, 2021). With
// z(root) = x, write z(t) - x = (t - root) q(t). Then q is smooth, and the factor t - root is integrated
// exactly against Legendre polynomials.
#include "patch/corner/panel.hpp"

#include <cmath>
#include <numbers>
#include <vector>

#include "geometry/lagrange.hpp"

namespace seamwave::patch {

namespace {

/// A root whose distances from -1 and 1 add up to more leaves the rule of n nodes an error of 3.7^(-2 n).
/// It is not round, since the middle node of the next panel has a sum of just 4.
constexpr double near_sum = 4.07;

template <class Number>
using ByNode = std::array<Number, Panel::most_nodes>;

struct Rule {
  ByNode<double> at{};
  ByNode<double> weights{};
  ByNode<ByNode<double>> series{};  ///< [node][n]: its Lagrange polynomial's Legendre series, over its weight
  std::vector<geometry::GaussPoint> for_singular_ends;
};

const Rule& rule_of(int count) {
  static const auto rules = [] {
    std::array<Rule, Panel::most_nodes + 1> all;
    for (int size = 1; size <= Panel::most_nodes; ++size) {
      const std::vector<geometry::GaussPoint> points = geometry::gauss_rule(size, -1, 1);
      // The map t = u (3 - u^2) / 2 crowds the points at both ends.
      for (const auto& [u, weight] : geometry::gauss_rule(2 * size + 4, -1, 1))
        all[size].for_singular_ends.push_back({u * (3 - u * u) / 2, 1.5 * (1 - u * u) * weight});
      for (int k = 0; k < size; ++k) {
        all[size].at[k] = points[k].at;
        all[size].weights[k] = points[k].weight;
        for (int n = 0; n < size; ++n) all[size].series[k][n] = (n + 0.5) * std::legendre(n, points[k].at);
      }
    }
    return all;
  }();
  return rules[count];
}

// The standard library's forms of these three guard against overflow, and take several times as long.
Complex inverse_of(Complex z) { return std::conj(z) * (1 / std::norm(z)); }
double log_size(Complex z) { return 0.5 * std::log(std::norm(z)); }
double distance_sum(Complex t) { return std::sqrt(std::norm(t - 1.0)) + std::sqrt(std::norm(t + 1.0)); }

/// Divides z(t) - z(root) by t - root, and returns z(root).
Complex deflate(const PolynomialArc& arc, Complex root,
                std::array<Complex, PolynomialArc::most_degree>& quotient) {
  Complex sum = arc.terms[arc.degree];
  for (int k = arc.degree - 1; k >= 0; --k) {
    quotient[k] = sum;
    sum = sum * root + arc.terms[k];
  }
  return sum;
}

template <class Number>
Complex quotient_at(const std::array<Complex, PolynomialArc::most_degree>& quotient, int degree, Number t) {
  Complex sum = quotient[degree - 1];
  for (int k = degree - 2; k >= 0; --k) sum = sum * t + quotient[k];
  return sum;
}

}  // namespace

Panel::Panel(const PolynomialArc& arc, int nodes, const geometry::Interface& interface)
    : arc_(arc),
      ends_{arc.at(-1), arc.at(1)},
      count_(nodes),
      inner_medium_(interface.inner_medium),
      outer_medium_(interface.outer_medium) {
  const Rule& rule = rule_of(count_);
  for (int k = 0; k < count_; ++k) {
    const Complex velocity = arc.velocity(rule.at[k]);
    const double speed = std::abs(velocity);
    nodes_[k] = {arc.at(rule.at[k]), Complex{0, -1} * velocity / speed, rule.weights[k] * speed};
  }
}

bool Panel::meets_at_an_angle(const Panel& other) const {
  for (const int own : {0, 1}) {
    for (const int theirs : {0, 1}) {
      if (std::norm(ends_[own] - other.ends_[theirs]) > 1e-12) continue;
      const Complex ratio = arc_.velocity(2 * own - 1) * inverse_of(other.arc_.velocity(2 * theirs - 1));
      if (std::abs(ratio.imag()) > 1e-4 * std::abs(ratio.real())) return true;
    }
  }
  return false;
}

std::span<const geometry::GaussPoint> Panel::rule_for_singular_ends() const {
  return rule_of(count_).for_singular_ends;
}

void Panel::fill_weights(const Target& target, std::span<Weights> weights) const {
  Complex root = (target.at - arc_.terms[0]) * inverse_of(arc_.terms[1]);
  bool is_near = std::norm(root) < near_sum * near_sum / 4 && distance_sum(root) < near_sum;
  if (is_near && arc_.degree > 1) {
    // Newton's method. Where it fails, the wiggles of a dense polygon's panel have kept the root far away.
    std::array<Complex, PolynomialArc::most_degree> quotient;
    is_near = false;
    for (int iteration = 0; iteration < 12 && !is_near; ++iteration) {
      const Complex miss = deflate(arc_, root, quotient) - target.at;
      const Complex step = miss * inverse_of(quotient_at(quotient, arc_.degree, root));
      root -= step;
      is_near = std::norm(step) < 1e-16;
    }
    is_near = is_near && distance_sum(root) < 2 * near_sum;
  }
  if (is_near) return fill_near_weights(target, root, weights);
  for (int k = 0; k < count_; ++k) {
    const Complex apart = target.at - nodes_[k].at;
    weights[k] = {nodes_[k].weight * log_size(apart), nodes_[k].weight * inverse_of(apart)};
  }
}

void Panel::fill_near_weights(const Target& target, Complex root, std::span<Weights> weights) const {
  // The angle under which the root sees the panel is positive on the inner side. Across the panel it jumps by
  // 2 pi, so adding that continues either side's field to the other.
  const double log_high = log_size(1.0 - root);
  const double log_low = log_size(1.0 + root);
  double angle = std::atan2(2 * root.imag(), std::norm(root) - 1);
  const double doubt = 3 * arc_.deviation + 3e-9 + (arc_.degree > 1 ? 1e-6 * std::abs(arc_.terms[2]) : 0);
  if (std::abs(root.real()) < 1 && root.imag() * root.imag() * std::norm(arc_.terms[1]) < doubt * doubt) {
    if (target.medium == inner_medium_ && angle < 0) angle += 2 * std::numbers::pi;
    if (target.medium == outer_medium_ && angle > 0) angle -= 2 * std::numbers::pi;
  }

  // The integrals of P_n(t) / (t - root), and by parts those of P_n(t) log |t - root|.
  std::array<Complex, most_nodes + 1> poles;
  ByNode<double> logs;
  poles[0] = {log_high - log_low, angle};
  poles[1] = 2.0 + root * poles[0];
  logs[0] = log_high + log_low - poles[1].real();
  for (int n = 1; n < count_; ++n) {
    poles[n + 1] = ((2 * n + 1.0) * root * poles[n] - 1.0 * n * poles[n - 1]) / (n + 1.0);
    logs[n] = (poles[n - 1] - poles[n + 1]).real() / (2 * n + 1);
  }

  const Rule& rule = rule_of(count_);
  std::array<Complex, PolynomialArc::most_degree> quotient;
  deflate(arc_, root, quotient);
  double log_of_smooth = 0;
  for (int k = 0; k < count_; ++k) {
    Weights sums;
    for (int n = 0; n < count_; ++n) {
      sums.of_log += rule.series[k][n] * logs[n];
      sums.of_pole += rule.series[k][n] * poles[n];
    }
    const Complex smooth = quotient_at(quotient, arc_.degree, rule.at[k]);
    if (k == 0 || arc_.degree > 1) log_of_smooth = log_size(smooth);
    weights[k] = {nodes_[k].weight * (sums.of_log + log_of_smooth),
                  -nodes_[k].weight * sums.of_pole * inverse_of(smooth)};
  }
}

std::array<double, Panel::most_nodes> Panel::interpolation(double t) const {
  ByNode<double> weights{};
  geometry::lagrange_weights(std::span(rule_of(count_).at).first(count_), t, weights);
  return weights;
}

}  // namespace seamwave::patch
