// What must not change a result: threads, units, the form of the drives, and where a periodic cell is cut.
#include <tbb/global_control.h>

#include <algorithm>
#include <random>

#include "cfm/cases.hpp"
#include "support/catch.hpp"
#include "support/tiles.hpp"
#include "verify/cylinder.hpp"
#include "verify/manufactured.hpp"

namespace seamwave::testing {
namespace {

using verify::Case;

double distance_between(const std::vector<double>& a, const std::vector<double>& b) {
  REQUIRE(a.size() == b.size());
  double squares = 0;
  for (std::size_t k = 0; k < a.size(); ++k) squares += std::pow(a[k] - b[k], 2);
  return std::sqrt(squares);
}

template <class Where, class Value>
void make_general(SpaceTimeFunction<Where, Value>& function) {
  if (function.empty()) return;
  function = {.general = [function](const Where& where, double time) {
    return verify::evaluate(function, where, time);
  }};
}

TEST_CASE("results have the same bits on 1, 2 and 5 threads") {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 5);
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  const Boundary walls = GENERATE(Boundary::periodic, Boundary::dirichlet);
  // A wide grid has several tiles, and the curve lies across two of them.
  Case test = Patchwork{{{Curve::circle({0.5, 0.4}, 0.25), {3, 2}}}, {0}, walls}.at(32);
  test.problem.domain.size = {20, 4};
  const auto values_on = [&](int threads) {
    Solver solver = solved(test, {.scheme = scheme, .threads = threads}, 0.25);
    std::vector<double> values = values_of(solver);
    values.push_back(solver.fields({0.75, 0.4}).x);
    require_parallel_steps(solver, threads);
    return values;
  };
  const auto expected = values_on(1);
  CHECK((values_on(2) == expected));
  CHECK((values_on(5) == expected));
}

TEST_CASE("a pass of several steps over several tiles has the bits of single steps") {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 5);
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  const Shape shape{Curve::circle({0.5, 0.45}, 0.2), {3, 2}};
  Problem driven = Patchwork{{shape}, {0}, Boundary::dirichlet}.at(32).problem;
  driven.domain.size = {20, 4};
  Problem open{.domain = driven.domain,
               .shapes = {shape},
               .sources = {PointSource{{0.5, 0.9}, {3}}, PointSource{{0, 0.5}, {2}}, PlaneWave{80, {2}}}};
  open.domain.boundary_x = open.domain.boundary_y = Boundary::pml;
  open.domain.pml = 0.5;
  for (const Problem& problem : {driven, open}) {
    const auto values_after = [&](int threads, const std::vector<int>& strides) {
      Solver solver(problem, {.scheme = scheme, .threads = threads});
      for (const int stride : strides) solver.step(stride);
      std::vector<double> values = values_of(solver);
      values.push_back(solver.fields({0.5, -0.9}).z);
      require_parallel_steps(solver, threads);
      return values;
    };
    const auto expected = values_after(1, std::vector(43, 1));
    CHECK((values_after(1, {43}) == expected));
    CHECK((values_after(5, {19, 1, 23}) == expected));
  }
}

TEST_CASE("scaling lengths and times by 1e-9 leaves the relative error unchanged") {
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  for (const Case& test :
       {verify::manufactured_case(verify::Manufactured::graded, 20),
        verify::cylinder_case({.mu = 2, .boundary = verify::CylinderBoundary::embedded}, 20)}) {
    CHECK_THAT(error_of(verify::scaled(test, 1e-9), serial(scheme), 0.5e-9),
               WithinRel(error_of(test, serial(scheme)), 1e-6));
  }
}

TEST_CASE("general drives give the fields of separable ones") {
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  for (Case test : {verify::manufactured_case(verify::Manufactured::graded, 16),
                    verify::cylinder_case({.boundary = verify::CylinderBoundary::embedded}, 20)}) {
    const Solver separable = solved(test, serial(scheme), 0.1);
    for (auto* function :
         {&test.problem.history, &test.problem.boundary_values, &test.problem.volume_source}) {
      make_general(*function);
    }
    make_general(test.problem.jumps);
    const Solver general = solved(test, serial(scheme), 0.1);
    CHECK(distance_between(values_of(general), values_of(separable)) < 1e-9);
    CHECK_THAT(general.fields({0.5, 0.3}).y, WithinAbs(separable.fields({0.5, 0.3}).y, 1e-9));
    CHECK(general.warnings().empty());
  }
}

TEST_CASE("a random curve across the periodic walls gives the fields of the same curve inside them") {
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  std::mt19937 engine(GENERATE(1U, 2U, 3U));
  const auto uniform = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(engine);
  };
  const Point center{uniform(-0.1, 0.1), uniform(-0.1, 0.1)};
  const Point radii{uniform(0.2, 0.3), uniform(0.2, 0.3)};
  const Shape shape{Curve::ellipse(center, radii, uniform(0, 180)), {uniform(1, 4), uniform(1, 3)}};
  const auto solver_about = [&](Point middle) {
    Case test;
    test.problem = {
        .domain = {{1, 1}, middle, 24, Polarization::ez, Boundary::periodic, Boundary::periodic},
        .shapes = {shape},
        .initial_fields = [](const Site& s) { return Fields{.z = std::sin(2 * pi * (s.at.x + s.at.y))}; }};
    return solved(test, serial(scheme), 0.25);
  };
  const Snapshot whole = solver_about({}).snapshot(Component::z);
  const Snapshot cut = solver_about({0.5, 0.5}).snapshot(Component::z);
  std::vector<double> rolled(whole.values.size());
  for (int k = 0; k < 24 * 24; ++k) rolled[k] = whole.values[(k / 24 + 12) % 24 * 24 + (k + 12) % 24];
  CHECK(distance_between(rolled, cut.values) < 1e-8);
}

TEST_CASE("the error stays within 20 times its first value for 25 periods") {
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  const Case test = verify::cylinder_case({.mu = 2}, 20);
  Solver solver = solved(test, serial(scheme), 1);
  const double first = verify::measure_error(solver, test.exact).error;
  solver.run_until(25);
  CHECK(verify::measure_error(solver, test.exact).error < 20 * first);
}

}  // namespace
}  // namespace seamwave::testing
