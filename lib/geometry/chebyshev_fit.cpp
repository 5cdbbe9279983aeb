// Each piece is about the longest that a Chebyshev interpolant of fixed degree fits. Its nodes include both
// ends, so a piece cannot reach past a kink by more than the tolerance, and the search for its length finds
// the kink.
#include "geometry/chebyshev_fit.hpp"

#include <fmt/core.h>

#include <limits>
#include <numbers>

#include "geometry/outline.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::geometry {
namespace {

using Function = std::function<Point(double)>;
using Table = std::array<std::array<double, max_degree + 1>, max_degree + 1>;

constexpr double period = 2 * std::numbers::pi;
/// As for an ellipse. No piece is so wide that its nodes pass over a feature of ordinary size.
constexpr double widest_piece = period / 32;
/// On a narrower piece, the rounding of t alone would turn the tangent enough to make a corner.
constexpr double narrowest_piece = 1e-9;
/// Room for some hundreds of lobes or kinks, while a rough function is still refused quickly.
constexpr std::size_t most_pieces = 20000;

class Interpolator {
 public:
  Interpolator() {
    for (int k = 0; k <= max_degree; ++k) {
      for (int j = 0; j <= max_degree; ++j) {
        at_nodes_[k][j] = std::cos(std::numbers::pi * (k * (max_degree - j) % (2 * max_degree)) / max_degree);
      }
    }
    // T[k] = 2 (2u - 1) T[k-1] - T[k-2]
    powers_[0] = {1};
    powers_[1] = {-1, 2};
    for (int k = 2; k <= max_degree; ++k) {
      for (int j = 0; j <= k; ++j) {
        powers_[k][j] = (j > 0 ? 4 * powers_[k - 1][j - 1] : 0) - 2 * powers_[k - 1][j] - powers_[k - 2][j];
      }
    }
  }

  /// The interpolant on [low, high], if its last Chebyshev coefficients are below the tolerance.
  [[nodiscard]] std::optional<Span> fit(const Function& position, double low, double high,
                                        double tolerance) const {
    std::array<Point, max_degree + 1> values;
    for (int j = 0; j <= max_degree; ++j)
      values[j] = position(std::lerp(low, high, (1 + at_nodes_[1][j]) / 2));
    const auto half_at_ends = [](int k) { return k == 0 || k == max_degree ? 0.5 : 1.0; };

    Span span{.end = values.back()};
    for (int k = max_degree; k >= 1; --k) {
      Point sum;
      for (int j = 1; j <= max_degree; ++j) {
        sum = sum + (half_at_ends(j) * at_nodes_[k][j]) * (values[j] - values[0]);
      }
      const Point coefficient = (2 * half_at_ends(k) / max_degree) * sum;
      if (k > max_degree - 3 && norm(coefficient) > tolerance) return std::nullopt;
      // A tail of noise would spoil the derivatives.
      if (k > span.degree && norm(coefficient) <= tolerance / 2) continue;
      span.degree = std::max(span.degree, k);
      for (int j = 1; j <= k; ++j) span.terms[j] = span.terms[j] + powers_[k][j] * coefficient;
    }
    span.terms[0] = values[0];
    return span;
  }

