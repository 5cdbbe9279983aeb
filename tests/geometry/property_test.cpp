// Seeded scenes against brute force. Half are snapped to the grid, so that tangencies, shared edges, edges on
// walls and nodes on curves are the rule.
#include <cmath>
#include <random>

#include "geometry/scenes.hpp"
#include "support/catch.hpp"

namespace seamwave::geometry {
namespace {

constexpr int scene_count = 300;

/// A shape that can also say, from its own formula, how far inside it a point is.
struct Shape {
  enum class Kind { ellipse, rectangle, flower };
  Kind kind;
  Point center;
  Point half;
  double degrees;

  [[nodiscard]] double petal(double t) const { return half.x * (1 + 0.3 * std::sin(3 * t + degrees)); }

  [[nodiscard]] Curve curve() const {
    if (kind == Kind::ellipse) return Curve::ellipse(center, half, degrees);
    if (kind == Kind::rectangle) return Curve::rectangle(center, 2 * half, degrees);
    return Curve::parametric([&](double t) { return center + polar(petal(t), t); });
  }

  [[nodiscard]] double depth(Point p) const {
    const Point d = p - center;
    if (norm(d) > 2 * norm(half)) return -1;
    if (kind == Kind::flower) return petal(std::atan2(d.y, d.x)) - norm(d);
    const Point axis = polar(1, degrees * pi / 180);
    const Point local{std::abs(dot(axis, d)), std::abs(cross(axis, d))};
    if (kind == Kind::rectangle) return std::min(half.x - local.x, half.y - local.y);
    return 1 - norm({local.x / half.x, local.y / half.y});
  }
};

class Scene {
 public:
  explicit Scene(int seed) : random_(seed), snapped_(seed % 2 == 0) {
    constexpr std::array sizes{1, 2, 6, 10, 12};
    frame.nx = sizes[pick(5)];
    frame.ny = sizes[2 + pick(3)];
    frame.along_x = static_cast<Continuation>(pick(3));
    frame.along_y = static_cast<Continuation>(pick(3));
    if (pick(2) == 0) std::swap(frame.nx, frame.ny);
    for (int count = 1 + pick(5); count > 0; --count) {
      shapes_.push_back(!shapes_.empty() && pick(10) == 0 ? shapes_.front() : random_shape());
      media.push_back(pick(3));
    }
  }

  [[nodiscard]] Arrangement arrangement() const {
    std::vector<Curve> curves;
    curves.reserve(shapes_.size());
    for (const Shape& shape : shapes_) curves.push_back(shape.curve());
    return {curves, media, frame};
  }

  int pick(int count) { return static_cast<int>(random_() % count); }
  double uniform(double low, double high) {
    return low + (high - low) * 0x1p-32 * static_cast<double>(random_());
  }
  Point anywhere() { return {uniform(-4, frame.nx + 4), uniform(-4, frame.ny + 4)}; }
  Point node() { return {0.5 * (pick(2 * frame.nx + 9) - 4), 0.5 * (pick(2 * frame.ny + 9) - 4)}; }

  /// Counts a point within `slack` of a shape as inside it.
  [[nodiscard]] int region_at(Point p, double slack = 0) const {
    for (int k = static_cast<int>(shapes_.size()); k > 0; --k) {
      for (const double x : sources(p.x, frame.nx, frame.along_x)) {
        for (const double y : sources(p.y, frame.ny, frame.along_y)) {
          if (shapes_[k - 1].depth({x, y}) >= -slack) return k;
        }
      }
    }
    return 0;
  }

  Frame frame;
  std::vector<int> media{0};

 private:
  static std::vector<double> sources(double x, int cells, Continuation continuation) {
    if (continuation == Continuation::open) return {x};
    if (continuation == Continuation::mirror) return {std::abs(std::remainder(x, 2 * cells))};
    std::vector<double> images;
    for (int k = -1 - 12 / cells; k <= 2 + 12 / cells; ++k)
      images.push_back(std::remainder(x, cells) + k * cells);
    return images;
  }

  Shape random_shape() {
    if (!snapped_) {
      const Point half{uniform(0.5, 4), pick(4) == 0 ? uniform(0.01, 0.2) : uniform(0.5, 4)};
      return {static_cast<Shape::Kind>(pick(3)), anywhere(), half, uniform(0, 360)};
    }
    const Point center{1.0 * pick(frame.nx + 1), 1.0 * pick(frame.ny + 1)};
    const double size = 1 + pick(5);
    const Point half{size, pick(2) == 0 ? size : 1 + pick(3)};
    return {static_cast<Shape::Kind>(pick(2)), center, half, pick(4) == 0 ? 45.0 * pick(8) : 0};
  }

