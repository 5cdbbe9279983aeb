// The norm, the observed order and the jump conditions, on data whose answers are known.
#include <tbb/task_arena.h>

#include <cmath>

#include "differences.hpp"
#include "seamwave/errors.hpp"
#include "support/catch.hpp"
#include "verify/jump_conditions.hpp"
#include "verify/manufactured.hpp"
#include "verify/norm.hpp"
#include "verify/order.hpp"
#include "verify/paper.hpp"

using namespace seamwave;
using namespace seamwave::verify;

namespace {

/// The function plus `offset`, on 50 by 100 staggered nodes of spacing 0.01, the right half in region 1.
Snapshots staggered_samples(const FieldFunction& function, double time, double offset) {
  Snapshots fields{Snapshot{50, 100, {0.005, 0}, 0.01, time - 0.1},
                   Snapshot{50, 100, {0, 0.005}, 0.01, time - 0.1},
                   Snapshot{50, 100, {0.005, 0.005}, 0.01, time}};
  for (int c = 0; c < 3; ++c) {
    Snapshot& field = fields[c];
    for (int j = 0; j < field.ny; ++j) {
      for (int i = 0; i < field.nx; ++i) {
        field.regions.push_back(i / 25);
        const Fields all = evaluate(function, {field.origin + Point{0.01 * i, 0.01 * j}, i / 25}, field.time);
        field.values.push_back(offset + (c == 0 ? all.x : c == 1 ? all.y : all.z));
      }
    }
  }
  return fields;
}

Sampler sampler_of(const FieldFunction& function) {
  return [function](std::span<const Query> queries) {
    std::vector<Fields> answers;
    for (const Query& query : queries) {
      answers.push_back(
          testing::differentiate(function, {query.at, query.region.value()}, 0.3, query.derivative, 1e-3));
    }
    return answers;
  };
}

}  // namespace

TEST_CASE("the norm takes each component at its own nodes and time") {
  FieldFunction exact = manufactured_case(Manufactured::graded, 20).exact;
  exact.general = [](const Site& site, double time) { return Fields{site.at.x * time, 1, site.at.y}; };
  const ErrorNorm norm(exact, staggered_samples(exact, 0, 0));
  CHECK(norm(staggered_samples(exact, 0.7, 0)).error < 1e-14);
  CHECK_THAT(norm(staggered_samples(exact, 0.4, 2)).error, WithinRel(2 * std::sqrt(1.5), 1e-12));
  CHECK_THAT(norm(staggered_samples({}, 0.4, 0)).relative_error(), WithinRel(1.0, 1e-14));
  CHECK_THROWS_AS(norm(Snapshots{}), InputError);
}

TEST_CASE("the norm leaves out the nodes beyond an embedded boundary") {
  Snapshots fields = staggered_samples({}, 0, 0);
  fields[2].values[7] = 3;
  fields[0].values[9] = 1e9;
  fields[0].regions[9] = -1;
  CHECK_THAT(ErrorNorm({}, fields)(fields).error, WithinRel(0.03, 1e-14));
}

TEST_CASE("the norm has the same bits on any number of threads") {
  const FieldFunction exact = manufactured_case(Manufactured::star5, 20).exact;
  const Snapshots fields = staggered_samples({}, 0.3, 0.1);
  const auto measure = [&] { return ErrorNorm(exact, fields)(fields).error; };
  CHECK(tbb::task_arena(1).execute(measure) == tbb::task_arena().execute(measure));
}

TEST_CASE("the observed order is the slope in logarithms") {
  CHECK_THAT(pairwise_order({10, 1}, {30, 1.0 / 81}).value(), WithinAbs(4, 1e-13));
  const std::vector<GridError> errors{{8, 1.0 / 64}, {1, 1}, {2, 1}, {4, 1.0 / 16}};
  CHECK_THAT(fitted_order(errors).value(), WithinAbs(2.2, 1e-13));
  CHECK_FALSE(fitted_order({}));
  CHECK_FALSE(pairwise_order({10, 1}, {10, 2}));
  CHECK_FALSE(pairwise_order({10, 1}, {20, 0}));
}

TEST_CASE("the exact solution meets every jump condition") {
  const auto cylinder = GENERATE(Cylinder{2.25, 1}, Cylinder{2.25, 2}, Cylinder{1, 2.25, Polarization::hz},
                                 Cylinder{2.25, 2, Polarization::hz});
  const auto errors = jump_errors(sampler_of(cylinder_case(cylinder, 20).exact), cylinder, 2.0);
  REQUIRE(errors.size() == (cylinder.epsilon == 1 || cylinder.mu == 1 ? 4 : 2));
  for (std::size_t order = 0; order < errors.size(); ++order)
    CHECK(errors[order] < 1e-8 * std::pow(10, order));
}

TEST_CASE("a jump is integrated over the worst arc of one patch") {
  // Ez jumps by x = 0.6 cos(theta), whose square integrates to 0.6^3 (a + sin a) / 2 over an angle a.
  const FieldFunction ramp{
      .general = [](const Site& site, double) { return Fields{.z = site.region * site.at.x}; }};
  const auto errors = jump_errors(sampler_of(ramp), {}, 0.6);
  CHECK_THAT(errors[0], WithinRel(std::sqrt(0.216 * (1 + std::sin(1.0)) / 2), 1e-3));
  CHECK_THAT(errors[1], WithinRel(std::sqrt(0.6), 1e-9));
  CHECK(errors[2] < 1e-8);
  CHECK_THROWS_AS(jump_errors(sampler_of(ramp), {}, 0), InputError);
}

TEST_CASE("the paper's values fall at the orders that it reports") {
  for (const Case& test :
       {cylinder_case({2.25, 1}, 20), cylinder_case({2.25, 2}, 20),
        manufactured_case(Manufactured::circle, 20), manufactured_case(Manufactured::star5, 20),
        manufactured_case(Manufactured::star3, 20)}) {
    for (const Scheme scheme : {Scheme::cfm_yee, Scheme::cfm4}) {
      std::vector<GridError> errors;
      for (const double resolution : paper_resolutions(test.paper_name)) {
        errors.push_back({resolution, paper_error(test.paper_name, scheme, resolution).value()});
      }
      CAPTURE(test.paper_name);
      CHECK(errors.size() >= 10);
      CHECK_THAT(fitted_order(errors).value(), WithinAbs(scheme == Scheme::cfm4 ? 4 : 2, 0.5));
    }
  }
  CHECK_FALSE(paper_error("cylinder-mu1", Scheme::cfm4, 460));
  CHECK_FALSE(paper_error(cylinder_case({12, 1}, 20).paper_name, Scheme::cfm4, 20));
  CHECK(paper_jump_error("cylinder-mu1", Scheme::cfm4, 20, 3));
  CHECK_FALSE(paper_jump_error("cylinder-mu1", Scheme::cfm_yee, 20, 3));
}

TEST_CASE("the paper's settings follow the scheme and the shape and the grid") {
  const PatchSettings yee = paper_settings(Scheme::cfm_yee, "circle", 40).patch;
  CHECK(yee.degree == 2);
  CHECK(yee.beta == 7);
  CHECK(yee.cf == 1.0 / 80);
  const PatchSettings fourth = paper_settings(Scheme::cfm4, "star5", 20).patch;
  CHECK(fourth.degree == 3);
  CHECK(fourth.beta == 8);
  CHECK(fourth.cf == 1.0 / 160);
}