 private:
  Table at_nodes_{};  ///< T[k] at node j
  Table powers_{};    ///< the coefficient of u^j in T[k](2u - 1)
};

struct Fit {
  std::vector<Span> pieces;
  std::optional<double> failed_at;
};

/// Whether, nearly all the way round, pieces would have to be so short that there would be too many.
bool is_rough_all_over(const Interpolator& interpolator, const Function& position, double tolerance) {
  // A prime, so that the spots do not keep step with the lobes of a symmetric curve.
  constexpr int spots = 61;
  int smooth = 0;
  for (int k = 0; k < spots && smooth < spots / 10; ++k) {
    const double low = period * (k + 0.5) / spots;
    if (interpolator.fit(position, low, low + period / most_pieces, tolerance)) ++smooth;
  }
  return smooth < spots / 10;
}

Fit fit_pieces(const Function& position, double tolerance, double largest_gap) {
  const Interpolator interpolator;
  if (is_rough_all_over(interpolator, position, tolerance)) return {.failed_at = 0.0};
  Fit result;
  int slivers = 0;
  for (double low = 0; low < period;) {
    double high = period - low < 1.5 * widest_piece ? period : low + widest_piece;
    std::optional<Span> piece = interpolator.fit(position, low, high, tolerance);
    if (!piece) {
      double too_far = high;
      high = low;
      bool has_looked_ahead = false;
      // Down to two roundings of a t near 2 pi.
      while (too_far - high > 2e-15) {
        // Where the curve goes on smoothly, a piece of nearly the longest length will do.
        if (!has_looked_ahead && too_far - high < (high - low) / 16) {
          if (interpolator.fit(position, high, std::min(period, high + (high - low) / 2), tolerance)) break;
          has_looked_ahead = true;
        }
        const double middle = (high + too_far) / 2;
        const std::optional<Span> trial = interpolator.fit(position, low, middle, tolerance);
        (trial ? high : too_far) = middle;
        if (trial) piece = trial;
      }
    }
    if (high - low >= narrowest_piece) {
      result.pieces.push_back(*piece);
      slivers = 0;
    } else {
      // A sliver that is left before a kink has no usable tangent, and is stepped over.
      high = std::min(period, high + 1e-14);
      if (++slivers > 4 || distance(position(low), position(high)) > largest_gap) result.failed_at = low;
    }
    if (result.pieces.size() > most_pieces) result.failed_at = low;
    if (result.failed_at) break;
    low = high;
  }
  return result;
}

}  // namespace

std::vector<Span> fit_closed_curve(const Function& position) {
  const auto finite = [&](double t) {
    const Point p = position(t);
    if (!(std::abs(p.x) <= largest_length && std::abs(p.y) <= largest_length)) {
      throw InputError(fmt::format(
          "the parametric curve is ({:.6g}, {:.6g}) at t = {:.6g}; make it finite for every t from 0 to 2 pi",
          p.x, p.y, t));
    }
    return p;
  };

  // These only measure the curve. A prime number of them does not keep step with its lobes.
  constexpr int steps = 509;
  std::vector<Point> samples{finite(0)};
  double length = 0;
  for (int k = 1; k <= steps; ++k) {
    samples.push_back(finite(std::lerp(0.0, period, static_cast<double>(k) / steps)));
    length += distance(samples[k], samples[k - 1]);
  }
  require_area(samples, "parametric curve");
  const Box bounds = bounds_of(samples);
  const double size = distance(bounds.low, bounds.high);
  // Lets a formula close whose period is written to ten digits.
  const double largest_gap = 1e-9 * size + rounding_in(bounds);
  const Point gap = samples.back() - samples.front();
  if (norm(gap) > largest_gap) {
    throw InputError(fmt::format(
        "the parametric curve is not closed: it is ({:.10g}, {:.10g}) at t = 0 and ({:.10g}, {:.10g}) "
        "at t = 2 pi; give it the period 2 pi and a finite speed",
        samples.front().x, samples.front().y, samples.back().x, samples.back().y));
  }
  const Function closed = [&](double t) { return finite(t) - (t / period) * gap; };

  // Values are rounded, and so is t, which moves them by the speed times 2 pi epsilon. A function that is
  // noisier than that fails at once, and is tried again with a looser tolerance.
  double tolerance = rounding_in(bounds) / 32 + std::numeric_limits<double>::epsilon() * length;
  while (true) {
    Fit fit = fit_pieces(closed, tolerance, largest_gap);
    if (!fit.failed_at) {
      close_gaps(fit.pieces);
      return std::move(fit.pieces);
    }
    // Steps of 30 take about three tries to reach the loosest fit, whose noise is still far from a corner.
    tolerance *= 30;
    if (tolerance > 1e-11 * size + rounding_in(bounds)) {
      const Point at = finite(*fit.failed_at);
      throw InputError(fmt::format(
          "the parametric curve jumps, or is too rough to follow, at t = {:.6g}, near ({:.6g}, {:.6g}); "
          "make it continuous with a finite speed, or use a spline through points on it",
          *fit.failed_at, at.x, at.y));
    }
  }
}

}  // namespace seamwave::geometry
