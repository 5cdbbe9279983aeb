// Outline files that start with a row of counts, and polygons whose first point only looks like one.
#include <string>

#include "io/scene/outline_file.hpp"
#include "io/scene/text.hpp"
#include "seamwave/curve.hpp"
#include "support/catch.hpp"

using namespace seamwave;

namespace {

const std::string upper = "0 0\n0.1 0.04\n0.3 0.06\n0.7 0.03\n1 0\n";
const std::string lower = "0 0\n0.2 -0.05\n0.6 -0.04\n1 0\n";
const std::string lower_from_tail = "1 0\n0.6 -0.04\n0.2 -0.05\n0 0\n";

std::vector<Point> points_in(const std::string& text) { return io::parse_outline(text, "wing.dat"); }

}  // namespace

TEST_CASE("an airfoil's two surfaces are joined into one loop") {
  const std::string heading = GENERATE("NACA 2412 AIRFOIL\n   5.0   4.0\n\n", "5. 4.\n", "x y\n5 4\n");
  const std::string gap = GENERATE("", "\n", "# lower\n");
  const std::vector<Point> points = points_in(heading + upper + gap + lower);
  CHECK(points == points_in(upper + lower_from_tail));
  CHECK(Curve::polygon(points).vertices(1).size() == 7);
}

TEST_CASE("an airfoil may be in per cent of its chord, with a blunt nose and tail") {
  CHECK(points_in("3,3\n0,1\n30,9\n100,2\n0,-1\n40,-5\n100,-2\n") ==
        std::vector<Point>{{0, 1}, {30, 9}, {100, 2}, {100, -2}, {40, -5}, {0, -1}});
}

TEST_CASE("counts that the points do not bear out are refused with their line") {
  const auto [rows, why] = GENERATE(table<std::string, std::string>({
      {"5 5\n" + upper + lower, "do not add up to the 9 points"},
      {"40 40\n" + upper + lower_from_tail, "do not add up to the 9 points"},
      {"9 2\n" + upper + lower_from_tail, "do not add up to the 9 points"},
      {"4 5\n" + upper + lower, "do not start and end together"},
      {"1e30 1e30\n" + upper + lower, "do not add up"},
  }));
  CHECK_THROWS_WITH(points_in("Wing\n" + rows),
                    Contains("wing.dat, line 2:") && Contains("row of counts") && Contains(why));
}

TEST_CASE("a first point of whole numbers stays a point") {
  // In the first two they add up to the number of points that follow.
  const std::string rows =
      GENERATE(as<std::string>(), "2 2\n0 2\n-1 1\n0 0\n2 0\n", "2 2\n10 0\n14 0\n10 1\n14 1\n",
               "40 40\n0 1\n1 0\n", "40 40\n" + upper + "0.9 0\n0.8 0\n0.7 0\n40 40\n");
  const std::vector<Point> points = points_in(rows);
  CHECK(points.size() == io::split(rows, '\n').size() - 1);
  CHECK(points.front().x == std::stod(rows));
}
