// A spline through rounded or noisy points follows the shape that they were taken from, and one through exact
// points passes through them.
#include <fmt/core.h>

#include <functional>

#include "geometry/outline.hpp"
#include "geometry/penalized_spline.hpp"
#include "geometry/scenes.hpp"
#include "seamwave/errors.hpp"
#include "support/catch.hpp"
#include "verify/random.hpp"

namespace seamwave::geometry {
namespace {

using Function = std::function<Point(double)>;
using Points = std::vector<Point>;

Point circle(double t) { return Point{20, 20} + polar(10, t); }

/// NACA 0012 with camber, of chord 20, with its points crowded at the nose and the trailing edge.
Point airfoil(double t) {
  const double x = (1 + std::cos(t)) / 2;
  const double half = 0.6 * (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
  return Point{10, 20} + 20 * Point{x, std::copysign(half, std::sin(t)) + 0.08 * x * (1 - x)};
}

/// With `unevenness` near 1 the spacing varies widely.
Points sampled(const Function& shape, int count, double unevenness = 0) {
  Points points(count);
  for (int k = 0; k < count; ++k)
    points[k] = shape(2 * pi * k / count + unevenness * std::sin(2 * pi * k / count));
  return points;
}

Points mapped(Points points, const std::function<double(double)>& change) {
  for (Point& point : points) point = {change(point.x), change(point.y)};
  return points;
}

Points rounded(const Points& points, double step, double offset = 0) {
  return mapped(points, [&](double value) { return offset + step * std::round((value - offset) / step); });
}

Points printed(const Points& points, std::string_view format) {
  return mapped(points, [&](double value) { return std::stod(fmt::format(fmt::runtime(format), value)); });
}

Points with_noise(const Points& points, double deviation, std::uint64_t seed = 1) {
  verify::Random random(seed);
  return mapped(points, [&](double value) {
    const double size = std::sqrt(-2 * std::log(1 - random.between(0, 1)));
    return value + deviation * size * std::cos(random.between(0, 2 * pi));
  });
}

struct Errors {
  double worst = 0;
  double typical = 0;    ///< the root mean square
  double curvature = 0;  ///< the worst
};

Errors errors_of(const Curve& curve, const Function& shape) {
  const Arrangement arrangement = arrange({curve});
  constexpr int count = 500;
  constexpr double step = 1e-3;
  Errors errors;
  for (int k = 0; k < count; ++k) {
    const double t = 2 * pi * k / count;
    const InterfacePoint point = arrangement.nearest(shape(t), 2).value();
    const Point before = shape(t) - shape(t - step);
    const Point after = shape(t + step) - shape(t);
    const double curvature = 2 * cross(before, after) / (norm(before) * norm(after) * norm(before + after));
    const double apart = distance(point.at, shape(t));
    errors.worst = std::max(errors.worst, apart);
    errors.typical = std::hypot(errors.typical, apart / std::sqrt(count));
    errors.curvature = std::max(errors.curvature, std::abs(point.curvature - curvature));
  }
  return errors;
}

double furthest_of(const Points& points, const Curve& curve) {
  const Arrangement arrangement = arrange({curve});
  double furthest = 0;
  for (const Point point : points)
    furthest = std::max(furthest, distance(point, arrangement.nearest(point, 2).value().at));
  return furthest;
}

bool is_interpolated(const Points& points) {
  const Curve curve = Curve::spline(points);
  return curve.smoothing_distance() == 0 &&
         curve.vertices(1e-4) == Curve::smoothed_spline(points, 0).vertices(1e-4);
}

}  // namespace

TEST_CASE("a penalized spline is the low-pass filter of its weights, with four continuous derivatives") {
  constexpr int count = 600;
  const double width = GENERATE(0.2, 0.4);
  std::vector<double> knots;
  std::vector<PenalizedSpline::Datum> data;
  for (int k = 0; k < count; ++k) {
    const double t = 2 * pi * k / count;
    data.push_back({t, polar(1, t) + polar(1, 3 * t), 2 * pi / count / std::pow(width, 6)});
    if (k % 11 == 3 || k % 11 == 7) knots.push_back(t);
  }
  const PenalizedSpline spline(knots, 2 * pi, data);
  for (int k = 0; k < count; ++k) {
    const auto [piece, u] = spline.places()[k];
    const Point exact = polar(1 / (1 + std::pow(width, 6)), data[k].t) +
                        polar(1 / (1 + std::pow(3 * width, 6)), 3 * data[k].t);
    REQUIRE(distance(spline.pieces()[piece].at(u), exact) < 1e-7);
  }
  for (std::size_t k = 0; k + 2 < knots.size(); ++k) {
    const Span beyond = spline.pieces()[k].part(1, (knots[k + 2] - knots[k]) / (knots[k + 1] - knots[k]));
    for (int power = 0; power <= 4; ++power)
      REQUIRE(distance(beyond.terms[power], spline.pieces()[k + 1].terms[power]) < 1e-13);
  }
}

TEST_CASE(
    "a rounded circle comes back far more exact than its points, and the spline through them does not") {
  const double step = GENERATE(1e-2, 1e-3, 1e-5);
  const Points points = rounded(sampled(circle, 3000), step);
  const Curve curve = Curve::spline(points);
  const Errors errors = errors_of(curve, circle);
  CHECK(errors.worst < 0.1 * step);
  CHECK(errors.curvature < 2e-4);
  CHECK(curve.smoothing_distance() < 0.75 * step);
  CHECK_THAT(curve.smoothing_distance(), WithinRel(furthest_of(points, curve), 1e-6));

  const Errors control = errors_of(Curve::smoothed_spline(points, 0), circle);
  CHECK(control.worst > 0.4 * step);
  CHECK(control.curvature > 1000 * errors.curvature);
}

TEST_CASE("each way of rounding is told, and so is noise") {
  const Points exact = sampled(star, 3000, GENERATE(0.0, 0.8));
  const auto [name, points, step] = GENERATE_COPY(table<std::string, Points, double>({
      {"decimals", printed(exact, "{:.3f}"), 1e-3},
      {"significant digits", printed(exact, "{:.4g}"), 1e-2},
      {"pixels", rounded(exact, 0.137, 0.05), 0.137},
      {"pixels, then decimals", printed(rounded(exact, 1 / 7.3, 0.05), "{:.3f}"), 1 / 7.3},
      {"single precision", mapped(exact, [](double value) { return static_cast<float>(value); }), 2e-6},
      {"noise", with_noise(exact, 1e-3), 3.5e-3},
      {"noise above the spacing", with_noise(exact, 0.05), 0.175},
      {"noise, then decimals", printed(with_noise(exact, 0.01), "{:.2f}"), 0.035},
  }));
  CAPTURE(name);
  // The points' own error is 0.29 steps.
  CHECK(errors_of(Curve::spline(points), star).typical < 0.13 * step);
}

TEST_CASE("the contour of a black and white image is smoothed to its pixels, not to half of them") {
  Points points;
  for (int k = 0; k < 150; ++k) {
    const double line = 0.2 * k + 5;
    if (std::abs(line - 20.03) >= 10) continue;
    for (const double side : {-1, 1}) {
      const double edge = 20.03 + side * std::sqrt(100 - std::pow(line - 20.03, 2));
      const double middle = 0.2 * (std::floor(edge / 0.2) + 0.5);
      points.insert(points.end(), {{line, middle}, {middle, line}});
    }
  }
  std::ranges::sort(points, {}, [](Point p) { return std::atan2(p.y - 20.03, p.x - 20.03); });
  CHECK(errors_of(Curve::spline(points), [](double t) {
          return circle(t) + Point{0.03, 0.03};
        }).curvature < 0.01);
}

TEST_CASE("control points and exact points are passed through") {
  CHECK(is_interpolated({{1, 0}, {0, 0.5}, {-1, 0}, {0, -0.5}}));
  CHECK(is_interpolated(rounded(sampled(star, 25), 0.1)));
  // Many, but far too few for the shape between them to be known to their last digit.
  CHECK(is_interpolated(rounded(sampled(star, 40), 1e-3)));
  for (const int count : {50, 150, 4000}) {
    CHECK(is_interpolated(sampled(star, count, 0.9)));
    CHECK(is_interpolated(sampled(airfoil, count)));
  }
  CHECK(is_interpolated(printed(sampled(star, 300), "{:.10f}")));
  // Teeth of only a few points each are not noise, nor is a random spacing.
  for (const int teeth : {60, 75, 100, 111})
    CHECK(is_interpolated(sampled([&](double t) { return polar(10 + 0.02 * std::cos(teeth * t), t); }, 300)));
  verify::Random random(3);
  CHECK(is_interpolated(sampled([&](double t) { return star(t + random.between(0, 0.012)); }, 500)));
  Points square;
  for (int k = 0; k < 160; ++k) {
    const double along = k % 40 * 0.05 - 1;
    square.push_back(std::array<Point, 4>{{{along, -1}, {1, along}, {-along, 1}, {-1, -along}}}[k / 40]);
  }
  CHECK(is_interpolated(square));
}

TEST_CASE("an airfoil keeps its nose and its trailing edge, though the two sides share points there") {
  const auto [count, step] = GENERATE(table<int, double>({{200, 2e-2}, {2000, 2e-2}, {2000, 1e-3}}));
  const double angle = GENERATE(0.0, 0.3, 1.3);
  CAPTURE(count, step, angle);
  const auto turned = [&](double t) {
    const Point at = airfoil(t) - Point{20, 20};
    return Point{20, 20} + at.x * polar(1, angle) + at.y * polar(1, angle + pi / 2);
  };
  const Curve curve = Curve::spline(rounded(sampled(turned, count), step));
  const Errors errors = errors_of(curve, turned);
  CHECK(errors.worst < 2 * step);
  CHECK(errors.typical < 0.3 * step);
  CHECK(furthest_of({turned(pi)}, curve) < 0.5 * step);
}

TEST_CASE("a bump no higher than the noise's peaks is kept") {
  const auto bumped = [](double t) {
    return Point{20, 20} + polar(10 + 0.03 * std::exp(-std::pow((t - 2) / 0.03, 2)), t);
  };
  CHECK(errors_of(Curve::spline(with_noise(sampled(bumped, 5000), 0.01)), bumped).worst < 0.01);
}

TEST_CASE("a tolerance bounds the distance, and is not spent on shrinking the shape") {
  const Points points = rounded(sampled(circle, 2000), 0.01);
  for (const double tolerance : {1e-9, 1e-3, 5e-3, 0.01, 0.1, 100.0}) {
    CAPTURE(tolerance);
    const Curve curve = Curve::smoothed_spline(points, tolerance);
    CHECK(furthest_of(points, curve) <= tolerance);
    CHECK(errors_of(curve, circle).typical <
          (tolerance < 0.01 ? 3e-3 : 1e-3 + 0.02 * std::min(tolerance, 0.5)));
  }
  for (const int count : {3, 4, 7})
    CHECK(furthest_of(sampled(star, count), Curve::smoothed_spline(sampled(star, count), 0.1)) <= 0.1);
  CHECK_THROWS_WITH(Curve::smoothed_spline(points, -1), Contains("tolerance = -1"));
}

TEST_CASE("smoothing does not hide a true crossing") {
  const Points eight = rounded(sampled(
                                   [](double t) {
                                     return Point{std::cos(t), std::sin(2 * t)};
                                   },
                                   500),
                               1e-3);
  CHECK_THROWS_WITH(Curve::spline(eight), Contains("crosses"));
  CHECK_THROWS_WITH(Curve::smoothed_spline(eight, 0.01), Contains("crosses"));
}

TEST_CASE("random shapes are recovered, however their points are listed and in any unit") {
  verify::Random random(5);
  for (int trial = 0; trial < 24; ++trial) {
    CAPTURE(trial);
    const Point first{random.between(0, 2), random.between(0, 6)};
    const Point second{random.between(0, 1), random.between(0, 6)};
    const int lobes = 3 + random.below(5);
    const auto shape = [&](double t) {
      return Point{20, 20} +
             polar(10 + first.x * std::cos(2 * t + first.y) + second.x * std::cos(lobes * t + second.y), t);
    };
    const double step = std::pow(10, random.between(-4, -1));
    const int count = 800 + random.below(1500);
    const Points exact = sampled(shape, count, random.between(0, 0.7));
    const Points points = trial % 2 == 0 ? rounded(exact, step) : with_noise(exact, 0.29 * step, trial);
    const Curve curve = Curve::spline(points);
    CHECK(errors_of(curve, shape).typical < 0.13 * step);

    Points relisted = points;
    std::rotate(relisted.begin(), relisted.begin() + random.below(count), relisted.end());
    if (random.one_in(2)) std::ranges::reverse(relisted);
    relisted.push_back(relisted.front());
    const Points vertices = curve.vertices(0.01);
    CHECK(furthest_of(vertices, Curve::spline(relisted)) < 1e-11);

    Points mirrored = points;
    for (Point& point : mirrored) point = {point.y, point.x};
    Points back = Curve::spline(mirrored).vertices(0.01);
    for (Point& point : back) point = {point.y, point.x};
    CHECK(furthest_of(back, curve) < 0.05 * step);

    const double unit = trial % 4 < 2 ? 1e-9 : 1e40;
    const Curve scaled = Curve::spline(mapped(points, [&](double value) { return unit * value; }));
    CHECK(furthest_of(mapped(scaled.vertices(0.01 * unit), [&](double value) { return value / unit; }),
                      curve) < 0.05 * step);
  }
}

TEST_CASE("the smoothed spline's pieces follow the shape, not the number of points") {
  const auto pieces = [](int count) {
    return Outline::spans_of(Curve::spline(rounded(sampled(star, count), 1e-3)), {}, 1).size();
  };
  CHECK(pieces(50'000) < 1.5 * pieces(2000));
}

}  // namespace seamwave::geometry
