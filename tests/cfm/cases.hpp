// Exact solutions that the tests of both schemes share.
#pragma once

#include <cmath>
#include <numbers>

#include "seamwave/seamwave.hpp"
#include "verify/case.hpp"
#include "verify/norm.hpp"

namespace seamwave::testing {

inline constexpr double pi = std::numbers::pi;

inline double least_order(Scheme scheme) { return scheme == Scheme::cfm4 ? 3.5 : 1.8; }

inline Settings serial(Scheme scheme) { return {.scheme = scheme, .threads = 1}; }

inline Solver solved(const verify::Case& test, const Settings& settings, double time = 0.5) {
  Solver solver(test.problem, settings);
  solver.run_until(time);
  return solver;
}

inline double error_of(const verify::Case& test, const Settings& settings, double time = 0.5) {
  return verify::measure_error(solved(test, settings, time), test.exact).relative_error();
}

/// Every node's value, one component after another.
inline std::vector<double> values_of(const Solver& solver) {
  std::vector<double> values;
  for (const Snapshot& part : verify::snapshots_of(solver)) {
    values.insert(values.end(), part.values.begin(), part.values.end());
  }
  return values;
}

/// A derivative of the mode Ez = sin(k.x x + phase) sin(k.y y + phase) cos(omega t + 1) of a uniform
/// material.
inline Fields standing_wave(const Material& material, Point k, double phase, Point at, double time,
                            Derivative d = {}) {
  const double mu = material.mu({});
  const double omega = std::hypot(k.x, k.y) / std::sqrt(material.epsilon({}) * mu);
  const auto sine = [](double rate, double angle, int order) {
    return std::pow(rate, order) * std::sin(angle + order * pi / 2);
  };
  // The derivatives of the time integral of Ez.
  const auto potential = [&](int x, int y, int t) {
    return sine(k.x, k.x * at.x + phase, d.x + x) * sine(k.y, k.y * at.y + phase, d.y + y) *
           sine(omega, omega * time + 1, d.t + t) / omega;
  };
  return {-potential(0, 1, 0) / mu, potential(1, 0, 0) / mu, potential(0, 0, 1)};
}

/// The unit square, with an unrelated standing wave in each region and the jumps that join them. The
/// background's wave suits any walls. `holders[k]` is the region around shapes[k].
struct Patchwork {
  std::vector<Shape> shapes;
  std::vector<int> holders;
  Boundary walls = Boundary::periodic;

  [[nodiscard]] Material material(int region) const {
    return region == 0 ? Material{} : shapes[region - 1].material;
  }
  [[nodiscard]] Fields fields(const Site& site, double time, Derivative d = {}) const {
    const Point k = site.region == 0 ? Point{2 * pi, 2 * pi} : Point{3.0 + site.region, 7.0 - site.region};
    return standing_wave(material(site.region), k, 0.4 * site.region, site.at, time, d);
  }
  [[nodiscard]] Jumps jumps(const SurfaceSite& site, double time) const {
    const Point n = site.normal;
    const auto traces = [&](int region) {
      const Fields f = fields({site.at, region}, time);
      return Jumps{f.z, n.x * f.y - n.y * f.x, 0, material(region).mu({}) * (n.x * f.x + n.y * f.y)};
    };
    const Jumps out = traces(holders[site.shape]);
    const Jumps in = traces(site.shape + 1);
    return {out.a - in.a, out.b - in.b, 0, out.d - in.d};
  }
  [[nodiscard]] verify::Case at(double resolution) const {
    verify::Case test;
    test.exact.general = [self = *this](const Site& site, double time) { return self.fields(site, time); };
    test.problem = {.domain = {{1, 1}, {0.5, 0.5}, resolution, Polarization::ez, walls, walls},
                    .shapes = shapes,
                    .history = test.exact};
    if (walls == Boundary::dirichlet) test.problem.boundary_values = test.exact;
    if (shapes.empty()) return test;
    test.problem.jumps.general = [self = *this](const SurfaceSite& site, double time) {
      return self.jumps(site, time);
    };
    return test;
  }
};

}  // namespace seamwave::testing
