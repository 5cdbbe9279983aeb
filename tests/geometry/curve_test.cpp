// Each kind of curve matches its definition, whatever the scale or the order of its points; bad ones are
// refused.
#include <cmath>
#include <limits>

#include "geometry/scenes.hpp"
#include "seamwave/errors.hpp"
#include "support/catch.hpp"

namespace seamwave::geometry {
namespace {

std::vector<Point> star_points(int count, double unevenness = 0) {
  std::vector<Point> points;
  points.reserve(count);
  for (int k = 0; k < count; ++k)
    points.push_back(star(2 * pi * (k + unevenness * std::sin(2.4 * k)) / count));
  return points;
}

struct Errors {
  double position = 0;
  double normal = 0;
  double curvature = 0;
};

Errors errors_from_star(const Arrangement& arrangement) {
  Errors worst;
  for (int k = 0; k < 1000; ++k) {
    const double t = 2 * pi * k / 1000;
    const double r = 10 + 2 * std::sin(5 * t);
    const double dr = 10 * std::cos(5 * t);
    const double ddr = -50 * std::sin(5 * t);
    const Point normal = unit(polar(r, t) - polar(dr, t + pi / 2));
    const double curvature = (r * r + 2 * dr * dr - r * ddr) / std::pow(r * r + dr * dr, 1.5);
    const InterfacePoint point = arrangement.nearest(star(t), 1).value();
    worst = {std::max(worst.position, distance(point.at, star(t))),
             std::max(worst.normal, distance(point.normal, normal)),
             std::max(worst.curvature, std::abs(point.curvature - curvature))};
  }
  return worst;
}

double largest_difference(const Arrangement& a, const Arrangement& b) {
  double worst = std::abs(total_length(a) - total_length(b));
  for (int k = 0; k < 200; ++k)
    worst = std::max(worst, distance(a.point_on(0, 0.37 * k).at, b.point_on(0, 0.37 * k).at));
  return worst;
}

}  // namespace

TEST_CASE("a circle's points, normals, curvature and arc are exact") {
  const Point center{20.3, 19.6};
  const Arrangement disc = arrange({Curve::circle({0.3, -0.4}, 7).translated({20, 20})});
  REQUIRE(disc.interfaces().size() == 1);
  CHECK(disc.interfaces()[0].closed);
  CHECK(disc.interfaces()[0].inner_medium == 1);
  CHECK(disc.corners().empty());
  CHECK_THAT(disc.interfaces()[0].length, WithinRel(14 * pi, 1e-14));
  for (int k = -20; k < 100; ++k) {
    const InterfacePoint point = disc.point_on(0, 0.7 * k);
    CHECK(distance(point.at, center + polar(7, 0.1 * k)) < 1e-13);
    CHECK(distance(point.normal, polar(1, 0.1 * k)) < 1e-13);
    CHECK_THAT(point.curvature, WithinAbs(1.0 / 7, 1e-13));
  }
}

TEST_CASE("an ellipse is turned anticlockwise, and its quadrature gives its area") {
  const Arrangement ellipse = arrange({Curve::ellipse({20, 20}, {9, 4}, 30)});
  CHECK(distance(ellipse.point_on(0, 0).at, Point{20, 20} + polar(9, pi / 6)) < 1e-13);
  const double step = ellipse.interfaces()[0].length / 40;
  double area = 0;
  for (int k = 0; k < 40; ++k) {
    for (const InterfacePoint& p : ellipse.quadrature(0, k * step, (k + 1) * step, 10))
      area += p.weight * p.at.x * p.normal.x;
  }
  CHECK_THAT(area, WithinRel(36 * pi, 1e-12));
}

TEST_CASE("a parametric curve is followed to rounding, in either winding") {
  const double sense = GENERATE(1, -1);
  const Arrangement shape = arrange({Curve::parametric([&](double t) { return star(sense * t); })});
  const Errors errors = errors_from_star(shape);
  CHECK(errors.position < 2e-13);
  CHECK(errors.normal < 1e-11);
  CHECK(errors.curvature < 1e-9);
  CHECK(shape.corners().empty());
  CHECK(distance(shape.point_on(0, 0).at, star(0)) < 1e-13);
}

TEST_CASE("a kink in a parametric curve becomes a corner") {
  const double phase = GENERATE(0.0, 0.1, 1.0, 2.2, pi / 4, 1e-4);
  const Arrangement lens = arrange({Curve::parametric([&](double t) {
    return Point{20, 20} + polar(8 - 2 * std::abs(std::sin(t - phase)), t);
  })});
  REQUIRE(lens.corners().size() == 2);
  for (const Corner& corner : lens.corners()) {
    CHECK_THAT(corner.turn, WithinAbs(2 * std::atan(0.25), 1e-7));
    CHECK_THAT(distance(corner.at, {20, 20}), WithinAbs(8, 1e-10));
  }
}

TEST_CASE("a parametric curve may be wavy, slightly noisy, or closed only to ten digits") {
  const auto wavy = [](double t) { return Point{20, 20} + polar(10 + 0.2 * std::sin(200 * t), t); };
  CHECK(arrange({Curve::parametric(wavy)}).nearest(wavy(1), 1e-11).has_value());
  const auto noisy = [](double t) { return star(t) + polar(1e-12, 1e15 * t); };
  CHECK(errors_from_star(arrange({Curve::parametric(noisy)})).position < 1e-10);
  const auto ajar = [](double t) { return star(t * (1 - 1e-11)); };
  CHECK(arrange({Curve::parametric(ajar)}).corners().empty());
}

TEST_CASE("a spline converges at sixth order, and its curvature at fourth") {
  const double unevenness = GENERATE(0.0, 0.4);
  const auto errors = [&](int count) {
    return errors_from_star(arrange({Curve::spline(star_points(count, unevenness))}));
  };
  const Errors coarse = errors(200);
  const Errors fine = errors(800);
  CHECK(std::log2(coarse.position / fine.position) / 2 > 5.6);
  CHECK(std::log2(coarse.normal / fine.normal) / 2 > 4.6);
  CHECK(std::log2(coarse.curvature / fine.curvature) / 2 > 3.6);
}

TEST_CASE("a spline passes smoothly through few, many or crowded points") {
  std::vector<Point> crowded = star_points(60);
  crowded.insert(crowded.begin() + 1, star(1e-6));
  for (const std::vector<Point>& points :
       {star_points(3), star_points(4), star_points(5), star_points(5000), crowded}) {
    const Arrangement shape = arrange({Curve::spline(points)});
    CHECK(shape.corners().empty());
    CHECK(std::ranges::all_of(points, [&](Point p) { return shape.nearest(p, 1e-12).has_value(); }));
  }
}

TEST_CASE("winding, repeated points and a closing point change nothing") {
  const auto make = GENERATE(&Curve::polygon, &Curve::spline);
  const std::vector<Point> clean = star_points(30);
  std::vector<Point> messy = clean;
  messy.insert(messy.begin() + 7, 2, clean[7]);
  messy.push_back(star(2 * pi));
  std::ranges::reverse(messy);
  CHECK(largest_difference(arrange({make(clean)}), arrange({make(messy)})) < 1e-12);
}

TEST_CASE("collinear points leave a polygon") {
  const Curve square =
      Curve::polygon({{0.1, 0}, {0.3, 0}, {1, 0}, {1, 0.7}, {1, 1}, {0, 1}, {0, 0}, {0.05, 0}});
  CHECK(square.vertices(1e-3) == std::vector<Point>{{1, 0}, {1, 1}, {0, 1}, {0, 0}});
}

TEST_CASE("vertices go anticlockwise within the tolerance") {
  const std::vector<Point> points = Curve::circle({}, 3).vertices(1e-5);
  CHECK(points.size() < 2000);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Point next = points[(k + 1) % points.size()];
    REQUIRE(cross(points[k], next) > 0);
    REQUIRE(3 - norm(0.5 * (points[k] + next)) <= 1e-5);
  }
}

