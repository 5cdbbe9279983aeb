// The third derivative of a quintic spline p is a quadratic spline, the sum of a[j] N[j] over B-splines N[j]
// on knots j to j + 3. By Peano's form of a divided difference,
//
//     integral of N[i] p''' = 2 (p[i+1, i+2, i+3] - p[i, i+1, i+2]),
//
// so a solves a system with the B-splines' Gram matrix. That matrix is cyclic, has five bands, is positive
// definite, and once its diagonal is scaled is well conditioned however uneven the knots are.
#include "geometry/spline.hpp"

#include "geometry/cyclic_band_matrix.hpp"

namespace seamwave::geometry {
namespace {

/// Coefficients of 1, u and u^2.
using Quadratic = std::array<double, 3>;

/// N[i-2], N[i-1] and N[i] on interval i, given the lengths of intervals i - 1, i and i + 1.
std::array<Quadratic, 3> b_splines(double before, double here, double after) {
  const double falling = here / (before + here);
  const double rising = here / (here + after);
  return {{{falling, -2 * falling, falling}, {1 - falling, 2 * falling, -falling - rising}, {0, 0, rising}}};
}

double integral_of_product(const Quadratic& a, const Quadratic& b) {
  double sum = 0;
  for (int j = 0; j < 3; ++j) {
    for (int k = 0; k < 3; ++k) sum += a[j] * b[k] / (j + k + 1);
  }
  return sum;
}

/// The spline whose parameter advances by steps[k] from point k to the next.
std::vector<Span> interpolate(const std::vector<Point>& points, const std::vector<double>& steps) {
  const int count = static_cast<int>(points.size());
  const auto wrap = [&](int k) { return (k + count) % count; };
  const auto chord = [&](int k) { return points[wrap(k + 1)] - points[wrap(k)]; };
  const auto h = [&](int k) { return steps[wrap(k)]; };
  const auto second_difference_about = [&](int k) {
    return (1 / (h(k - 1) + h(k))) * ((1 / h(k)) * chord(k) - (1 / h(k - 1)) * chord(k - 1));
  };

  CyclicBandMatrix gram(count, 2);
  std::vector<Point> moments(count);
  for (int i = 0; i < count; ++i) {
    moments[i] = 2 * (second_difference_about(i + 2) - second_difference_about(i + 1));
    const auto basis = b_splines(h(i - 1), h(i), h(i + 1));
    for (int j = 0; j < 3; ++j) {
      for (int k = 0; k < 3; ++k) {
        const int row = wrap(i - 2 + j);
        const int column = wrap(i - 2 + k);
        if (column <= row) gram(row, column) += h(i) * integral_of_product(basis[j], basis[k]);
      }
    }
  }
  const std::vector<Point> weights = gram.solve(moments);

  // Integrating p''' three times gives the terms in u^3 to u^5.
  std::vector<Span> pieces(count, Span{.degree = 5});
  for (int i = 0; i < count; ++i) {
    const auto basis = b_splines(h(i - 1), h(i), h(i + 1));
    for (int k = 0; k < 3; ++k) {
      Point sum;
      for (int j = 0; j < 3; ++j) sum = sum + basis[j][k] * weights[wrap(i - 2 + j)];
      pieces[i].terms[k + 3] = (h(i) * h(i) * h(i) / ((k + 1) * (k + 2) * (k + 3))) * sum;
    }
  }

  // Less those terms, taken about knot i, the two pieces that meet there are one parabola through three
  // points.
  for (int i = 0; i < count; ++i) {
    auto& next = pieces[i].terms;
    const auto& last = pieces[wrap(i - 1)].terms;
    const Point slope_after = (1 / h(i)) * (chord(i) - next[3] - next[4] - next[5]);
    const Point slope_before = (1 / h(i - 1)) * (chord(i - 1) - last[3] - 3 * last[4] - 6 * last[5]);
    const Point half_bend = (1 / (h(i - 1) + h(i))) * (slope_after - slope_before);
    next[0] = points[i];
    next[1] = h(i) * (slope_after - h(i) * half_bend);
    next[2] = (h(i) * h(i)) * half_bend;
  }
  close_gaps(pieces);
  return pieces;
}

}  // namespace

std::vector<Span> periodic_spline(const std::vector<Point>& points) {
  std::vector<double> steps(points.size());
  for (std::size_t k = 0; k < points.size(); ++k)
    steps[k] = distance(points[k], points[(k + 1) % points.size()]);

  // A chord falls short of its arc by O(h^3), which holds the spline to fourth order on uneven points. An arc
  // whose ends have slopes a and b to its chord is longer by the fraction (2 a^2 - a b + 2 b^2) / 30, up to
  // O(h^4). Sines serve as the slopes, so that no step grows by more than a sixth.
  const std::vector<Span> draft = interpolate(points, steps);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Point chord = unit(draft[k].end - draft[k].start());
    const auto sine = [&](Point velocity) { return velocity == Point{} ? 0 : cross(chord, unit(velocity)); };
    const double a = sine(draft[k].velocity(0));
    const double b = sine(draft[k].velocity(1));
    steps[k] *= 1 + (2 * a * a - a * b + 2 * b * b) / 30;
  }
  return interpolate(points, steps);
}

}  // namespace seamwave::geometry
