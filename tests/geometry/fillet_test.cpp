// Rounded corners are true arcs that touch their edges, and a radius that does not fit is refused.
#include "geometry/fillet.hpp"

#include "geometry/scenes.hpp"
#include "seamwave/errors.hpp"
#include "support/catch.hpp"
#include "verify/random.hpp"

namespace seamwave::geometry {
namespace {

const std::vector<Point> bracket{{10, 10}, {30, 10}, {30, 18}, {18, 18}, {18, 30}, {10, 30}};

/// The number that ends the message of a refusal.
double radius_offered(const std::vector<Point>& points, double radius) {
  try {
    Curve::rounded_polygon(points, radius);
  } catch (const InputError& error) {
    const std::string message = error.what();
    return std::stod(message.substr(message.rfind(' ')));
  }
  return -1;
}

}  // namespace

TEST_CASE("a rounded rectangle lies its radius from a smaller one, up to a stadium and a circle") {
  const auto [size, radius] = GENERATE(table<Point, double>(
      {{{14, 9}, 2.5}, {{14, 9}, 1e-4}, {{14, 9}, 4.5}, {{14, 9}, 4.5 - 1e-11}, {{9.3, 9.3}, 4.65}}));
  const double angle = GENERATE(0.0, 37.0, 90.0);
  CAPTURE(size.x, radius, angle);
  const Point center{20.3, 19.6};
  const Arrangement shape = arrange({Curve::rounded_rectangle(center, size, radius, angle)});
  REQUIRE(shape.interfaces().size() == 1);
  CHECK(shape.corners().empty());
  const double length = shape.interfaces()[0].length;
  CHECK_THAT(length, WithinRel(2 * (size.x + size.y) + (2 * pi - 8) * radius, 1e-13));
  const Point axis = polar(1, angle * pi / 180);
  for (int k = 0; k < 300; ++k) {
    const InterfacePoint point = shape.point_on(0, (k + 0.37) / 300 * length);
    const Point beyond{std::max(0.0, std::abs(dot(axis, point.at - center)) - size.x / 2 + radius),
                       std::max(0.0, std::abs(cross(axis, point.at - center)) - size.y / 2 + radius)};
    REQUIRE_THAT(norm(beyond), WithinAbs(radius, 1e-13));
    REQUIRE_THAT(point.curvature * radius, WithinAbs(std::min(beyond.x, beyond.y) > 1e-9 ? 1 : 0, 1e-11));
  }
}

TEST_CASE("a reflex corner is filled in, in either winding") {
  std::vector<Point> points = bracket;
  if (GENERATE(false, true)) std::ranges::reverse(points);
  const Arrangement shape = arrange({Curve::rounded_polygon(points, 4)});
  CHECK(shape.corners().empty());
  CHECK_THAT(total_length(shape), WithinRel(80 + 6 * (2 * pi - 8), 1e-13));
  for (const double angle : {3.2, 3.9, 4.6}) {
    const Point exact = Point{22, 22} + polar(4, angle);
    const InterfacePoint point = shape.nearest(exact, 1).value();
    CHECK(distance(point.at, exact) < 1e-13);
    CHECK_THAT(point.curvature, WithinAbs(-0.25, 1e-12));
  }
}

TEST_CASE("random polygons keep no corner, and lose the length that their angles say") {
  verify::Random random(11);
  for (int trial = 0; trial < 100; ++trial) {
    const int count = 4 + random.below(12);
    std::vector<Point> points;
    for (int k = 0; k < count; ++k) {
      const double angle = 2 * pi * (k + random.between(0, 0.6)) / count;
      points.push_back(Point{20, 20} + polar(random.between(6, 15), angle));
    }
    const double radius = largest_fillet(points) * (trial % 2 == 0 ? 1 : random.between(0.01, 1));
    double length = 0;
    for (int k = 0; k < count; ++k) {
      const Point edge = points[(k + 1) % count] - points[k];
      const double turn = angle_between(edge, points[(k + 2) % count] - points[(k + 1) % count]);
      length += norm(edge) + radius * (turn - 2 * std::tan(turn / 2));
    }
    CAPTURE(trial);
    const Curve curve = Curve::rounded_polygon(points, radius);
    CHECK_NOTHROW(Curve::polygon(curve.vertices(1e-3)));
    const Arrangement shape = arrange({curve});
    CHECK(shape.corners().empty());
    CHECK_THAT(total_length(shape), WithinRel(length, 1e-12));
    CHECK(radius_offered(points, radius_offered(points, 100)) == -1);
    CHECK_THAT(radius_offered(points, 100), WithinRel(largest_fillet(points), 1e-5));
  }
}

TEST_CASE("a radius of 0, or one lost in rounding, leaves the plain figure") {
  CHECK(Curve::rounded_polygon(bracket, GENERATE(0.0, 1e-30)).vertices(1e-3) == bracket);
  CHECK(Curve::rounded_rectangle({}, {4, 2}, 0).vertices(1e-3) ==
        std::vector<Point>{{-2, -1}, {2, -1}, {2, 1}, {-2, 1}});
}

TEST_CASE("a radius that does not fit is refused, with the place and one that does") {
  CHECK_THROWS_WITH(Curve::rounded_rectangle({1, 2}, {4, 1}, 0.5001), Contains("round = 0.5001") &&
                                                                          Contains("(3, 1.5) and (3, 2.5)") &&
                                                                          Catch::EndsWith("at most 0.5"));
  CHECK_THROWS_WITH(Curve::rounded_polygon(bracket, 4.1),
                    Contains("(30, 18)") && Catch::EndsWith("at most 4"));
  CHECK_THROWS_WITH(Curve::rounded_polygon(bracket, -1), Contains("round = -1"));
  CHECK_THROWS_WITH(Curve::rounded_rectangle({}, {1, 1}, std::nan("")), Contains("round = nan"));
}

}  // namespace seamwave::geometry