TEST_CASE("the unit of length changes nothing") {
  const auto scaled = [](int kind, double s) {
    std::vector<Point> points = star_points(40);
    for (Point& p : points) p = s * p;
    const std::vector<Curve> curves{Curve::ellipse(s * Point{20, 21}, s * Point{9, 5}, 20),
                                    Curve::rectangle(s * Point{20, 21}, s * Point{9, 5}, 20),
                                    Curve::polygon(points), Curve::spline(points),
                                    Curve::parametric([&](double t) { return s * star(t); })};
    return arrange({curves[kind]}, {.origin = s * Point{-1, 2}, .spacing = s, .nx = 40, .ny = 40});
  };
  const int kind = GENERATE(range(0, 5));
  const double scale = GENERATE(1e-9, 1e9);
  CHECK(largest_difference(scaled(kind, 1), scaled(kind, scale)) < 1e-11);
}

TEST_CASE("bad sizes and numbers are refused by value") {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_AS(Curve::circle({}, 0), InputError);
  CHECK_THROWS_WITH(Curve::circle({1, 2}, -3),
                    Contains("circle at (1, 2) has radius -3") && Contains("positive"));
  CHECK_THROWS_WITH(Curve::circle({nan, 2}, 1), Contains("(nan, 2)"));
  CHECK_THROWS_WITH(Curve::ellipse({}, {1, nan}), Contains("second radius nan"));
  CHECK_THROWS_WITH(Curve::ellipse({}, {1, 1e-8}), Contains("ratio"));
  CHECK_THROWS_WITH(Curve::rectangle({}, {1, 0}), Contains("height 0"));
  CHECK_THROWS_WITH(Curve::rectangle({}, {1, 1}, nan), Contains("angle nan"));
  CHECK_THROWS_WITH(Curve::rectangle({}, {1e20, 1}, 30), Contains("1e+20 by 1 and slanted"));
  CHECK_THROWS_WITH(Curve::polygon({{0, 0}, {1, 0}}), Contains("2 points"));
  CHECK_THROWS_WITH(Curve::spline({{0, 0}, {1, nan}, {1, 1}}), Contains("point 2 of the spline"));
  CHECK_THROWS_WITH(Curve::circle({}, 1).translated({nan, 0}), Contains("shift"));
  CHECK_THROWS_WITH(Curve::circle({}, 1).vertices(0), Contains("tolerance"));
}

