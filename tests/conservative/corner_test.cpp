// Corners and junctions, against finite elements, the modal method and a wedge's exact wave.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/plane.hpp"
#include "simulation/run/control.hpp"
#include "support/order.hpp"
#include "support/results.hpp"
#include "verify/corners/finite_elements.hpp"
#include "verify/corners/grating_cases.hpp"
#include "verify/corners/lattice_cases.hpp"
#include "verify/random.hpp"

namespace seamwave {
namespace {

constexpr double pi = std::numbers::pi;
constexpr int reference_degree = 5;  // good to 3e-6

double band_error(Scene scene, const std::vector<double>& bands,
                  schemes::Revision revision = schemes::Revision::current) {
  scene.settings.threads = 1;
  const RunOptions options{.final_fields = false};
  simulation::Control control = simulation::control_for(options);
  control.revision = revision;
  const Results results = simulation::controlled_run(scene, control);
  if (revision == schemes::Revision::current)
    CHECK(testing::joined(results.warnings).find("order may fall") == std::string::npos);
  return verify::band_errors(results, bands).frequency;
}

TEST_CASE("the bands of shapes with corners have three digits at 20 cells, and bring no warning") {
  const std::string name = GENERATE("rod", "L", "half-disc", "ridge", "slot", "12-gon", "round-0.02");
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  CAPTURE(name, polarization);
  const verify::LatticeCase& lattice = verify::lattice_case(name);
  const auto bands =
      verify::lowest_bands(lattice.pieces, polarization, verify::lattice_bloch, 2, reference_degree);
  // The second puts edges on nodes, and some corners too.
  for (const Point shift : {Point{0.013, 0.031}, Point{0.015, 0.01}})
    CHECK(band_error(verify::lattice_scene(lattice, polarization, 20, shift, bands), bands) < 6e-4);
}

TEST_CASE("a triangle's bands converge quickly, and the rows of release 1 do far worse") {
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  const verify::LatticeCase& lattice = verify::lattice_case("triangle");
  const auto bands = verify::lowest_bands(lattice.pieces, polarization, verify::lattice_bloch);
  const auto error_at = [&](double resolution, schemes::Revision revision) {
    return band_error(verify::lattice_scene(lattice, polarization, resolution, {0.013, 0.031}, bands), bands,
                      revision);
  };
  const auto [order, finest] = testing::observed_order(
      {14, 20, 28, 40}, [&](double resolution) { return error_at(resolution, schemes::Revision::current); });
  CHECK(order > 2.5);
  CHECK(finest < 4e-5);
  CHECK(error_at(40, schemes::Revision::release_1) > 5 * finest);
}

TEST_CASE("an edge that meets a conducting wall at a slant is a corner like any other") {
  // Between the walls is half of a diamond's cell. Its lowest band in Hz is even about both.
  const verify::LatticeCase diamond{"diamond",
                                    {{{{{0.37, 0}}, {{0, 0.29}}, {{-0.37, 0}}, {{0, -0.29}}}, 12}}};
  const auto band = verify::lowest_bands(diamond.pieces, Polarization::hz, {0, 0.3}, 1, reference_degree);
  Scene scene = verify::lattice_scene(diamond, Polarization::hz, 30, {0, 0.011}, band);
  Domain& domain = scene.problem.domain;
  domain.size.x = 0.5;
  domain.center.x = 0.25;
  domain.boundary_x = Boundary::pec;
  domain.bloch = {0, 0.3};
  CHECK(band_error(scene, band) < 4e-5);
}

TEST_CASE("silicon bars, and ridges on glass, pass what the modal method says, with no warning") {
  auto [grating, time, bound] = GENERATE(
      table<verify::GratingCase, double, double>({{verify::ridges_on_glass(Polarization::ez, 60), 80, 1e-4},
                                                  {verify::ridges_on_glass(Polarization::hz, 60), 80, 1e-4},
                                                  {verify::grating_bars(Polarization::hz, 50), 130, 5e-4}}));
  grating.scene.stop.time = time;
  grating.scene.settings.threads = 1;
  const Results results = run(grating.scene, {.final_fields = false});
  CHECK(verify::largest_difference(grating.transmittances(results), grating.exact_transmittances()) < bound);
  CHECK(testing::joined(results.warnings).empty());
  CHECK(check(grating.scene).marks.empty());
}

/// A wedge of the background's index has the standing wave J_v(k r) T(theta) cos(k t), whose in-plane field
/// is infinite at the tip. Angles are from the wedge's bisector.
struct WedgeWave {
  static constexpr double contrast = 8;
  static constexpr double k = 5;
  static constexpr double bisector = 0.3;
  static constexpr Point tip{0.013, -0.021};
  double power = 2 / pi * std::acos((contrast - 1) / (2 * (contrast + 1)));

