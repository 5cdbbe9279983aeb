// A problem that has the symmetries of the square gives fields that have them, also where a scheme meets a
// tie.
#include <algorithm>

#include "cfm/cases.hpp"
#include "support/catch.hpp"

namespace seamwave::testing {
namespace {

std::vector<Point> images_of(Point at) {
  std::vector<Point> images;
  for (int turn = 0; turn < 4; ++turn, at = {-at.y, at.x}) images.insert(images.end(), {at, {-at.x, at.y}});
  return images;
}

/// Lengths are in cells, and the origin is a corner of four cells.
Problem square_of(double side, Boundary walls) {
  return {.domain = {.size = {side, side},
                     .resolution = 1,
                     .boundary_x = walls,
                     .boundary_y = walls,
                     .pml = walls == Boundary::pml ? 8.0 : 0.0}};
}

Fields ripples(const Site& site) { return {.z = std::cos(0.4 * site.at.x) * std::cos(0.4 * site.at.y)}; }

/// The most by which Ez, or the size of H, differs between the images of a point, over the greatest field.
double asymmetry_of(const Problem& problem, Scheme scheme, const std::vector<Point>& points) {
  Solver solver(problem, serial(scheme));
  solver.run_until(30);
  double gap = 0;
  double greatest = 0;
  for (const Point at : points) {
    const Fields first = solver.fields(at);
    greatest = std::max(greatest, std::hypot(first.x, first.y, first.z));
    for (const Point image : images_of(at)) {
      const Fields other = solver.fields(image);
      gap = std::max({gap, std::abs(other.z - first.z),
                      std::abs(std::hypot(other.x, other.y) - std::hypot(first.x, first.y))});
    }
  }
  return gap / greatest;
}

constexpr double rounding = 1e-10;

TEST_CASE("fields that are read on the faces and corners of cells are symmetric") {
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  const Boundary walls = GENERATE(Boundary::pec, Boundary::periodic, Boundary::dirichlet);
  CAPTURE(scheme, walls);
  Problem problem = square_of(16, walls);
  problem.initial_fields = ripples;
  CHECK(asymmetry_of(problem, scheme, {{3, 1.3}, {2, 5}, {8, 2.5}, {8, 8}}) < rounding);
}

TEST_CASE("a circle with nodes and probes halfway between its patches is symmetric") {
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  // The least lies whole in a patch, and the next in a window of the damping.
  const double radius = GENERATE(1.7, 2.1, 4.8);
  CAPTURE(scheme, radius);
  Problem problem = square_of(20, Boundary::pec);
  problem.shapes = {{Curve::circle({}, radius), {3, 2}}};
  problem.initial_fields = ripples;
  CHECK(asymmetry_of(problem, scheme, {{radius + 0.4, 0}, {0.6 * radius, 0.6 * radius}, {7.2, 3.4}}) <
        rounding);
}

TEST_CASE("patches that shrink on a tight bend keep a source and a probe nearer to exchangeable") {
  // The box is at resonance, so the island's error adds up over 26 periods.
  Problem problem{.domain = {.size = {16, 22}, .resolution = 1, .boundary_x = Boundary::periodic},
                  .shapes = {{Curve::ellipse({-1.26, 0.74}, {2.19, 1.76}, 82), {.mu = 0.5}}}};
  const auto asymmetry_with = [&](std::optional<double> beta) {
    const auto peak = [&](Point from, Point to) {
      problem.sources = {PointSource{from, {0.0664}}};
      Solver solver(problem, {.scheme = Scheme::cfm4, .threads = 1, .patch = {.beta = beta}});
      double greatest = 0;
      for (int time = 380; time < 396; ++time) {
        solver.run_until(time);
        greatest = std::max(greatest, std::abs(solver.fields(to).z));
      }
      return greatest;
    };
    return std::abs(std::log(peak({7.4, -9.9}, {6.4, -1.8}) / peak({6.4, -1.8}, {7.4, -9.9})));
  };
  CHECK(asymmetry_with({}) < asymmetry_with(7) / 3);
}

TEST_CASE("an embedded boundary is symmetric") {
  Problem problem = square_of(24, Boundary::periodic);
  problem.embedded_boundary = Box{{-8.7, -8.7}, {8.7, 8.7}};
  problem.boundary_values = {
      .terms = {{ripples, [](double time) { return std::pow(std::sin(0.1 * time), 4); }}}};
  CHECK(asymmetry_of(problem, Scheme::cfm4, {{7.2, 3.4}, {8, 1}}) < rounding);
}

TEST_CASE("sources and initial fields that reach into a PML are symmetric") {
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  CAPTURE(scheme);
  const Problem empty = square_of(32, Boundary::pml);
  const std::vector<Point> probes{{6.2, 1.3}, {2.4, 0.7}};

  Problem currents = empty;
  for (const Point at : {Point{7.6, 2.2}, Point{7.7, 7.4}}) {
    for (const Point image : images_of(at)) currents.sources.emplace_back(PointSource{image, {0.06, 0.2}});
  }
  CHECK(asymmetry_of(currents, scheme, probes) < rounding);

  Problem initial = empty;
  initial.initial_fields = ripples;
  CHECK(asymmetry_of(initial, scheme, probes) < rounding);

  Problem volume = empty;
  volume.volume_source = {.terms = {{ripples, [](double time) { return std::sin(0.3 * time); }}}};
  CHECK(asymmetry_of(volume, scheme, probes) < rounding);
}

}  // namespace
}  // namespace seamwave::testing
