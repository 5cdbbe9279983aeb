// Every exact solution solves the problem that it comes with: Maxwell's equations on both sides of the
// interface, and the interface conditions on it. Each polarization's equations are written out here.
#include <cmath>
#include <limits>

#include "differences.hpp"
#include "seamwave/errors.hpp"
#include "support/catch.hpp"
#include "verify/cylinder.hpp"
#include "verify/manufactured.hpp"

using namespace seamwave;
using namespace seamwave::verify;

namespace {

std::vector<Case> all_cases() {
  std::vector<Case> cases;
  for (const Point material : {Point{2.25, 1}, {2.25, 2}, {80, 1}, {1, 80}, {0.0125, 1}}) {
    for (const Polarization polarization : {Polarization::ez, Polarization::hz}) {
      cases.push_back(cylinder_case({material.x, material.y, polarization}, 20));
    }
  }
  for (const auto which :
       {Manufactured::circle, Manufactured::star5, Manufactured::star3, Manufactured::graded}) {
    const Case ez = manufactured_case(which, 20);
    cases.insert(cases.end(), {ez, dual(ez), dual(dual(ez)), scaled(ez, 1e-9)});
  }
  cases.push_back(scaled(cylinder_case({2.25, 2}, 20), 1e3));
  return cases;
}

SurfaceSite surface_site(const Star& star, double angle) {
  const Point outward{std::cos(angle), std::sin(angle)};
  const double radius = star.radius + star.amplitude * std::sin(star.lobes * angle);
  const double slope = star.amplitude * star.lobes * std::cos(star.lobes * angle);
  const Point normal = radius * outward - slope * Point{-outward.y, outward.x};
  return {star.center + radius * outward, 1 / std::hypot(normal.x, normal.y) * normal};
}

const Material& material_of(const Case& test, int region) {
  return region == 0 ? test.problem.domain.background : test.problem.shapes.front().material;
}

bool is_ez(const Case& test) { return test.problem.domain.polarization == Polarization::ez; }

/// The greatest residual of the three curl equations and of the in-plane divergence, times the period.
double maxwell_residual(const Case& test, const Site& site) {
  const double time = 0.37 * test.period;
  const double step = 3e-5 * test.period;
  const Fields u = evaluate(test.exact, site, time);
  const Fields u_x = testing::differentiate(test.exact, site, time, {.x = 1}, step);
  const Fields u_y = testing::differentiate(test.exact, site, time, {.y = 1}, step);
  const Fields u_t = testing::differentiate(test.exact, site, time, {.t = 1}, step);
  const Fields source = evaluate(test.problem.volume_source, site, time);

  const Material& material = material_of(test, site.region);
  const Coefficient& in_plane = is_ez(test) ? material.mu : material.epsilon;
  const Coefficient& along_z = is_ez(test) ? material.epsilon : material.mu;
  const double curl_sign = is_ez(test) ? 1 : -1;  // mu H_t + curl E, but eps E_t - curl H
  const auto slope = [&](Point along) {
    return (in_plane(site.at + 0.01 * step * along) - in_plane(site.at - 0.01 * step * along)) /
           (0.02 * step);
  };
  double sum = 0;
  for (const double residual :
       {in_plane(site.at) * u_t.x + curl_sign * u_y.z - source.x,
        in_plane(site.at) * u_t.y - curl_sign * u_x.z - source.y,
        along_z(site.at) * u_t.z - curl_sign * (u_x.y - u_y.x) - source.z,
        in_plane(site.at) * (u_x.x + u_y.y) + slope({1, 0}) * u.x + slope({0, 1}) * u.y}) {
    sum += std::abs(residual);
  }
  return sum * test.period;
}

}  // namespace

TEST_CASE("exact solutions obey Maxwell's equations in each region and past its edge") {
  int index = 0;
  for (const Case& test : all_cases()) {
    for (const double distance : {-0.2, 0.0, 0.25}) {
      for (int k = 0; k < 7; ++k) {
        const SurfaceSite surface = surface_site(test.interface, k);
        const Point at = surface.at + distance * test.period * surface.normal;
        CAPTURE(index, at.x, at.y);
        CHECK(maxwell_residual(test, {at, 0}) < 1e-7);
        CHECK(maxwell_residual(test, {at, 1}) < 1e-7);
      }
    }
    CHECK(maxwell_residual(test, {test.interface.center, 1}) < 1e-7);
    ++index;
  }
}