  [[nodiscard]] static Point at(double r, double angle) {
    return tip + r * Point{std::cos(angle + bisector), std::sin(angle + bisector)};
  }

  [[nodiscard]] double shape(Point point) const {
    const Point from_tip = point - tip;
    const double angle = std::abs(std::remainder(std::atan2(from_tip.y, from_tip.x) - bisector, 2 * pi));
    const double around = angle < pi / 4 ? std::cos(power * angle) / std::cos(power * pi / 4)
                                         : std::cos(power * (pi - angle)) / std::cos(power * 3 * pi / 4);
    return std::cyl_bessel_j(power, k * geometry::norm(from_tip)) * around;
  }

  [[nodiscard]] Fields fields(Point point, double mu, double time) const {
    constexpr double step = 1e-7;
    const auto slope = [&](Point way) {
      return (shape(point + step * way) - shape(point - step * way)) / (2 * step);
    };
    const double factor = std::sin(k * time) / (k * mu);
    return {-factor * slope({0, 1}), factor * slope({1, 0}), shape(point) * std::cos(k * time)};
  }
};

TEST_CASE("the singular field about a corner is read to within a fraction of a cell of it") {
  const WedgeWave wave;
  const Problem problem{
      .domain = {.size = {2, 2}, .resolution = 30},
      .shapes = {{Curve::polygon({WedgeWave::tip, WedgeWave::at(5, -pi / 4), WedgeWave::at(5, pi / 4)}),
                  {WedgeWave::contrast, 1 / WedgeWave::contrast}}},
      .initial_fields = [&](const Site& site) { return Fields{.z = wave.shape(site.at)}; }};
  Solver solver(problem, {.threads = 1});
  // Before the walls are felt.
  solver.run_until(0.45);
  const double cells = GENERATE(0.2, 1.0, 3.0, 5.0, 7.0);
  double largest = 0;
  double in_plane = 0;
  double along_z = 0;
  for (int k = 0; k < 24; ++k) {
    const double angle = (k - 11.5) * pi / 12;
    const Point at = WedgeWave::at(cells / problem.domain.resolution, angle);
    const Fields exact =
        wave.fields(at, std::abs(angle) < pi / 4 ? 1 / WedgeWave::contrast : 1, solver.time());
    const Fields found = solver.fields(at);
    largest = std::max(largest, std::hypot(exact.x, exact.y));
    in_plane = std::max(in_plane, std::hypot(found.x - exact.x, found.y - exact.y));
    along_z = std::max(along_z, std::abs(found.z - exact.z));
  }
  CAPTURE(cells);
  CHECK(in_plane < 5e-3 * largest);
  CHECK(along_z < 2e-3);
}

/// Squares that touch at their corners, in Hz.
Scene checkerboard(double epsilon, const std::vector<double>& band) {
  const auto square = [&](Point low) {
    return verify::Piece{{{low}, {low + Point{0.5, 0}}, {low + Point{0.5, 0.5}}, {low + Point{0, 0.5}}},
                         epsilon};
  };
  Scene scene = verify::lattice_scene({"checkerboard", {square({-0.5, -0.5}), square({})}}, Polarization::hz,
                                      20, {0.013, 0.031}, band);
  scene.problem.domain.bloch = {0.01, 0};
  scene.stop.time = 3 / band[0];
  return scene;
}

TEST_CASE("a checkerboard has the index that duality gives it, or a warning if its contrast is too high") {
  // For long waves its permittivity is the geometric mean of the two (Keller, 1964).
  const std::vector band{0.01 / std::pow(12, 0.25)};
  CHECK(band_error(checkerboard(12, band), band) < 2e-4);
  CHECK_THAT(testing::joined(check(checkerboard(100, band)).warnings), Contains("touch at a point"));

  Scene discs = checkerboard(100, band);
  discs.problem.shapes = {{Curve::circle({}, 0.5), {100, 1}}};
  CHECK_THAT(testing::joined(check(discs).warnings), Contains("touch at a point"));
}

TEST_CASE("a flux line along an edge, or just past two corners, carries what one far away does") {
  verify::GratingCase grating = verify::grating_bars(Polarization::hz, 30);
  Scene& scene = grating.scene;
  scene.monitors.clear();
  for (const double x : {1.3, 0.215, 0.216, 0.23})
    scene.monitors.push_back({std::to_string(x), FluxMonitor{{x, -0.4}, {x, 0.4}, {0.6, 0.75}}});
  scene.stop.time = 130;
  scene.settings.threads = 1;
  const Results results = run(scene, {.final_fields = false});
  const std::vector<double>& far = testing::data_of<FluxResult>(results).flux;
  for (std::size_t line = 1; line < scene.monitors.size(); ++line) {
    CAPTURE(line);
    CHECK(verify::largest_difference(testing::data_of<FluxResult>(results, line).flux, far) < 1e-3 * far[1]);
  }
}

TEST_CASE("a spline through noise still certifies, and is warned of") {
  verify::Random random(3);
  std::vector<Point> points(400);
  for (int k = 0; k < 400; ++k) {
    points[k] = 0.3 * Point{std::cos(k * pi / 200), std::sin(k * pi / 200)} +
                Point{random.between(-1.7e-3, 1.7e-3), random.between(-1.7e-3, 1.7e-3)};
  }
  const Solver solver({.domain = {.size = {1, 1}, .resolution = 20, .polarization = Polarization::hz},
                       .shapes = {{Curve::smoothed_spline(points, 0), {12, 1}}}},
                      {.threads = 1});
  CHECK_THAT(testing::joined(solver.warnings()), Contains("bends"));
}

TEST_CASE("small rods are warned of where they crowd too closely for their patches, and not alone") {
  const auto warnings_of = [](int side) {
    Problem problem{.domain = {.size = {5, 5}, .resolution = 10}};
    for (int j = 0; j < side; ++j) {
      for (int i = 0; i < side; ++i)
        problem.shapes.push_back({Curve::circle({0.72 * i - 1, 0.72 * j - 1}, 0.26), {12}});
    }
    return testing::joined(Solver(problem, {.threads = 1}).warnings());
  };
  CHECK_THAT(warnings_of(4), Contains("radius under 3 cells") && Contains("raise the resolution"));
  CHECK(warnings_of(1).empty());
}

TEST_CASE("corners that crowd too closely for a patch are warned of, and still certify") {
  std::vector<Point> teeth;
  teeth.reserve(400);
  for (int k = 0; k < 400; ++k)
    teeth.push_back((k % 2 == 0 ? 0.6 : 0.63) * Point{std::cos(k * pi / 200), std::sin(k * pi / 200)});
  const Solver solver(
      {.domain = {.size = {2, 2}, .resolution = 10}, .shapes = {{Curve::polygon(teeth), {6, 1}}}},
      {.threads = 1});
  CHECK_THAT(testing::joined(solver.warnings()),
             Contains("corners crowd too closely") && Contains("Raise the resolution"));
  CHECK(solver.certificate().value_or(Certificate{}).rough_points.size() >= 4);
}

}  // namespace
}  // namespace seamwave
