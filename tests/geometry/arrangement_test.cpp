// Interfaces, corners and queries on arrangements whose answers are known in closed form.
#include <cmath>

#include "geometry/scenes.hpp"
#include "support/catch.hpp"

namespace seamwave::geometry {
namespace {

using enum Continuation;

double weight_of(const std::vector<InterfacePoint>& rule) {
  double sum = 0;
  for (const InterfacePoint& point : rule) sum += point.weight;
  return sum;
}

}  // namespace

TEST_CASE("with no shapes there is only background") {
  const Arrangement empty = arrange({});
  CHECK(empty.interfaces().empty());
  CHECK(empty.classify_row({0, 0}, 40).size() == 1);
  CHECK_FALSE(empty.nearest({1, 1}, 100).has_value());
  CHECK(empty.crossings({0, 0}, {3, 3}).empty());
}

TEST_CASE("a node on a curve is inside it, and one just off it is not") {
  const Arrangement disc = arrange({Curve::circle({20, 20}, 5)});
  for (const Point radius : {Point{5, 0}, {3, 4}, {0, 5}, {-4, 3}, {-5, 0}, {0, -5}}) {
    CHECK(disc.region_at(Point{20, 20} + radius) == 1);
    CHECK(disc.region_at(Point{20, 20} + (1 + 1e-10) * radius) == 1);
    CHECK(disc.region_at(Point{20, 20} + (1 + 1e-9) * radius) == 0);
  }
}

TEST_CASE("a hole's interface has the hole on its inner side") {
  const Arrangement ring({Curve::circle({20, 20}, 10), Curve::circle({20, 20}, 5)}, {0, 1, 0}, open_frame);
  REQUIRE(ring.interfaces().size() == 2);
  CHECK(ring.interfaces()[1].inner_medium == 0);
  CHECK(ring.point_on(1, 0).inner_region == 2);
  CHECK(ring.point_on(1, 0).outer_region == 1);
}

TEST_CASE("a shape drawn twice has one whole interface") {
  const Curve circle = Curve::circle({20, 20}, 7);
  const Curve same = GENERATE(Curve::circle({20, 20}, 7), Curve::ellipse({20, 20}, {7, 7}, 17),
                              Curve::parametric([](double t) {
                                return Point{20, 20} + polar(7, 1 - t);
                              }));
  const Arrangement twice = arrange({same, circle});
  REQUIRE(twice.interfaces().size() == 1);
  CHECK(twice.interfaces()[0].closed);
  CHECK(twice.interfaces()[0].inner_medium == 2);
  CHECK_THAT(twice.interfaces()[0].length, WithinAbs(14 * pi, 1e-10));
  CHECK(distance(twice.point_on(0, 0).at, {27, 20}) < 1e-10);
  CHECK(twice.corners().empty());
}

TEST_CASE("tangent discs meet at one junction") {
  const double angle = GENERATE(0.0, 0.3, pi / 4, pi / 2, 2.0, 1e-3);
  const double apart = GENERATE(10.0, 2.0);
  CAPTURE(angle, apart);
  const Arrangement pair =
      arrange({Curve::circle({20, 20}, 6), Curve::circle(Point{20, 20} + polar(apart, angle), 4)});
  REQUIRE(pair.corners().size() == 1);
  CHECK(pair.corners()[0].junction);
  CHECK(distance(pair.corners()[0].at, Point{20, 20} + polar(6, angle)) < 1e-12);
  CHECK(pair.interfaces().size() == 2);
  CHECK_THAT(total_length(pair), WithinAbs(20 * pi, 1e-9));
}

TEST_CASE("discs that touch beside a joint, or nearly touch, leave no loose end") {
  const double angle = GENERATE(0.0, 1e-7, 1e-6, -3e-5, 1e-4, 0.3);
  const double gap = GENERATE(0.0, 1e-12, -1e-12, 1e-9, -1e-9, 2e-9, -2e-9, 1e-8, -1e-8, 1e-7, -1e-7);
  const double apart = GENERATE(10.0, 2.0);
  CAPTURE(angle, gap, apart);
  const Arrangement pair =
      arrange({Curve::circle({20, 20}, 6), Curve::circle(Point{20, 20} + polar(apart + gap, angle), 4)});
  CHECK_THAT(total_length(pair), WithinAbs(20 * pi, 1e-2));
  CHECK(loose_ends(pair) == 0);
}

TEST_CASE("overlapping discs of one medium have one interface with two kinks") {
  const Arrangement pair({Curve::circle({17, 20}, 5), Curve::circle({23, 20}, 5)}, {0, 1, 1}, open_frame);
  REQUIRE(pair.interfaces().size() == 1);
  CHECK_THAT(pair.interfaces()[0].length, WithinAbs(20 * (pi - std::acos(0.6)), 1e-12));
  REQUIRE(pair.corners().size() == 2);
  for (const Corner& corner : pair.corners()) {
    CHECK(distance({corner.at.x, std::abs(corner.at.y - 20)}, {20, 4}) < 1e-13);
    CHECK_THAT(corner.turn, WithinAbs(2 * std::asin(0.6), 1e-12));
  }
}

TEST_CASE("abutting rectangles share an edge, or merge") {
  const double angle = GENERATE(0.0, 90.0, 33.0);
  const Point step = polar(3, angle * pi / 180);
  const std::vector<Curve> blocks{Curve::rectangle(Point{20, 20} - step, {6, 4}, angle),
                                  Curve::rectangle(Point{20, 20} + step, {6, 4}, angle)};
  const Arrangement different = arrange(blocks);
  CHECK(different.interfaces().size() == 3);
  CHECK(junction_count(different) == 2);
  CHECK_THAT(total_length(different), WithinAbs(36, 1e-12));
  const Arrangement same(blocks, {0, 1, 1}, open_frame);
  CHECK(same.interfaces().size() == 1);
  CHECK(same.corners().size() == 4);
  CHECK_THAT(total_length(same), WithinAbs(32, 1e-12));
}

TEST_CASE("a bar with round ends has no corner") {
  const double angle = GENERATE(0.0, 33.0, 45.0);
  const Point step = polar(5, angle * pi / 180);
  const Curve bar = Curve::rectangle({20, 20}, {10, 6}, angle);
  const Arrangement stadium(
      {Curve::circle(Point{20, 20} - step, 3), bar, Curve::circle(Point{20, 20} + step, 3)}, {0, 1, 1, 1},
      open_frame);
  CHECK(stadium.interfaces().size() == 1);
  CHECK(stadium.corners().empty());
  CHECK_THAT(total_length(stadium), WithinAbs(20 + 6 * pi, 1e-11));
}

TEST_CASE("a slab gives straight interfaces through every kind of wall") {
  const Continuation along = GENERATE(open, periodic, mirror);
  const int nx = GENERATE(1, 2, 30);
  const double width = GENERATE(0.0, 1e6, 1e20);
  if (along == open && width == 0) return;
  const Curve slab = Curve::rectangle({nx / 2.0, 20}, {0.25, std::max<double>(width, nx)}, 90);
  const Arrangement layer = arrange({slab}, {.nx = nx, .ny = 40, .along_x = along});
  REQUIRE(layer.interfaces().size() == 2);
  CHECK(layer.corners().empty());
  CHECK_THAT(total_length(layer), WithinAbs(2 * (nx + 2 * Arrangement::margin), 1e-10));
  const std::vector<Crossing> through = layer.crossings({0, 19}, {0, 21});
  REQUIRE(through.size() == 2);
  CHECK_THAT(through[0].fraction, WithinAbs(0.4375, 1e-13));
  CHECK((!through[0].outward && through[1].outward));
}

TEST_CASE("shapes that enclose the domain, or miss it, have no interfaces") {
  const Continuation along = GENERATE(open, periodic, mirror);
  const Arrangement filled = arrange({Curve::rectangle({}, {1e6, 1e6}), Curve::circle({20, 500}, 5)},
                                     {.nx = 40, .ny = 40, .along_x = along});
  CHECK(filled.interfaces().empty());
  CHECK(filled.region_at({-10, 50}) == 1);
}

TEST_CASE("a disc across a periodic corner shows whole at all four") {
  const Arrangement lattice =
      arrange({Curve::circle({1, 39}, 5)}, {.nx = 40, .ny = 40, .along_x = periodic, .along_y = periodic});
  REQUIRE(lattice.interfaces().size() == 4);
  CHECK(lattice.corners().empty());
  for (int interface = 0; interface < 4; ++interface) {
    const Point start = lattice.point_on(interface, 0).at;
    CHECK(lattice.interfaces()[interface].closed);
    CHECK(std::hypot(std::remainder(start.x - 6, 40), std::remainder(start.y + 1, 40)) < 1e-13);
  }
}

TEST_CASE("a long slanted slab on a periodic axis gives parallel interfaces") {
  const Arrangement grating =
      arrange({Curve::rectangle({5, 20}, {1e7, 2}, 45)}, {.nx = 10, .ny = 40, .along_x = periodic});
  CHECK(grating.corners().empty());
  CHECK(grating.crossings({0, 20}, {10, 20}).size() == 2);
  CHECK(grating.region_at({5, 30}) == 1);
  CHECK(grating.region_at({0, 30}) == 0);
}

TEST_CASE("a mirror reflects what lies inside the domain") {
  const Frame frame{.nx = 40, .ny = 40, .along_x = mirror};
  const Arrangement centred = arrange({Curve::circle({0, 20}, 5)}, frame);
  CHECK(centred.corners().empty());
  CHECK_THAT(total_length(centred), WithinAbs(10 * pi, 1e-12));
  const Arrangement lens = arrange({Curve::circle({-3, 20}, 5)}, frame);
  CHECK(lens.corners().size() == 2);
  CHECK(lens.region_at({-3, 20}) == 0);
  CHECK(junction_count(arrange({Curve::circle({5, 20}, 5)}, frame)) == 1);
  CHECK_THAT(total_length(arrange({Curve::rectangle({2, 20}, {4, 6})}, frame)), WithinAbs(28, 1e-12));
  const Arrangement outside = arrange({Curve::rectangle({-2, 20}, {4, 6})}, frame);
  CHECK(outside.interfaces().empty());
  CHECK(outside.region_at({0, 20}) == 0);
}

TEST_CASE("a disc far larger than the domain is still placed to a small part of a cell") {
  const Arrangement ground = arrange({Curve::circle({20, 10 - 1e6}, 1e6)});
  REQUIRE(ground.interfaces().size() == 1);
  CHECK_THAT(ground.nearest({30, 12}, 3).value().at.y, WithinAbs(10 - 5e-5, 1e-8));
}

TEST_CASE("a segment that ends on an edge, or runs along one, crosses as region_at says") {
  const Arrangement block = arrange({Curve::rectangle({20, 20}, {2, 2})});
  CHECK(block.crossings({18, 20}, {19, 20}).size() == 1);
  CHECK(block.crossings({19, 20}, {21, 20}).empty());
  const std::vector<Crossing> along = block.crossings({18, 21}, {22, 21});
  REQUIRE(along.size() == 2);
  CHECK_THAT(along[0].fraction, WithinAbs(0.25, 1e-12));
  CHECK(along[0].point.normal == Point{-1, 0});
  CHECK(along[1].point.normal == Point{1, 0});
}

TEST_CASE("quadrature breaks at sharp kinks, wraps, and clips to a box") {
  const Arrangement block = arrange({Curve::rectangle({20, 20}, {6, 4})});
  const std::vector<InterfacePoint> round_corner = block.quadrature(0, -2, 3, 4);
  CHECK(round_corner.size() == 8);
  double moment = 0;
  for (const InterfacePoint& point : round_corner)
    moment += point.weight * std::pow(distance(point.at, {17, 18}), 7);
  CHECK_THAT(moment, WithinRel((256 + 6561) / 8.0, 1e-13));
  CHECK(block.quadrature(0, 5.99, 8, 6).size() == 8);
  CHECK_THAT(weight_of(block.quadrature(Box{{22, 0}, {40, 40}}, 3)), WithinAbs(6, 1e-12));

  const Arrangement disc = arrange({Curve::circle({20, 20}, 10)});
  const std::vector<InterfacePoint> cap = disc.quadrature(Box{{25, 0}, {40, 40}}, 7);
  CHECK(cap.size() == 7);
  CHECK_THAT(weight_of(cap), WithinAbs(20 * pi / 3, 1e-12));
}

TEST_CASE("what cannot be arranged is refused") {
  const Frame lattice{.nx = 4, .ny = 4, .along_x = periodic, .along_y = periodic};
  CHECK_THROWS_WITH(arrange({Curve::circle({}, 1e4)}, lattice), Contains("shape 1 lies over"));
  CHECK_THROWS_WITH(arrange({Curve::circle({1e12, 0}, 1)}, lattice), Contains("whole periods"));
  CHECK_THROWS_WITH(arrange({Curve::circle({0, -1e20}, 1e20)}), Contains("too long to place"));
  CHECK_THROWS_WITH(arrange({}, Frame{}), Contains("0 x 0 cells"));
  CHECK_THROWS_WITH(Arrangement({}, {0, 1}, open_frame), Contains("2 media for 0 shapes"));
}

}  // namespace seamwave::geometry