TEST_CASE("exact solutions jump as their problems prescribe") {
  int index = 0;
  for (const Case& test : all_cases()) {
    for (int k = 0; k < 19; ++k) {
      const SurfaceSite site = surface_site(test.interface, k);
      const double time = 0.11 * k * test.period;
      const Fields out = evaluate(test.exact, {site.at, 0}, time);
      const Fields in = evaluate(test.exact, {site.at, 1}, time);
      const auto flux = [&](const Fields& fields, int region) {
        const Material& material = material_of(test, region);
        return (is_ez(test) ? material.mu : material.epsilon)(site.at) *
               (site.normal.x * fields.x + site.normal.y * fields.y);
      };
      const double tangential = site.normal.x * (out.y - in.y) - site.normal.y * (out.x - in.x);
      const Jumps jumps = evaluate(test.problem.jumps, site, time);
      CAPTURE(index, k);
      CHECK_THAT(out.z - in.z, WithinAbs(is_ez(test) ? jumps.a : jumps.b, 1e-13));
      CHECK_THAT(tangential, WithinAbs(is_ez(test) ? jumps.b : jumps.a, 2e-13));
      CHECK_THAT(flux(out, 0) - flux(in, 1), WithinAbs(is_ez(test) ? jumps.d : jumps.c, 2e-13));
      CHECK((is_ez(test) ? jumps.c : jumps.d) == 0);
    }
    ++index;
  }
}

TEST_CASE("a cylinder of vacuum leaves the plane wave alone") {
  const Case test = cylinder_case({1, 1}, 20);
  for (const Site site : {Site{{0, 0}, 1}, {{1e-200, 0}, 1}, {{0.3, -0.6}, 1}, {{-0.9, 0.8}, 0}}) {
    const double wave = std::cos(2 * std::acos(-1.0) * (0.2 - site.at.x));
    const Fields fields = evaluate(test.exact, site, 0.2);
    CHECK_THAT(fields.x, WithinAbs(0, 1e-14));
    CHECK_THAT(fields.y, WithinAbs(-wave, 1e-14));
    CHECK_THAT(fields.z, WithinAbs(wave, 1e-14));
  }
}

TEST_CASE("the scattered wave travels outward") {
  const Case test = cylinder_case({2.25, 2}, 20);
  const Case incident = cylinder_case({1, 1}, 20);
  const Site far_above{{0, 1000.3}, 0};
  const Fields total = evaluate(test.exact, far_above, 0);
  const double scattered = total.z - evaluate(incident.exact, far_above, 0).z;
  CHECK(std::abs(scattered) > 1e-3);
  CHECK_THAT(total.x, WithinAbs(scattered, 1e-4));
}

TEST_CASE("only the graded case has H along grad mu") {
  const auto along_gradient = [](Manufactured which, int region) {
    const Case test = manufactured_case(which, 20);
    const Point at{0.4, 0.67};
    const Fields h = evaluate(test.exact, {at, region}, 0.25);
    const Point step = 1e-6 * Point{h.x, h.y};
    return std::abs(material_of(test, region).mu(at + step) - material_of(test, region).mu(at - step)) / 2e-6;
  };
  CHECK(along_gradient(Manufactured::star3, 1) < 1e-8);
  CHECK(along_gradient(Manufactured::graded, 0) > 0.1);
  CHECK(along_gradient(Manufactured::graded, 1) > 0.1);
}

TEST_CASE("manufactured cases are periodic") {
  for (const auto which : {Manufactured::circle, Manufactured::graded}) {
    const Case test = manufactured_case(which, 20);
    const Material& outside = material_of(test, 0);
    const Point at{0.1, 0.05};
    for (const Point image : {at + Point{1, 0}, at + Point{0, 1}}) {
      CHECK_THAT(evaluate(test.exact, {image}, 0.3).z, WithinAbs(evaluate(test.exact, {at}, 0.3).z, 1e-14));
      CHECK_THAT(outside.epsilon(image), WithinAbs(outside.epsilon(at), 1e-14));
      CHECK_THAT(outside.mu(image), WithinAbs(outside.mu(at), 1e-14));
    }
  }
}

TEST_CASE("scaling keeps the cells and moves the outline and the boundary") {
  const Case test = scaled(cylinder_case({.boundary = CylinderBoundary::embedded}, 20), 1e-9);
  const Problem& problem = test.problem;
  CHECK_THAT(problem.domain.size.x * problem.domain.resolution, WithinRel(40.0, 1e-14));
  REQUIRE(problem.embedded_boundary);
  CHECK_THAT(problem.embedded_boundary->high.y, WithinRel(0.9e-9, 1e-14));
  const Point vertex = problem.shapes.front().outline.vertices(1e-11).front();
  CHECK_THAT(std::hypot(vertex.x, vertex.y), WithinRel(0.6e-9, 1e-12));
  const double exact = evaluate(test.exact, {{0.9e-9, 0}}, 1e-10).z;
  CHECK(evaluate(problem.history, {{0.9e-9, 0}}, 1e-10).z == exact);
  CHECK(evaluate(problem.boundary_values, {{0.9e-9, 0}}, 1e-10).z == exact);
}

TEST_CASE("cases refuse values that make no sense") {
  CHECK_THROWS_WITH(cylinder_case({.epsilon = -1}, 20), Contains("epsilon is -1"));
  CHECK_THROWS_AS(cylinder_case({.mu = std::numeric_limits<double>::quiet_NaN()}, 20), InputError);
  CHECK_THROWS_AS(scaled(cylinder_case({}, 20), 0), InputError);
}
