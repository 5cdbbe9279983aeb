// A plane wave is right in all eight turns and mirror images of a scene, or is refused in all of them.
#include <cmath>
#include <numbers>

#include "schemes/open/waveform.hpp"
#include "seamwave/errors.hpp"
#include "seamwave/solver.hpp"
#include "support/catch.hpp"

using namespace seamwave;

namespace {

constexpr Waveform pulse{.frequency = 0.4, .bandwidth = 1};

/// One of the eight symmetries of the square.
struct Image {
  int number = 0;

  [[nodiscard]] bool swaps_axes() const { return (number & 4) != 0; }
  Point operator()(Point at) const {
    const Point flipped{(number & 1) != 0 ? -at.x : at.x, (number & 2) != 0 ? -at.y : at.y};
    return swaps_axes() ? Point{flipped.y, flipped.x} : flipped;
  }
};

/// Before it is turned, the domain is 6 long, with layers along x and `sides` along y.
struct Layout {
  Boundary sides = Boundary::periodic;
  Polarization polarization = Polarization::hz;
  double width = 1.2;
  double angle = 0;
  std::vector<Box> blocks;  ///< of glass
};

Problem problem_of(const Layout& layout, Image image) {
  Problem problem{.domain = {.size = {6, layout.width},
                             .resolution = 10,
                             .polarization = layout.polarization,
                             .boundary_x = Boundary::pml,
                             .boundary_y = layout.sides,
                             .pml = 1}};
  if (image.swaps_axes()) {
    std::swap(problem.domain.size.x, problem.domain.size.y);
    std::swap(problem.domain.boundary_x, problem.domain.boundary_y);
  }
  for (const auto& [low, high] : layout.blocks) {
    problem.shapes.push_back(
        {Curve::polygon({image(low), image({high.x, low.y}), image(high), image({low.x, high.y})}),
         {.epsilon = 2.25}});
  }
  constexpr double degree = std::numbers::pi / 180;
  const Point way = image({std::cos(layout.angle * degree), std::sin(layout.angle * degree)});
  problem.sources = {PlaneWave{std::atan2(way.y, way.x) / degree, pulse}};
  return problem;
}

Settings every_scheme() {
  return {.scheme = GENERATE(Scheme::conservative, Scheme::cfm4, Scheme::cfm_yee),
          .threads = 1,
          .staircase = true};
}

void check_refused(const Layout& layout, const Settings& settings, const std::string& words) {
  for (int number = 0; number < 8; ++number) {
    CAPTURE(name_of(settings.scheme), layout.sides, layout.polarization, layout.angle, number);
    CHECK_THROWS_WITH(Solver(problem_of(layout, {number}), settings),
                      Contains("sources[0] is a plane wave") && Contains(words));
  }
}

}  // namespace

TEST_CASE("a plane wave is refused on whichever side a shape lies outside its box") {
  const Settings settings = every_scheme();
  const std::vector<Box> blocks = GENERATE(values<std::vector<Box>>({
      {{{0.03, -9}, {9, 9}}},                        // a substrate whose face is in the box
      {{{0.03, -9}, {3, 9}}},                        // one that ends on the domain's edge
      {{{0.03, -9}, {2.98, 9}}},                     // and just short of it
      {{{1.5, -9}, {9, 9}}},                         // one whose face is outside the box
      {{{2.98, -9}, {9, 9}}},                        // one that covers no node
      {{{-9, -9}, {9, 9}}},                          // one with no face in the domain
      {{{-9, -9}, {-0.2, 9}}, {{0.2, -9}, {9, 9}}},  // a gap between two
      {{{0.03, -0.2}, {9, 0.2}}},                    // a guide
      {{{-9, -9}, {9, -0.03}}},                      // ground along the wave
      {{{2.41, 0.11}, {2.43, 0.13}}},                // a speck between the nodes
  }));
  CAPTURE(blocks[0].low.x, blocks[0].high.x);
  for (const double angle : {0, 180}) {
    for (const Boundary sides : {Boundary::periodic, Boundary::pec})
      check_refused({.sides = sides, .angle = angle, .blocks = blocks}, settings, "with a line source");
  }
  check_refused({Boundary::pml, Polarization::ez, 6, 25, blocks}, settings, "with a line source");
}

TEST_CASE("a substrate of the background's own material does not stop a plane wave") {
  Problem problem = problem_of({.blocks = {{{0.03, -9}, {9, 9}}}}, {GENERATE(range(0, 8))});
  problem.domain.background.epsilon = 2.25;
  CHECK_NOTHROW(Solver(problem, {.threads = 1}));
}

TEST_CASE("a plane wave that its side walls do not admit is refused in every image") {
  const Settings settings = every_scheme();
  check_refused({Boundary::pec, Polarization::ez}, settings, "cannot run along the walls");
  for (const Polarization polarization : {Polarization::ez, Polarization::hz}) {
    check_refused({Boundary::dirichlet, polarization}, settings, "cannot run along the walls");
    for (const Boundary sides : {Boundary::periodic, Boundary::pec}) {
      for (const double angle : {1e-3, 25.0, 90.0})
        check_refused({sides, polarization, 1.2, angle}, settings, "right angles");
    }
  }
}

TEST_CASE("a plane wave along walls is the same in every image, and exact in an empty domain") {
  const Settings settings = every_scheme();
  Layout layout = GENERATE(Layout{Boundary::periodic, Polarization::ez}, Layout{Boundary::periodic},
                           Layout{Boundary::pec});
  const bool is_empty = GENERATE(true, false);
  if (is_empty) {
    layout.width = GENERATE(0.1, 0.7);
  } else {
    layout.blocks = {{{-0.27, -0.13}, {0.32, 0.41}}};
  }
  // The box's sides are at x = -1.2 and 1.2. These are on the walls and off them, in the box and out of it.
  std::vector<Point> points;
  for (const double x : {-1.73, -1.17, 0.71, 1.23}) {
    for (const double share : {-0.5, 0.21, 0.5}) points.push_back({x, share * layout.width});
  }
  std::vector<double> first;
  for (int number = 0; number < 8; ++number) {
    CAPTURE(name_of(settings.scheme), layout.sides, layout.polarization, layout.width, is_empty, number);
    const Image image{number};
    Solver solver(problem_of(layout, image), settings);
    solver.run_until(7.5);
    for (std::size_t k = 0; k < points.size(); ++k) {
      CAPTURE(points[k].x, points[k].y);
      const double z = solver.fields(image(points[k])).z;
      if (number == 0) first.push_back(z);
      // Between two cells, cfm-yee and cfm4 interpolate about the upper one, and that choice has no mirror
      // image.
      const bool is_tie =
          settings.scheme != Scheme::conservative && std::abs(points[k].y) == layout.width / 2;
      CHECK_THAT(z, WithinAbs(first[k], is_tie && !is_empty ? 2e-4 : 1e-9));
      if (!is_empty) continue;
      const bool is_lit = std::abs(points[k].x) < 1.2;
      CHECK_THAT(z, WithinAbs(is_lit ? schemes::value_of(pulse, solver.time() - points[k].x - 1.2) : 0,
                              settings.scheme == Scheme::cfm_yee ? 3e-2 : 2e-3));
    }
  }
  CHECK(std::ranges::max(first) - std::ranges::min(first) > 0.3);
}
