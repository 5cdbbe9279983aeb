// The polygon classifies what is clear of its edges, and the exact curve the rest.
#include <cmath>

#include "geometry/scenes.hpp"
#include "support/catch.hpp"

namespace seamwave::geometry {

TEST_CASE("a scan parts a line into zones at the edges, and gaps that are in or out") {
  // A letter U, whose notch has its floor at y = 2.
  const Polygon letter({{0, 0}, {9, 0}, {9, 6}, {6, 6}, {6, 2}, {3, 2}, {3, 6}, {0, 6}});
  const auto gaps_at = [&](double y) {
    std::vector<std::pair<double, bool>> gaps;
    for (const auto& zone : letter.scan({20, y}, 0, [](int) { return 0.25; }).zones)
      gaps.emplace_back(zone.high, zone.inside_after);
    return gaps;
  };
  using Gaps = std::vector<std::pair<double, bool>>;
  CHECK(gaps_at(4) == Gaps{{0.25, true}, {3.25, false}, {6.25, true}, {9.25, false}});
  CHECK(gaps_at(2) == Gaps{{0.25, true}, {6.25, true}, {9.25, false}});
  CHECK(gaps_at(0) == Gaps{{9.25, false}});
  CHECK(gaps_at(7).empty());
}

TEST_CASE("between a chord and its curve, the curve decides") {
  // The star is convex in places and hollow in others, so its chords lie on both sides of it.
  const Arrangement shape = arrange({Curve::parametric(star)});
  for (int k = 0; k < 500; ++k) {
    const Point on = star(2 * pi * k / 500);
    const Point out = unit(on - Point{20, 20});
    for (const double depth : {1e-7, 1e-4, 1e-2, 0.3}) {
      CAPTURE(k, depth);
      REQUIRE(shape.region_at(on - depth * out) == 1);
      REQUIRE(shape.region_at(on + depth * out) == 0);
    }
  }
}

TEST_CASE("a loop's anchor depends on its shape alone, whichever way it runs") {
  const Curve disc = Curve::ellipse({20, 20}, {7, 7}, 17);
  const Arrangement turned = arrange({disc});
  CHECK(distance(turned.point_on(0, turned.anchor(0)).at, {27, 20}) < 1e-12);

  // Four bars enclose a hole, whose edge runs clockwise.
  const Arrangement frame({Curve::rectangle({20, 12}, {20, 4}), Curve::rectangle({20, 28}, {20, 4}),
                           Curve::rectangle({12, 20}, {4, 20}), Curve::rectangle({28, 20}, {4, 20})},
                          {0, 1, 1, 1, 1}, open_frame);
  const int hole = frame.nearest({20, 15}, 2).value().interface;
  CHECK(distance(frame.point_on(hole, frame.anchor(hole)).at, {26, 20}) < 1e-12);
}

}  // namespace seamwave::geometry
