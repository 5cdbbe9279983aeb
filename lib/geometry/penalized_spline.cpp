// The normal equations in the B-splines' coefficients have eleven cyclic bands. On each piece the data enter
// only through their moments, the sums of weight u^k and of weight u^k point.
#include "geometry/penalized_spline.hpp"

#include <numeric>

#include "geometry/cyclic_band_matrix.hpp"

namespace seamwave::geometry {
namespace {

constexpr int degree = 5;
constexpr int order = degree + 1;

/// Coefficients of 1, u, ..., u^5.
using Quintic = std::array<double, order>;
using Basis = std::array<Quintic, order>;

/// The B-splines that are not zero on a piece, by the recurrence of Cox and de Boor. `knots` are the twelve
/// about it, in its own parameter, so that knots[5] is 0 and knots[6] is 1.
Basis b_splines(const std::array<double, 2 * order>& knots) {
  Basis basis{{{1}}};
  for (int d = 1; d <= degree; ++d) {
    Basis next{};
    for (int j = 0; j < d; ++j) {
      const double low = knots[order + j - d];
      const double high = knots[order + j];
      for (int k = 0; k < d; ++k) {
        const double term = basis[j][k] / (high - low);
        next[j][k] += high * term;
        next[j][k + 1] -= term;
        next[j + 1][k] -= low * term;
        next[j + 1][k + 1] += term;
      }
    }
    basis = next;
  }
  return basis;
}

struct Moments {
  std::array<double, 2 * degree + 1> weights{};
  std::array<Point, order> points{};

  void add(double u, Point point, double weight) {
    for (int k = 0; k <= 2 * degree; ++k, weight *= u) {
      weights[k] += weight;
      if (k < order) points[k] = points[k] + weight * point;
    }
  }
};

/// The quadratic form of one piece, applied to one of its polynomials.
Quintic form_times(const Quintic& polynomial, const Moments& moments, double length) {
  constexpr Quintic third_derivative{0, 0, 0, 6, 24, 60};
  const double stiffness = 1 / (length * length * length * length * length);
  Quintic product{};
  for (int j = 0; j < order; ++j) {
    for (int k = 0; k < order; ++k) {
      const double penalty = std::min(j, k) < 3 ? 0 : third_derivative[j] * third_derivative[k] / (j + k - 5);
      product[j] += (moments.weights[j + k] + stiffness * penalty) * polynomial[k];
    }
  }
  return product;
}

}  // namespace

PenalizedSpline::PenalizedSpline(const std::vector<double>& knots, double period,
                                 const std::vector<Datum>& data) {
  const int count = static_cast<int>(knots.size());
  const auto wrap = [&](int k) { return (k + 2 * count) % count; };
  const auto knot = [&](int k) {
    const int laps = (k - wrap(k)) / count;
    return knots[wrap(k)] + laps * period;
  };

  // The unknown is the offset from this, so that a figure far from the origin keeps its digits.
  const Point origin = data.front().point;
  std::vector<Moments> moments(count);
  places_.reserve(data.size());
  int current = -1;
  double low = knot(-1);
  double high = knot(0);
  for (const Datum& datum : data) {
    while (datum.t >= high) {
      low = high;
      high = knot(++current + 1);
    }
    const Place& place = places_.emplace_back(Place{wrap(current), (datum.t - low) / (high - low)});
    moments[place.piece].add(place.u, datum.point - origin, datum.weight);
  }

  CyclicBandMatrix matrix(count, degree);
  std::vector<Point> right(count);
  std::vector<Basis> bases;
  bases.reserve(count);
  for (int piece = 0; piece < count; ++piece) {
    const double length = knot(piece + 1) - knot(piece);
    std::array<double, 2 * order> near{};
    for (int k = 0; k < 2 * order; ++k) near[k] = (knot(piece + k - degree) - knot(piece)) / length;
    const Basis& basis = bases.emplace_back(b_splines(near));
    for (int j = 0; j < order; ++j) {
      const int row = wrap(piece + j);
      const Quintic product = form_times(basis[j], moments[piece], length);
      for (int k = 0; k < order; ++k) {
        right[row] = right[row] + basis[j][k] * moments[piece].points[k];
        if (const int column = wrap(piece + k); column <= row)
          matrix(row, column) += std::inner_product(product.begin(), product.end(), basis[k].begin(), 0.0);
      }
    }
  }
  const std::vector<Point> coefficients = matrix.solve(right);

  pieces_.assign(count, Span{.degree = degree});
  for (int piece = 0; piece < count; ++piece) {
    // The B-splines add up to 1, so only the coefficients' differences shape a piece.
    const Point middle = coefficients[wrap(piece + 2)];
    auto& terms = pieces_[piece].terms;
    for (int j = 0; j < order; ++j) {
      for (int k = 0; k < order; ++k)
        terms[k] = terms[k] + bases[piece][j][k] * (coefficients[wrap(piece + j)] - middle);
    }
    terms[0] = terms[0] + middle + origin;
  }
  close_gaps(pieces_);
}

}  // namespace seamwave::geometry
