// All is read from the values, so it makes no difference how they were written or parsed.
#include "geometry/precision.hpp"

#include <limits>

#include "geometry/outline.hpp"

namespace seamwave::geometry {
namespace {

/// Fewer points than this, or a figure fewer steps across, may well have been typed by hand.
constexpr std::size_t fewest_points = 32;
constexpr double fewest_steps = 16;
/// Fewer points do not give the size of a noise to within a fifth.
constexpr std::size_t fewest_noisy_points = 100;
/// Among more digits than these, a double cannot tell the last.
constexpr int most_digits = 12;

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  const auto place = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

/// The spacing where the points are close.
double short_gap(const std::vector<Point>& points) {
  std::vector<double> gaps;
  gaps.reserve(points.size());
  for (std::size_t k = 0; k < points.size(); ++k)
    gaps.push_back(distance(points[k], points[(k + 1) % points.size()]));
  return quantile(gaps, 0.2);
}

// Rounding.

/// The power of ten at a value's first digit. A power of ten itself counts as rounded up from below.
double leading_place(double value) {
  return std::pow(10.0, std::ceil(std::log10(std::abs(value)) - 1e-13) - 1);
}

/// The step of each point's coordinates, if all have few decimal digits. It is the coarser of the last
/// decimal place and the last significant digit that any value uses, since either may have been the rule.
std::vector<Point> decimal_steps(const std::vector<Point>& points, double noise) {
  double last_place = HUGE_VAL;
  double last_digit = 1;  // over the first
  for (const Point point : points) {
    for (const double value : {point.x, point.y}) {
      if (std::abs(value) <= noise) continue;
      const double lead = leading_place(value);
      double step = lead;
      // A product such as 3 * 0.1 is a few roundings from its decimal.
      const double slack = 4 * std::numeric_limits<double>::epsilon() * std::abs(value);
      for (int digits = 1; std::abs(value - step * std::round(value / step)) > slack; ++digits) {
        if (digits == most_digits) return {};
        step = lead * std::pow(10.0, -digits);
      }
      last_place = std::min(last_place, step);
      last_digit = std::min(last_digit, step / lead);
    }
  }
  const auto step_of = [&](double value) {
    return std::abs(value) <= noise ? last_place : std::max(last_place, last_digit * leading_place(value));
  };
  std::vector<Point> steps;
  steps.reserve(points.size());
  for (const Point point : points) steps.push_back({step_of(point.x), step_of(point.y)});
  return steps;
}

/// The spacing of the evenly spaced lines on which one coordinate always lies, or 0. The lines may have any
/// offset, and the values may since have been rounded more finely.
double grid_step(const std::vector<Point>& points, Coordinate axis, double noise) {
  std::vector<double> values;
  values.reserve(points.size());
  for (const Point point : points) values.push_back(point.*axis);
  std::ranges::sort(values);
  std::vector<double> gaps;
  for (std::size_t k = 1; k < values.size(); ++k) {
    if (values[k] - values[k - 1] > noise) gaps.push_back(values[k] - values[k - 1]);
  }
  // Each gap passes by chance one time in five.
  constexpr std::size_t fewest_gaps = 8;
  constexpr double slack = 0.1;
  constexpr double widest_gap = 1000;
  if (gaps.size() < fewest_gaps) return 0;
  // The short gaps come first, and give the step well enough to count it in the longer.
  std::ranges::sort(gaps);
  double length = gaps.front();
  double count = 1;
  for (const double gap : gaps) {
    const double steps = gap * count / length;
    if (steps > widest_gap * count || std::abs(steps - std::round(steps)) > slack) return 0;
    length += gap;
    count += std::round(steps);
  }
  const double step = (values.back() - values.front()) / (count - 1);
  const auto is_on_line = [&](double value) {
    return std::abs(std::remainder(value - values.front(), step)) <= slack * step;
  };
  return std::ranges::all_of(values, is_on_line) ? step : 0;
}

/// The sides of the pixels to which the points were rounded, or 0.
Point pixel_of(const std::vector<Point>& points, double noise) {
  const Point step{grid_step(points, &Point::x, noise), grid_step(points, &Point::y, noise)};
  // Even steps along one axis alone are those of a table, and exact.
  constexpr double most_oblong = 4;
  if (std::max(step.x, step.y) >= most_oblong * std::min(step.x, step.y)) return {};
  // A contour of a black and white image joins the middles of pixels' sides, which are every other point of a
  // grid of half pixels.
  const auto is_even = [&](Point point) {
    const Point offset = point - points.front();
    return std::fmod(std::round(offset.x / step.x) + std::round(offset.y / step.y), 2) == 0;
  };
  return std::ranges::all_of(points, is_even) ? 2 * step : step;
}

/// The greatest error that rounding can have made in each point. Empty if they were not rounded.
std::vector<double> rounding_errors(const std::vector<Point>& points, double noise) {
  std::vector<Point> steps = decimal_steps(points, noise);
  const Point pixel = pixel_of(points, noise);
  if (steps.empty() && pixel == Point{}) return {};
  steps.resize(points.size());
  std::vector<double> errors;
  errors.reserve(points.size());
  for (const Point step : steps) errors.push_back(std::max(norm(step), norm(pixel)) / 2);
  return errors;
}

// Roughness.

/// At each point, how far it and its neighbours at this stride are from lying on a quartic over their chord.
/// Under independent errors this is distributed as one of them, at any stride and spacing. On a smooth curve
/// it grows as the fifth power of the stride.
std::vector<double> roughness(const std::vector<Point>& points, std::size_t stride) {
  constexpr std::size_t size = 6;
  std::vector<double> values;
  values.reserve(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    std::array<Point, size> near;
    for (std::size_t j = 0; j < size; ++j) near[j] = points[(k + j * stride) % points.size()] - points[k];
    const Point chord = near.back();
    const double square = dot(chord, chord);
    // The fifth divided difference of the heights, over the norm of its weights.
    double sum = 0;
    double squares = 0;
    for (std::size_t j = 0; j < size; ++j) {
      double product = 1;
      for (std::size_t i = 0; i < size; ++i) product *= i == j ? 1 : dot(near[j] - near[i], chord) / square;
      sum += cross(chord, near[j]) / product;
      squares += 1 / (product * product);
    }
    // Points that are level along the chord have no such difference.
    const double value = std::abs(sum) / std::sqrt(squares * square);
    if (std::isfinite(value)) values.push_back(value);
  }
  return values;
}

/// The root mean square, less the few large values that corners and other features give. Normal deviates are
/// cut off at 3.5 deviations.
double usual_size(const std::vector<double>& values) {
  const double limit = 3 * quantile(values, 0.75);
  double squares = 0;
  int count = 0;
  for (const double value : values) {
    if (value > limit) continue;
    squares += value * value;
    ++count;
  }
  return count > 0 ? std::sqrt(squares / count) : 0;
}

/// The standard deviation of the points' independent errors, or 0 if their roughness is not of that kind.
double random_noise(const std::vector<Point>& points, double rounding) {
  // Rounding's errors are independent only between points that are several steps apart.
  const auto stride = static_cast<std::size_t>(1 + std::min(1e6, 4 * rounding / short_gap(points)));
  if (points.size() < stride * fewest_noisy_points) return 0;
  std::array<double, 3> sizes{};
  for (std::size_t k = 0; k < sizes.size(); ++k) sizes[k] = usual_size(roughness(points, (k + 1) * stride));
  // No one wave, such as the teeth of a gear, is as rough at all three strides.
  const auto [least, most] = std::ranges::minmax(sizes);
  return most < 2 * least ? (sizes[0] + sizes[1]) / 2 : 0;
}

/// Whether the points bend only at lone vertices, as they do when exact points fill the sides of a polygon.
/// Each step that rounding makes has two bends together.
bool has_straight_sides(const std::vector<Point>& points, double noise) {
  const std::size_t count = points.size();
  const auto bends = [&](std::size_t k) {
    const Point chord = points[(k + 2) % count] - points[k % count];
    return std::abs(cross(chord, points[(k + 1) % count] - points[k % count])) > noise * norm(chord);
  };
  constexpr int fewest_pairs = 8;
  int pairs = 0;
  for (std::size_t k = 0; k < count && pairs < fewest_pairs; ++k) pairs += bends(k) && bends(k + 1) ? 1 : 0;
  return pairs < fewest_pairs;
}

/// Whether errors of this size would bend the spline through the points, where they are closest, by more than
/// a thousandth of the whole figure's curvature.
bool would_show(double error, const std::vector<Point>& points, double size) {
  const double gap = short_gap(points);
  return error > 1e-12 * size && error / gap * size / gap > 1e-3;
}

}  // namespace

std::optional<Uncertainty> uncertainty_of(const std::vector<Point>& points) {
  if (points.size() < fewest_points) return {};
  const Box bounds = bounds_of(points);
  const double size = distance(bounds.low, bounds.high);
  const double noise = rounding_in(bounds);
  if (has_straight_sides(points, noise)) return {};

  Uncertainty uncertainty{rounding_errors(points, noise)};
  std::vector<double>& tolerances = uncertainty.tolerances;
  const double rounding = tolerances.empty() ? 0 : std::ranges::max(tolerances);
  // The greatest of n normal deviates is near sqrt(2 ln n).
  const auto count = static_cast<double>(points.size());
  const double greatest = std::sqrt(2 * std::log(count)) + 1;
  const double deviation = random_noise(points, rounding);
  // Rounding alone gives this deviation. A chain of neighbouring pixels has more, since it lists those that
  // the curve barely touches as often as any.
  const double of_rounding = rounding / std::sqrt(short_gap(points) < 1.5 * rounding ? 3 : 6);
  if (deviation > 1.5 * of_rounding && deviation > noise) {
    uncertainty = {std::vector(points.size(), greatest * deviation), true};
  } else {
    // Where even the smoothest quarter of the list is far rougher than its rounding, that is the shape.
    if (rounding == 0 || quantile(roughness(points, 1), 0.25) > 2 * rounding) return {};
    // A slight noise adds to the rounding, if it stands clear of the deviation's own error.
    const bool is_noisy = deviation > of_rounding * (1 + 3 / std::sqrt(count));
    const double more =
        is_noisy ? greatest * std::sqrt(deviation * deviation - of_rounding * of_rounding) : 0;
    // The fitted curve has a small error too.
    for (double& tolerance : tolerances) tolerance = 1.2 * tolerance + more;
  }
  const double widest = std::ranges::max(tolerances);
  if (fewest_steps * widest > 0.6 * size || !would_show(widest, points, size)) return {};
  return uncertainty;
}

}  // namespace seamwave::geometry
