// The absorber: it takes a pulse out, also beside a PML and with a guide running into it.
#include <numeric>

#include "cases.hpp"
#include "support/catch.hpp"

using namespace seamwave;
using namespace seamwave::testing;

namespace {

double size_of(const Solver& solver) {
  const std::vector<double> values = values_of(solver);
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0));
}

}  // namespace

TEST_CASE("an absorber lets a plane pulse leave, along either axis") {
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  const bool along_x = GENERATE(true, false);
  CAPTURE(name_of(scheme), along_x);
  const auto left_behind = [&](Boundary ends) {
    Problem problem{.domain = {.size = along_x ? Point{8, 0.5} : Point{0.5, 8},
                               .resolution = 16,
                               .boundary_x = along_x ? ends : Boundary::periodic,
                               .boundary_y = along_x ? Boundary::periodic : ends,
                               .pml = ends == Boundary::pec ? 0.0 : 2.0}};
    problem.initial_fields = [=](const Site& site) {
      const double x = along_x ? site.at.x : site.at.y;
      return Fields{.z = std::exp(-4 * x * x) * std::sin(2 * pi * x)};
    };
    Solver solver(problem, serial(scheme));
    const double first = size_of(solver);
    solver.run_until(8);
    return size_of(solver) / first;
  };
  CHECK(left_behind(Boundary::absorber) < 1e-3);
  CHECK(left_behind(Boundary::pec) > 0.9);
}

TEST_CASE("a guide's pulse leaves through an absorber, with either layer on the other axis") {
  const Scheme scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4);
  const auto choice = GENERATE(std::pair{Boundary::pml, true}, std::pair{Boundary::pml, false},
                               std::pair{Boundary::absorber, true});
  const Boundary sides = choice.first;
  const bool along_x = choice.second;
  CAPTURE(name_of(scheme), sides, along_x);
  const auto turned = [&](Point p) { return along_x ? p : Point{p.y, p.x}; };
  Problem problem{.domain = {.size = turned({4, 4}),
                             .resolution = 10,
                             .boundary_x = along_x ? Boundary::absorber : sides,
                             .boundary_y = along_x ? sides : Boundary::absorber,
                             .pml = 1},
                  .shapes = {{Curve::rectangle(turned({0, 0.02}), turned({20, 0.73})), {.epsilon = 4}}}};
  problem.initial_fields = [&](const Site& site) {
    const Point at = turned(site.at);
    return Fields{.z = std::exp(-4 * at.x * at.x - 8 * at.y * at.y) * std::sin(2 * pi * at.x)};
  };
  Solver solver(problem, serial(scheme));
  const double first = size_of(solver);
  solver.run_until(100);
  CHECK(size_of(solver) < 1e-2 * first);
}
