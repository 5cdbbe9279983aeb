// Both schemes converge at their order, whatever the materials, curves, walls and start-up.
#include "support/order.hpp"

#include <map>
#include <random>

#include "cfm/cases.hpp"
#include "verify/jump_conditions.hpp"
#include "verify/manufactured.hpp"
#include "verify/paper.hpp"

namespace seamwave::testing {
namespace {

using verify::Case;
using verify::Manufactured;

auto both_schemes() { return Catch::Generators::values({Scheme::cfm_yee, Scheme::cfm4}); }

ObservedOrder order_of(const Settings& settings, const std::function<Case(double)>& case_at,
                       const std::vector<double>& resolutions = {24, 34, 48}) {
  return observed_order(resolutions,
                        [&](double resolution) { return error_of(case_at(resolution), settings); });
}

Case started_from_fields(Case test) {
  test.problem.history = {};
  test.problem.initial_fields = [exact = test.exact](const Site& site) {
    return verify::evaluate(exact, site, 0);
  };
  return test;
}

TEST_CASE("the magnetic cylinder converges in both polarizations, and its staircase does worse") {
  const Scheme scheme = GENERATE(both_schemes());
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  CAPTURE(scheme, polarization);
  const auto cylinder = [&](double resolution) {
    return verify::cylinder_case({2.25, 2, polarization, verify::paper_boundary(scheme)}, resolution);
  };
  const auto corrected = order_of(serial(scheme), cylinder, {20, 28, 40});
  CHECK(corrected.order > least_order(scheme));
  const auto open_cylinder = [&](double resolution) {
    return verify::cylinder_case({2.25, 2, polarization}, resolution);
  };
  const auto staircase =
      order_of({.scheme = scheme, .threads = 1, .staircase = true}, open_cylinder, {20, 28, 40});
  CHECK(staircase.order < least_order(scheme));
  CHECK(staircase.finest_error > corrected.finest_error);
}

TEST_CASE("the cylinder is within 1.5 times the paper's error with its parameters") {
  const Scheme scheme = GENERATE(both_schemes());
  const Case test = verify::cylinder_case({.boundary = verify::paper_boundary(scheme)}, 40);
  const Solver solver = solved(test, verify::paper_settings(scheme, test.paper_name, 40), 1);
  CHECK(verify::measure_error(solver, test.exact).error <
        1.5 * *verify::paper_error(test.paper_name, scheme, 40));
}

TEST_CASE("graded materials converge where H is not perpendicular to grad mu") {
  const Scheme scheme = GENERATE(both_schemes());
  CAPTURE(scheme);
  const auto graded = [](double resolution) {
    return verify::manufactured_case(Manufactured::graded, resolution);
  };
  CHECK(order_of(serial(scheme), graded).order > least_order(scheme));
}

TEST_CASE("a start from the initial fields alone keeps the order, with sources and jumps in Hz") {
  const Scheme scheme = GENERATE(both_schemes());
  CAPTURE(scheme);
  const auto driven = [](double resolution) {
    return started_from_fields(verify::dual(verify::manufactured_case(Manufactured::circle, resolution)));
  };
  CHECK(order_of(serial(scheme), driven).order > least_order(scheme));
}

TEST_CASE("a start from rest keeps the order, under a source that is on at once") {
  const Scheme scheme = GENERATE(both_schemes());
  CAPTURE(scheme);
  // Ez = shape * sin(5 t) and H = curl(shape) (1 - cos(5 t)) / 5 vanish at time 0.
  const auto from_rest = [](double resolution) {
    const auto shape = [](const Site& s) {
      return Fields{.z = std::sin(pi * s.at.x) * std::sin(pi * s.at.y)};
    };
    const auto curl = [](const Site& s) {
      return Fields{-pi * std::sin(pi * s.at.x) * std::cos(pi * s.at.y),
                    pi * std::cos(pi * s.at.x) * std::sin(pi * s.at.y)};
    };
    const auto integral = [](double t) { return (1 - std::cos(5 * t)) / 5; };
    Case test;
    test.exact.terms = {{shape, [](double t) { return std::sin(5 * t); }}, {curl, integral}};
    test.problem.domain = {{1, 1}, {0.5, 0.5}, resolution};
    test.problem.shapes = {{Curve::circle({0.5, 0.45}, 0.3), {.epsilon = 3}}};
    const auto displacement = [shape](const Site& s) {
      return Fields{.z = (s.region == 0 ? 1 : 3) * shape(s).z};
    };
    test.problem.volume_source.terms = {{displacement, [](double t) { return 5 * std::cos(5 * t); }},
                                        {shape, [integral](double t) { return 2 * pi * pi * integral(t); }}};
    return test;
  };
  CHECK(order_of(serial(scheme), from_rest, {16, 24, 36}).order > least_order(scheme));
}

TEST_CASE("every kind of wall keeps the order, from either start") {
  const Scheme scheme = GENERATE(both_schemes());
  const Boundary walls = GENERATE(Boundary::periodic, Boundary::pec, Boundary::dirichlet);
  CAPTURE(scheme, walls);
  const auto empty = [&](double resolution) { return Patchwork{.walls = walls}.at(resolution); };
  CHECK(order_of(serial(scheme), empty).order > least_order(scheme));
  CHECK(order_of(serial(scheme), [&](double r) { return started_from_fields(empty(r)); }).order >
        least_order(scheme));
}

TEST_CASE("Hz keeps the order between conducting walls") {
  const Scheme scheme = GENERATE(both_schemes());
  const auto cavity = [](double resolution) {
    Case test;
    test.exact.general = [](const Site& site, double time) {
      const Fields dual = standing_wave({}, {pi, 2 * pi}, pi / 2, site.at, time);
      return Fields{-dual.x, -dual.y, dual.z};
    };
    test.problem.domain = {{1, 1}, {0.5, 0.5}, resolution, Polarization::hz};
    return started_from_fields(test);
  };
  CHECK(order_of(serial(scheme), cavity).order > least_order(scheme));
}

TEST_CASE("nested, separate and spline curves keep the order") {
  const Scheme scheme = GENERATE(both_schemes());
  const std::vector<Patchwork> scenes{
      {{{Curve::circle({0.5, 0.5}, 0.38), {3, 2}}, {Curve::circle({0.52, 0.49}, 0.2), {1.5, 1}}},
       {0, 1},
       Boundary::pec},
      {{{Curve::circle({0.27, 0.3}, 0.18), {2, 1}}, {Curve::ellipse({0.7, 0.68}, {0.22, 0.16}, -40), {1, 3}}},
       {0, 0}},
      {{{Curve::spline({{0.2, 0.45}, {0.45, 0.2}, {0.78, 0.3}, {0.75, 0.62}, {0.55, 0.8}, {0.3, 0.7}}),
         {4, 1.5}}},
       {0},
       Boundary::dirichlet}};
  const int scene = GENERATE(0, 1, 2);
  CAPTURE(scheme, scene);
  CHECK(order_of(serial(scheme), [&](double r) { return scenes[scene].at(r); }).order > least_order(scheme));
}

TEST_CASE("a curve may cross a Dirichlet wall") {
  const Scheme scheme = GENERATE(both_schemes());
  CAPTURE(scheme);
  const Patchwork scene{{{Curve::circle({0.1, 0.45}, 0.3), {3, 2}}}, {0}, Boundary::dirichlet};
  CHECK(order_of(serial(scheme), [&](double r) { return scene.at(r); }).order > least_order(scheme));
}

TEST_CASE("random curves and materials keep the order") {
  const Scheme scheme = GENERATE(both_schemes());
  const unsigned seed = GENERATE(range(1U, 5U));
  CAPTURE(scheme, seed);
  std::mt19937 engine(seed);
  const auto uniform = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(engine);
  };
  const verify::Star star{{uniform(0.45, 0.55), uniform(0.45, 0.55)},
                          uniform(0.2, 0.3),
                          uniform(0, 0.04),
                          static_cast<int>(uniform(2, 6))};
  const Patchwork scene{{{star.curve(), {uniform(1, 12), uniform(1, 3)}}}, {0}};
  CHECK(order_of(serial(scheme), [&](double r) { return scene.at(r); }).order > least_order(scheme));
}

TEST_CASE("fields and their derivatives converge in the bulk, at walls, and beside and on the interface") {
  const Settings settings =
      GENERATE(serial(Scheme::cfm_yee), serial(Scheme::cfm4),
               Settings{.scheme = Scheme::cfm4, .threads = 1, .patch = {.degree = 5, .beta = 8}});
  const Scheme scheme = settings.scheme;
  const Point center{0.5, 0.48};
  const Patchwork scene{{{Curve::circle(center, 0.27), {3, 2}}}, {0}, Boundary::pec};
  const std::vector<double> resolutions{32, 48, 72, 108};
  struct Ring {
    double radius;
    double cells_out;
    int region;
    Derivative derivative;
    std::map<double, double> squares;  // of the errors, by resolution
  };
  std::vector<Ring> rings;
  for (const Derivative d : {Derivative{}, {.x = 1}, {.t = 1}}) {
    rings.insert(rings.end(), {{0.27, 0, 0, d},
                               {0.27, 0, 1, d},
                               {0.27, 0.8, 0, d},
                               {0.27, -0.8, 1, d},
                               {0.08, 0, 1, d},
                               {0.48, 0, 0, d}});
  }
  // The errors of the bulk and of the interface are waves of different orders. At one instant they can cancel
  // on a coarse grid, which lowers the slope, so the norm is over the run as well as round the ring.
  constexpr std::size_t points = 24;
  for (const double resolution : resolutions) {
    std::vector<Query> queries;
    for (const Ring& ring : rings) {
      for (std::size_t k = 0; k < points; ++k) {
        const double angle = 2 * pi * static_cast<double>(k) / points;
        const Point outward{std::cos(angle), std::sin(angle)};
        queries.push_back(
            {center + (ring.radius + ring.cells_out / resolution) * outward, ring.region, ring.derivative});
      }
    }
    Solver solver(scene.at(resolution).problem, settings);
    for (const double time : {0.125, 0.25, 0.375, 0.5}) {
      solver.run_until(time);
      const std::vector<Fields> answers = solver.sample(queries);
      for (std::size_t k = 0; k < queries.size(); ++k) {
        Ring& ring = rings[k / points];
        const Fields exact = scene.fields({queries[k].at, ring.region}, solver.time(), ring.derivative);
        ring.squares[resolution] +=
            std::pow(std::hypot(answers[k].x - exact.x, answers[k].y - exact.y, answers[k].z - exact.z), 2);
      }
    }
  }
  for (const Ring& ring : rings) {
    CAPTURE(scheme, settings.patch.degree.value_or(0), ring.radius, ring.cells_out, ring.region,
            ring.derivative.x, ring.derivative.t);
    const auto error_at = [&](double resolution) { return std::sqrt(ring.squares.at(resolution)); };
    CHECK(observed_order(resolutions, error_at).order > least_order(scheme));
  }
}

/// For degree k, a jump condition of order q must converge at order k + 1 - q.
void check_jump_orders(const verify::Cylinder& cylinder, int degree, const std::vector<double>& resolutions,
                       const std::function<Settings(const Case&)>& settings_for) {
  std::map<double, std::vector<double>> jumps;
  for (const double r : resolutions) {
    const Case test = verify::cylinder_case(cylinder, r);
    jumps[r] = verify::jump_errors(solved(test, settings_for(test), 1), cylinder, 7 / r);
  }
  for (int q = 0; q <= std::min(degree, verify::highest_jump_order(cylinder)); ++q) {
    CAPTURE(degree, q);
    CHECK(observed_order(resolutions, [&](double r) { return jumps[r][q]; }).order > degree + 1 - q);
  }
}

TEST_CASE("the jump conditions converge with the paper's cfm-yee") {
  check_jump_orders({}, 2, {40, 52, 72}, [](const Case& test) {
    return verify::paper_settings(Scheme::cfm_yee, test.paper_name, test.problem.domain.resolution);
  });
}

TEST_CASE("the magnetic jump conditions converge with the defaults") {
  const Scheme scheme = GENERATE(both_schemes());
  // The jumps are maxima along the curve, and scatter from grid to grid: a fit needs a wide span.
  check_jump_orders({.mu = 2}, scheme == Scheme::cfm4 ? 4 : 3, {40, 96, 180},
                    [scheme](const Case&) { return serial(scheme); });
}

}  // namespace
}  // namespace seamwave::testing
