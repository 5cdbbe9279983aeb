#include "verify/random_geometry.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "verify/random.hpp"

namespace seamwave::verify {

namespace {

constexpr double two_pi = 2 * std::numbers::pi;

Point polar(double radius, double angle) { return {radius * std::cos(angle), radius * std::sin(angle)}; }

Curve random_curve(Random& random, Point size) {
  const Point center{random.between(0, size.x), random.between(0, size.y)};
  const Point on_node{std::floor(center.x) + 0.5, std::floor(center.y) + 0.5};
  const double radius = random.between(1.5, 11);
  const double angle = random.between(0, 180);
  switch (random.below(6)) {
    case 0: {
      std::array<Point, 4> waves;
      for (Point& wave : waves) wave = {random.between(0, 0.17), random.between(0, two_pi)};
      return Curve::parametric([=](double t) {
        double factor = 1;
        for (int k = 0; k < 4; ++k) factor += waves[k].x * std::cos((k + 2) * t + waves[k].y);
        return center + polar(radius * factor, t);
      });
    }
    case 1: {
      std::vector<Point> points(3 + random.below(6));
      for (std::size_t k = 0; k < points.size(); ++k) {
        const double turn =
            (static_cast<double>(k) + random.between(0, 0.45)) / static_cast<double>(points.size());
        points[k] = center + polar(radius * random.between(0.3, 1.2), two_pi * turn);
      }
      return Curve::polygon(points);
    }
    case 2:
      return Curve::rectangle(center, {3 * radius, random.between(0.02, 1.5)}, angle);
    case 3:
      return Curve::ellipse(center, {radius, radius * random.between(0.03, 1)}, angle);
    case 4:  // radii 5 and 10 pass through twelve nodes, and the others through four
      return Curve::circle(on_node, std::round(radius));
    default:
      return Curve::rectangle(on_node, {2 * std::round(radius), 2.0 + 2 * random.below(7)});
  }
}

}  // namespace

Problem random_problem(std::uint64_t seed) {
  Random random(seed);
  Problem problem;
  Domain& domain = problem.domain;
  domain.size = {24.0 + random.below(17), 24.0 + random.below(17)};
  domain.center = 0.5 * domain.size;
  domain.resolution = 1;
  domain.polarization = random.below(2) == 0 ? Polarization::ez : Polarization::hz;
  domain.boundary_x = random.below(2) == 0 ? Boundary::periodic : Boundary::pec;
  domain.boundary_y = random.below(2) == 0 ? Boundary::periodic : Boundary::pec;
  if (domain.boundary_x == Boundary::periodic && random.below(3) == 0)
    domain.bloch.x = random.between(0, 0.5) / domain.size.x;

  // Every material lies in one range, 1 to 80 or 1/80 to 1, and often at its far end.
  const double epsilon_end = random.below(2) == 0 ? 80 : 1.0 / 80;
  const double mu_end = std::array{1.0, 1.0, 80.0, 1.0 / 80}[random.below(4)];
  for (int count = 1 + random.below(4); count > 0; --count) {
    const double epsilon = std::pow(epsilon_end, std::min(1.0, random.between(0, 1.3)));
    const double mu = std::pow(mu_end, std::min(1.0, random.between(0, 1.3)));
    problem.shapes.push_back({random_curve(random, domain.size), {epsilon, mu}});
  }
  return problem;
}

std::function<Fields(const Site&)> white_noise(std::uint64_t seed) {
  return [seed](const Site& site) {
    const std::uint64_t column = Random(seed ^ std::bit_cast<std::uint64_t>(site.at.x)).bits();
    return Fields{.z = Random(column ^ std::bit_cast<std::uint64_t>(site.at.y)).between(-1, 1)};
  };
}

double top_speed_of(const Problem& problem) {
  const auto speed = [](const Material& material) {
    return 1 / std::sqrt(material.epsilon({}) * material.mu({}));
  };
  double top = speed(problem.domain.background);
  for (const Shape& shape : problem.shapes) top = std::max(top, speed(shape.material));
  return top;
}

}  // namespace seamwave::verify