  std::mt19937 random_;
  bool snapped_;
  std::vector<Shape> shapes_;
};

void check_regions(Scene& scene, const Arrangement& arrangement) {
  const Frame& frame = scene.frame;
  for (int trial = 0; trial < 30; ++trial) {
    const Point p = scene.anywhere();
    REQUIRE(arrangement.region_at(p) == scene.region_at(p));
    const Point node = scene.node();
    const int region = arrangement.region_at(node);
    const bool on_mirror = (frame.along_x == Continuation::mirror && std::fmod(node.x, frame.nx) == 0) ||
                           (frame.along_y == Continuation::mirror && std::fmod(node.y, frame.ny) == 0);
    if (!on_mirror) REQUIRE(region == scene.region_at(node, 1e-12));
    if (frame.along_x == Continuation::periodic)
      REQUIRE(arrangement.region_at({node.x - frame.nx, node.y}) == region);
    if (frame.along_y == Continuation::mirror) REQUIRE(arrangement.region_at({node.x, -node.y}) == region);
  }
  for (int trial = 0; trial < 8; ++trial) {
    const Point first = (trial < 6 ? scene.node() : scene.anywhere()) - Point{10, 0};
    std::vector<int> scanned;
    for (const RegionRun& run : arrangement.classify_row(first, 20))
      scanned.insert(scanned.end(), run.end - run.begin, run.region);
    std::vector<int> pointwise(20);
    for (int i = 0; i < 20; ++i) pointwise[i] = arrangement.region_at(first + Point{1.0 * i, 0});
    REQUIRE(scanned == pointwise);
  }
}

void check_interfaces(Scene& scene, const Arrangement& arrangement) {
  REQUIRE(loose_ends(arrangement) == 0);
  const int count = static_cast<int>(arrangement.interfaces().size());
  for (int trial = 0; trial < 20 && count > 0; ++trial) {
    const int number = scene.pick(count);
    const Interface& interface = arrangement.interfaces()[number];
    const InterfacePoint point = arrangement.point_on(number, scene.uniform(0.2, 0.8) * interface.length);
    CAPTURE(point.at.x, point.at.y, interface.length);
    REQUIRE(scene.region_at(point.at - 1e-9 * point.normal) == point.inner_region);
    REQUIRE(scene.region_at(point.at + 1e-9 * point.normal) == point.outer_region);
    REQUIRE(scene.media[point.inner_region] == interface.inner_medium);
    REQUIRE(scene.media[point.outer_region] == interface.outer_medium);

    const Point p = point.at + polar(scene.uniform(0, trial % 2 == 0 ? 0.01 : 10), scene.uniform(0, 2 * pi));
    const InterfacePoint found = arrangement.nearest(p, trial % 2 == 0 ? 1 : 1e9).value();
    REQUIRE(distance(arrangement.point_on(found.interface, found.arc).at, found.at) < 1e-8);
    double closest = distance(p, point.at);
    for (const InterfacePoint& sample : arrangement.quadrature(square_about(found.at, 0.7), 6)) {
      closest = std::min(closest, distance(p, sample.at));
    }
    REQUIRE(distance(p, found.at) <= closest + 1e-11);
  }
}

void check_crossings(Scene& scene, const Arrangement& arrangement) {
  for (int trial = 0; trial < 200; ++trial) {
    const Point a = trial % 4 == 0 ? scene.anywhere() : scene.node();
    const Point b = a + Point{scene.pick(5) - 2.0, scene.pick(5) - 2.0};
    CAPTURE(a.x, a.y, b.x, b.y);
    int medium = scene.media[arrangement.region_at(a)];
    double fraction = 0;
    for (const Crossing& crossing : arrangement.crossings(a, b)) {
      const Interface& interface = arrangement.interfaces()[crossing.point.interface];
      REQUIRE(medium == (crossing.outward ? interface.inner_medium : interface.outer_medium));
      REQUIRE(crossing.fraction >= fraction);
      REQUIRE(distance(crossing.point.at, a + crossing.fraction * (b - a)) < 1e-8);
      medium = crossing.outward ? interface.outer_medium : interface.inner_medium;
      fraction = crossing.fraction;
    }
    REQUIRE(medium == scene.media[arrangement.region_at(b)]);
  }
}

}  // namespace

TEST_CASE("regions, interfaces and crossings of random scenes agree with brute force") {
  const int seed = GENERATE(range(0, scene_count));
  Scene scene(seed);
  CAPTURE(seed, scene.frame.nx, scene.frame.ny, scene.frame.along_x, scene.frame.along_y);
  const Arrangement arrangement = scene.arrangement();
  check_regions(scene, arrangement);
  check_interfaces(scene, arrangement);
  check_crossings(scene, arrangement);
}

}  // namespace seamwave::geometry
