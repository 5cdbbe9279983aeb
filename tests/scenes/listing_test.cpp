// A result depends on an outline's shape, and not on how it is listed: which way round, and from which point.
// Turning or mirroring the whole problem turns or mirrors the result.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "seamwave/seamwave.hpp"
#include "support/catch.hpp"

using namespace seamwave;

namespace {

constexpr double pi = std::numbers::pi;

/// One of the eight symmetries of the square: a mirror in the x axis if `number` is over 3, then quarter
/// turns.
Point mapped(Point p, int number) {
  if (number > 3) p.y = -p.y;
  for (int k = 0; k < number % 4; ++k) p = {-p.y, p.x};
  return p;
}

std::vector<Point> mapped(std::vector<Point> points, int number) {
  for (Point& p : points) p = mapped(p, number);
  return points;
}

/// The z field of a pulse that has crossed the shapes, inside, beside and away from them.
std::vector<double> fields_of(const std::vector<Curve>& outlines, Scheme scheme, int symmetry = 0) {
  Problem problem;
  problem.domain = {.size = {3.2, 3.2}, .resolution = 10, .polarization = Polarization::hz};
  for (const Curve& outline : outlines) problem.shapes.push_back({outline, {.epsilon = 3}});
  problem.sources.emplace_back(
      PointSource{mapped({-1.23, 0.41}, symmetry), {.frequency = 0.5, .bandwidth = 2}});
  Solver solver(problem, {.scheme = scheme, .threads = 1});
  solver.run_until(5);
  std::vector<double> values;
  for (const Point p : {Point{0.13, 0.07}, {0.52, 0.33}, {-0.31, -0.48}, {1.17, -0.62}})
    values.push_back(solver.fields(mapped(p, symmetry)).z);
  return values;
}

double difference(const std::vector<double>& a, const std::vector<double>& b) {
  double apart = 0;
  double size = 0;
  for (std::size_t k = 0; k < a.size(); ++k) {
    REQUIRE(std::isfinite(a[k] + b[k]));
    apart = std::max(apart, std::abs(a[k] - b[k]));
    size = std::max(size, std::abs(a[k]));
  }
  REQUIRE(size > 1e-3);
  return apart / size;
}

/// Smooth, and with no symmetry.
Point pebble(double t) {
  const double radius = 0.62 + 0.05 * std::sin(2 * t + 0.4) + 0.03 * std::cos(3 * t);
  return Point{0.031, -0.017} + radius * Point{std::cos(t), std::sin(t)};
}

std::vector<Point> points_on_pebble(int count) {
  std::vector<Point> points(count);
  for (int k = 0; k < count; ++k) points[k] = pebble(2 * pi * k / count);
  return points;
}

std::vector<Point> relisted(std::vector<Point> points, int first, bool backwards) {
  std::rotate(points.begin(), points.begin() + first, points.end());
  if (backwards) std::ranges::reverse(points);
  return points;
}

/// Nodes lie on the bisectors of its corners, and the lines between nodes pass through them.
const std::vector<Point> bracket{{-0.6, -0.5}, {0.7, -0.5}, {0.7, 0}, {0.2, 0}, {0.2, 0.7}, {-0.6, 0.7}};
/// Its edges and corners lie on nodes, and one corner on a diagonal of the domain.
const std::vector<Point> block{{-0.55, -0.25}, {0.45, -0.25}, {0.45, 0.55}, {-0.55, 0.55}};

constexpr double rounding = 1e-9;

}  // namespace

TEST_CASE("a smooth outline gives one result however it is listed") {
  const Scheme scheme = GENERATE(Scheme::conservative, Scheme::cfm_yee, Scheme::cfm4);
  CAPTURE(name_of(scheme));
  const auto apart = [&](const Curve& a, const Curve& b) {
    return difference(fields_of({a}, scheme), fields_of({b}, scheme));
  };
  const std::vector<Point> points = points_on_pebble(13);
  CHECK(apart(Curve::spline(points), Curve::spline(relisted(points, 5, true))) < rounding);
  CHECK(apart(Curve::parametric(pebble),
              Curve::parametric([](double t) { return pebble(1 - t + 0.3 * std::sin(t)); })) < rounding);
  // On the grid's own axes, where points of the curve fall half way between two patches.
  CHECK(apart(Curve::circle({}, 0.63), Curve::ellipse({}, {0.63, 0.63}, 17)) < rounding);
  CHECK(apart(Curve::ellipse({}, {0.7, 0.5}, 20), Curve::ellipse({}, {0.5, 0.7}, -70)) < rounding);
}

TEST_CASE("a polygon gives one result however it is listed") {
  const std::vector<Point> points = GENERATE(points_on_pebble(5), points_on_pebble(70), bracket, block);
  const auto expected = fields_of({Curve::polygon(points)}, Scheme::conservative);
  for (const auto& [first, backwards] : {std::pair{1, false}, {2, true}, {3, false}}) {
    CAPTURE(points.size(), first);
    const Curve polygon = Curve::polygon(relisted(points, first, backwards));
    CHECK(difference(expected, fields_of({polygon}, Scheme::conservative)) < rounding);
  }
}

TEST_CASE("a smooth outline's result follows the turns and mirrors of the square") {
  const Scheme scheme = GENERATE(Scheme::conservative, Scheme::cfm_yee, Scheme::cfm4);
  const std::vector<Point> points = points_on_pebble(13);
  const auto expected = fields_of({Curve::spline(points)}, scheme);
  // A turn and a mirror generate all eight. The paper's schemes follow a turn only where the number of their
  // patches happens to be a multiple of 4.
  for (const int symmetry : scheme == Scheme::conservative ? std::vector{1, 4} : std::vector{4}) {
    CAPTURE(name_of(scheme), symmetry);
    CHECK(difference(expected, fields_of({Curve::spline(mapped(points, symmetry))}, scheme, symmetry)) <
          rounding);
  }
}

TEST_CASE("a polygon's result follows the turns and mirrors of the square") {
  const std::vector<Point> points = GENERATE(points_on_pebble(5), points_on_pebble(70), bracket, block);
  const auto expected = fields_of({Curve::polygon(points)}, Scheme::conservative);
  for (const int symmetry : {1, 4}) {
    CAPTURE(points.size(), symmetry);
    const Curve polygon = Curve::polygon(mapped(points, symmetry));
    CHECK(difference(expected, fields_of({polygon}, Scheme::conservative, symmetry)) < rounding);
  }
}
