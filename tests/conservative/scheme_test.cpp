// The conservative scheme through the public API: its order, its invariants, and what it refuses.
#include <tbb/global_control.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "seamwave/errors.hpp"
#include "support/order.hpp"
#include "support/tiles.hpp"
#include "verify/closed_box.hpp"
#include "verify/cylinder.hpp"
#include "verify/interface_error.hpp"
#include "verify/norm.hpp"
#include "verify/paper.hpp"
#include "verify/random_geometry.hpp"

namespace seamwave {
namespace {

using testing::observed_order;
constexpr double pi = std::numbers::pi;
const Settings conservative{.scheme = Scheme::conservative, .threads = 1};

Solver solved(const Problem& problem, double time, const Settings& settings = conservative) {
  Solver solver(problem, settings);
  solver.run_until(time);
  return solver;
}

/// A standing wave along `normal` through layers: `edges` are the interfaces, and the media alternate from
/// `first`.
struct Layered {
  Point normal;
  std::vector<double> edges;
  std::array<std::array<double, 2>, 2> media;  // eps and mu

  [[nodiscard]] Fields at(Point point, std::size_t layer, double time) const {
    const double s = point.x * normal.x + point.y * normal.y;
    double z = 1;
    double h = 0.3;
    for (std::size_t k = 0; k <= layer; ++k) {
      const auto [epsilon, mu] = media[k % 2];
      const double phase =
          2 * pi * std::sqrt(epsilon * mu) * ((k < layer ? edges[k] : s) - edges[k > 0 ? k - 1 : 0]);
      const double impedance = std::sqrt(mu / epsilon);
      const double next = z * std::cos(phase) + impedance * h * std::sin(phase);
      h = h * std::cos(phase) - z * std::sin(phase) / impedance;
      z = next;
    }
    const double angle = 2 * pi * time + 0.4;
    return {-normal.y * h * std::sin(angle), normal.x * h * std::sin(angle), z * std::cos(angle)};
  }
};

TEST_CASE("a polynomial solution is reproduced to rounding, with its derivatives") {
  // w = x^2 y t + c^2 y t^3 / 3 solves w_tt = c^2 Laplacian w.
  const auto exact = [](const Site& site, double t) {
    const auto [x, y] = site.at;
    return Fields{-(x * x * t + t * t * t / 18) / 3, 2 * x * y * t / 3, x * x * y + y * t * t / 6};
  };
  Problem problem{.domain = {.size = {1.5, 1},
                             .resolution = 10,
                             .boundary_x = Boundary::dirichlet,
                             .boundary_y = Boundary::dirichlet,
                             .background = {2, 3}}};
  problem.history.general = problem.boundary_values.general = exact;
  const Solver solver = solved(problem, 1);
  CHECK(verify::measure_error(solver, problem.history).error < 1e-13);
  const std::array<Query, 2> queries{{{{0.31, -0.5}, {}, {.x = 1}}, {{0.31, 0.17}, {}, {.t = 1}}}};
  const std::vector<Fields> answers = solver.sample(queries);
  CHECK_THAT(answers[0].z, WithinAbs(-0.31, 1e-11));
  CHECK_THAT(answers[1].z, WithinAbs(0.17 / 3, 1e-11));
  CHECK_THAT(answers[1].y, WithinAbs(2 * 0.31 * 0.17 / 3, 1e-11));
}

TEST_CASE("the cylinder converges at fourth order, below the paper's error, and averaging alone does not") {
  const auto polarization = GENERATE(Polarization::ez, Polarization::hz);
  const auto error_with = [&](bool staircase) {
    return [=](double resolution) {
      const verify::Case known = verify::cylinder_case({2.25, 2, polarization}, resolution);
      return verify::measure_error(solved(known.problem, 1, {.threads = 1, .staircase = staircase}),
                                   known.exact)
          .error;
    };
  };
  const auto designed = observed_order({28, 40, 52}, error_with(false));
  CHECK(designed.order > 3.7);
  CHECK(designed.finest_error < verify::paper_error("cylinder-mu2", Scheme::cfm4, 52).value_or(0));
  const auto averaged = observed_order({28, 40, 52}, error_with(true));
  CHECK(averaged.order < 2.5);
  CHECK(averaged.finest_error > 10 * designed.finest_error);
}

TEST_CASE("at a contrast of 12 the fields on the interface itself converge at third order or better") {
  const auto cylinder = GENERATE(verify::Cylinder{12, 1}, verify::Cylinder{1, 12});
  CHECK(observed_order({40, 56, 80}, [&](double resolution) {
          const verify::Case known = verify::cylinder_case(cylinder, resolution);
          return verify::interface_error(solved(known.problem, 0.5), known, 240);
        }).order > 3);
}

/// The relative error of a standing wave through a slab of eps 5 and mu 3 that runs into the walls along y.
double slab_error(double thickness, Boundary boundary, double resolution, bool staircase = false) {
  const double middle = 0.013 + thickness / 2;
  const Layered wave{{1, 0}, {0.013, 0.013 + thickness}, {{{1, 1}, {3, 5}}}};
  // The dual fields have their E along y, which a conducting wall along x allows.
  const FieldFunction exact{
      {}, [&](const Site& site, double time) {
        const Fields fields = wave.at(site.at, site.region == 1 ? 1 : site.at.x > middle ? 2 : 0, time);
        return Fields{-fields.x, -fields.y, fields.z};
      }};
  const Problem problem{.domain = {.size = {1, 0.1},
                                   .resolution = resolution,
                                   .polarization = Polarization::hz,
                                   .boundary_x = Boundary::dirichlet,
                                   .boundary_y = boundary},
                        .shapes = {{Curve::rectangle({middle, 0}, {thickness, 5}), {5, 3}}},
                        .history = exact,
                        .boundary_values = exact};
  const Solver solver = solved(problem, 1, {.threads = 1, .staircase = staircase});
  if (!staircase) CHECK(solver.warnings().size() == (thickness * resolution < 1 ? 1 : 0));
  return verify::measure_error(solver, exact).relative_error();
}

TEST_CASE("a slab across periodic or mirror walls converges at fourth order") {
  const auto boundary = GENERATE(Boundary::periodic, Boundary::pec);
  CHECK(observed_order({40, 80, 160}, [&](double resolution) {
          return slab_error(0.21, boundary, resolution);
        }).order > 3.7);
}

TEST_CASE("a layer thinner than a cell is reported, and is still far more accurate than by averaging") {
  const double resolution = GENERATE(20, 40, 80);
  CHECK(slab_error(0.008, Boundary::periodic, resolution) <
        slab_error(0.008, Boundary::periodic, resolution, true) / 5);
}

TEST_CASE("the lattice of holes has its converged frequency, wherever the hole is in the cell") {
  const auto polarization = GENERATE(Polarization::ez, Polarization::hz);
  const Point center = GENERATE(Point{}, Point{0.511, 0.307});
  const double expected = verify::hole_lattice_frequency(polarization);
  Solver solver(verify::hole_lattice(polarization, 40, center), conservative);
  CHECK_THAT(verify::frequency_near(solver, {0.27, 0.41}, expected, 0.06), WithinRel(expected, 1e-5));
}

TEST_CASE("a Bloch wave in a uniform medium has the frequency of its wave vector") {
  Problem problem{.domain = {.size = {1, 0.5},
                             .resolution = 16,
                             .boundary_x = Boundary::periodic,
                             .boundary_y = Boundary::periodic,
                             .background = {4, 1},
                             .bloch = {0.12, -0.16}}};
  problem.initial_fields = verify::white_noise(1);
  Solver solver(problem, conservative);
  CHECK_THAT(verify::frequency_near(solver, {0.1, 0.1}, 0.101, 0.04), WithinRel(0.1, 1e-6));
}

TEST_CASE("shapes that tile a region with one material act as that region") {
  Problem whole{.domain = {.size = {3, 3}, .resolution = 10},
                .shapes = {{Curve::rectangle({0.02, 0}, {1.5, 1}), {6, 1}}},
                .initial_fields = verify::white_noise(2)};
  Problem tiled = whole;
  tiled.shapes = {{Curve::circle({}, 0.3), {9, 1}},
                  {Curve::rectangle({-0.355, 0}, {0.75, 1}), {6, 1}},
                  {Curve::rectangle({0.395, 0}, {0.75, 1}), {6, 1}}};
  const Solver first = solved(whole, 2);
  CHECK_THAT(solved(tiled, 2).fields({0.7, 0.4}).z, WithinAbs(first.fields({0.7, 0.4}).z, 1e-4));
  CHECK(first.warnings().empty());
  CHECK(first.certificate().value_or(Certificate{}).rough_points.empty());
}

TEST_CASE("equal shapes share a design, and give what shapes that are designed one by one give") {
  const auto run_with = [](double difference) {
    Problem problem{.domain = {.size = {32, 32}, .resolution = 1, .boundary_x = Boundary::periodic},
                    .initial_fields = verify::white_noise(5)};
    // Their bands meet, but are not joined.
    for (const Point center : {Point{-7.2, -7.1}, Point{6.8, -7.1}, Point{-7.2, 6.9}, Point{6.8, 6.9}}) {
      problem.shapes.push_back(
          {Curve::circle(center, 4.63 + difference * static_cast<double>(problem.shapes.size())), {9, 2}});
    }
    return solved(problem, 20).fields({6.1, 9.3}).z;
  };
  CHECK_THAT(run_with(0), WithinAbs(run_with(1e-8), 1e-5));
}

TEST_CASE("random geometries certify near the bulk's step limit, and keep their energy there") {
  const int seed = GENERATE(range(0, 24));
  CAPTURE(seed);
  Problem problem = verify::random_problem(seed);
  problem.initial_fields = verify::white_noise(seed);
  Solver solver(problem, {.courant = 0.9 * std::sqrt(0.5) / verify::top_speed_of(problem), .threads = 1});
  const Certificate certificate = solver.certificate().value_or(Certificate{.least_mass = 0});
  CHECK(certificate.least_mass > 0);
  CHECK(certificate.step_limit > solver.time_step());
  CHECK(certificate.step_limit >= 0.9 * certificate.bulk_step_limit * (1 - 1e-12));
  const double energy = solver.energy();
  solver.step(4000);
  CHECK_THAT(solver.energy(), WithinRel(energy, 1e-11));
}

TEST_CASE("in any geometry, a uniform field is read as uniform at every node") {
  const int seed = GENERATE(range(100, 108));
  CAPTURE(seed);
  Problem problem = verify::random_problem(seed);
  // A uniform Hz is a static solution between conducting or periodic walls, whatever the materials.
  problem.domain.polarization = Polarization::hz;
  problem.domain.bloch = {};
  problem.initial_fields = [](const Site&) { return Fields{.z = 1}; };
  Solver solver(problem, conservative);
  solver.step(10);
  for (const Component component : {Component::x, Component::z}) {
    const auto [least, most] = std::ranges::minmax(solver.snapshot(component).values);
    CHECK_THAT(least, WithinAbs(component == Component::z ? 1 : 0, 1e-7));
    CHECK_THAT(most, WithinAbs(component == Component::z ? 1 : 0, 1e-7));
  }
}

TEST_CASE("noise keeps its energy and its size over a long run, though its mean makes the potential grow") {
  Problem problem{.domain = {.size = {1, 1}, .resolution = 24, .polarization = Polarization::hz},
                  .shapes = {{Curve::circle({0.03, 0}, 0.3), {80, 1}}}};
  problem.initial_fields = [noise = verify::white_noise(3)](const Site& site) {
    return Fields{.z = 0.5 + noise(site).z};
  };
  Solver solver(problem, conservative);
  const verify::LongRun run = verify::measure_long_run(solver, 200000);
  CHECK(run.energy_drift < 1e-11);
  CHECK(run.field_growth < 5);
}

TEST_CASE("the bits do not depend on the threads, or on how the steps are grouped") {
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 5);
  const auto boundary = GENERATE(Boundary::periodic, Boundary::pec);
  const Problem problem{
      .domain = {.size = {330, 250}, .resolution = 1, .boundary_x = boundary, .boundary_y = boundary},
      .shapes = {{Curve::circle({3, 118}, 12), {4, 2}}, {Curve::rectangle({-40, 0}, {9, 20}, 20), {9, 1}}},
      .initial_fields = verify::white_noise(4)};
  Solver single(problem, conservative);
  for (int step = 0; step < 29; ++step) single.step();
  for (const int threads : {2, 5}) {
    Solver many(problem, {.threads = threads});
    many.step(29);
    CHECK(many.snapshot(Component::z).values == single.snapshot(Component::z).values);
    CHECK(many.energy() == single.energy());
    testing::require_parallel_steps(many, threads);
  }
}

TEST_CASE("the default step is the long one, unless a layer, a source or a checkpoint needs the short one") {
  const auto step_of = [](const Problem& problem, schemes::Revision revision = schemes::Revision::current) {
    return SolverAccess::make(problem, conservative, revision).time_step();
  };
  Problem problem{.domain = {.size = {32, 32}, .resolution = 1}};
  CHECK(step_of(problem) == 0.625);
  CHECK(step_of(problem, schemes::Revision::release_1) == 0.5);
  CHECK(Solver(problem, {.courant = 0.3}).time_step() == 0.3);
  problem.domain.pml = 8;
  problem.domain.boundary_x = Boundary::pml;
  CHECK(step_of(problem) == 0.5);
  problem.domain.boundary_y = Boundary::pml;
  CHECK(step_of(problem) == 0.625);
  problem.sources = {PointSource{{}, {0.1, 0.9}}};
  CHECK(step_of(problem) == 0.5);
}

TEST_CASE("the relative error does not depend on the unit of length") {
  const verify::Case known = verify::cylinder_case({2.25, 2}, 20);
  const verify::Case tiny = verify::scaled(known, 1e-9);
  CHECK_THAT(verify::measure_error(solved(tiny.problem, 1e-9), tiny.exact).relative_error(),
             WithinRel(verify::measure_error(solved(known.problem, 1), known.exact).relative_error(), 1e-5));
}

TEST_CASE("what the conservative scheme cannot take is refused, with the remedy") {
  Problem problem{.domain = {.size = {2, 2}, .resolution = 10}, .shapes = {{Curve::circle({}, 0.5), {2, 1}}}};
  Settings settings = conservative;
  std::string expected = "cfm4";
  SECTION("a graded material") {
    problem.shapes[0].material.mu = [](Point at) { return 2 + at.x; };
  }
  SECTION("prescribed jumps") {
    problem.jumps.general = [](const SurfaceSite&, double) { return Jumps{.a = 1}; };
  }
  SECTION("a field with a divergence") {
    problem.initial_fields = [](const Site& site) { return Fields{.x = site.at.x}; };
  }
  SECTION("a step past the limit") {
    settings.courant = 0.71;
    expected = "0.7071";
  }
  SECTION("a Bloch vector between walls") {
    problem.domain.bloch = {0.1, 0};
    expected = "not periodic";
  }
  CHECK_THROWS_AS(Solver(problem, settings), InputError);
  CHECK_THROWS_WITH(Solver(problem, settings), Contains(expected));
}

}  // namespace
}  // namespace seamwave