TEST_CASE("a curve with no area, or that meets itself, is refused by place") {
  CHECK_THROWS_WITH(Curve::polygon({{0, 0}, {1, 1}, {3, 3}}), Contains("no area") && Contains("(3, 3)"));
  CHECK_THROWS_WITH(Curve::spline({{1, 1}, {1, 1}, {1, 1}}), Contains("no area"));
  CHECK_THROWS_WITH(Curve::polygon({{0, 0}, {2, 2}, {2, 0}, {0, 2}}), Contains("itself at (1, 1)"));
  CHECK_THROWS_WITH(Curve::polygon({{0, 0}, {4e-9, 0}, {4e-9, 2e-9}, {2e-9, 0}, {0, 2e-9}}),
                    Contains("itself at (2e-09, 0)"));
  CHECK_THROWS_WITH(Curve::polygon({{0, 0}, {3, 0}, {2, 0}, {2, 2}}), Contains("itself at (2, 0)"));
  CHECK_THROWS_WITH(Curve::spline({{0, 0}, {2, 2}, {2, 0}, {0, 2}}), Contains("itself at (1, 1)"));
  CHECK_THROWS_WITH(Curve::parametric([](double t) {
                      return Point{std::cos(t), std::sin(2 * t)};
                    }),
                    Contains("itself at (0, 0)"));
  CHECK_THROWS_WITH(Curve::parametric([](double t) { return polar(1, 2 * t); }), Contains("go round once"));
  const auto pinched = [](double t) {
    return Point{std::cos(t + 1), std::sin(t + 1) * std::pow(std::cos(t + 1), 2)};
  };
  CHECK_THROWS_WITH(Curve::parametric(pinched), Contains("touches itself"));
}

TEST_CASE("a parametric curve with too many waves is refused after few evaluations") {
  int calls = 0;
  const auto rough = [&](double t) {
    ++calls;
    return polar(1 + 0.1 * std::cos(1e5 * t), t);
  };
  CHECK_THROWS_WITH(Curve::parametric(rough), Contains("too rough"));
  CHECK(calls < 10'000);
}

TEST_CASE("a parametric curve must be closed, finite, continuous and free of cusps") {
  CHECK_THROWS_WITH(Curve::parametric(nullptr), Contains("no function"));
  CHECK_THROWS_WITH(Curve::parametric([](double t) { return polar(1, t / 2); }), Contains("not closed"));
  CHECK_THROWS_WITH(Curve::parametric([](double t) { return polar(std::sqrt(std::cos(t)), t); }),
                    Contains("finite"));
  CHECK_THROWS_WITH(Curve::parametric([](double t) { return polar(t > 1 && t < 2 ? 2 : 1, t); }),
                    Contains("jumps") && Contains("t = 1,"));
  const double phase = GENERATE(0.0, 0.3, 1.0);
  CHECK_THROWS_WITH(Curve::parametric([&](double t) { return polar(1 - std::cos(t - phase), t); }),
                    Contains("cusp"));
}

}  // namespace seamwave::geometry
