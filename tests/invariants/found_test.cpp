// Faults that random scenes have found, on scenes of their own, which a new feature does not change.
#include <cmath>

#include "seamwave/solver.hpp"
#include "support/catch.hpp"
#include "verify/invariants/combination.hpp"
#include "verify/invariants/draw.hpp"
#include "verify/invariants/survey.hpp"

using namespace seamwave;
using namespace seamwave::verify::invariants;

TEST_CASE("two near interfaces pass the certificate alike, however they are turned") {
  // The gap to the guide's periodic image is 4.3 cells, so two groups of the band share elements.
  const Sketch sketch{.frame = {.problem = {.domain = {.size = {12, 10},
                                                       .resolution = 1,
                                                       .boundary_x = Boundary::periodic,
                                                       .boundary_y = Boundary::periodic}}},
                      .figures = {{.kind = Figure::Kind::rectangle,
                                   .center = {0, 0.3468},
                                   .size = {36, 5.6936},
                                   .epsilon = 2.387,
                                   .mu = 1.518}}};
  const auto repairs = [&](int number) {
    const Problem problem = image_of(sketch, Symmetry::numbered(number)).scene().problem;
    return Solver(problem, {.threads = 1}).certificate().value().repairs;
  };
  for (int number = 0; number < Symmetry::count; ++number) CHECK(repairs(number) == 0);
}

TEST_CASE("the truncation error of cfm-yee and cfm4 goes by an ellipse's tightest bend") {
  int found = 0;
  for (std::uint64_t seed = 0; found < 10; ++seed) {
    const Sketch sketch = draw_sketch(seed);
    if (sketch.figures.size() != 1 || sketch.figures[0].kind != Figure::Kind::ellipse || is_careless(seed))
      continue;
    const auto [major, minor] = sketch.figures[0].size;
    const bool is_conservative = sketch.frame.settings.scheme == Scheme::conservative;
    CHECK_THAT(sketch.least_radius, WithinRel(is_conservative ? major : minor * minor / major, 2e-3));
    found += is_conservative ? 0 : 1;
  }
}

TEST_CASE("cfm4 becomes reciprocal as a small ellipse is resolved") {
  const Point source{7.39, -9.93};
  const auto gap_at = [&](double resolution) {
    const Sketch sketch{.frame = {.problem = {.domain = {.size = {16, 22},
                                                         .resolution = resolution,
                                                         .boundary_x = Boundary::periodic,
                                                         .boundary_y = Boundary::pec},
                                              .sources = {PointSource{source, {.frequency = 0.0664}}}},
                                  .monitors = {{std::string(role::current), ProbeMonitor{source}},
                                               {std::string(role::partner), ProbeMonitor{{6.42, -1.81}}}},
                                  .stop = {.time = 395},
                                  .settings = {.scheme = Scheme::cfm4, .threads = 1}},
                        .figures = {{.kind = Figure::Kind::ellipse,
                                     .center = {-1.263, 0.745},
                                     .size = {2.185, 1.76},
                                     .angle = 82.3,
                                     .mu = 0.5}},
                        .current_points = {source},
                        .current_weights = {1}};
    const Subject subject;
    return reciprocity({subject, sketch, subject.run(sketch.scene()), {}}).value().value;
  };
  const double coarse = gap_at(1);
  CHECK(coarse < std::pow(2.185 / (1.76 * 1.76), 4));
  CHECK(gap_at(3) < coarse / 20);
}
