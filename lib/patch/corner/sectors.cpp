#include "patch/corner/sectors.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "geometry/plane.hpp"

namespace seamwave::patch {

Sectors::Sectors(const geometry::Arrangement& geometry, std::span<const Medium> media, Point at) {
  // A square, turned so that no tidy edge passes through one of its corners.
  constexpr double a = 0.097;
  constexpr double b = 0.031;
  constexpr std::array<Point, 5> loop{{{a, b}, {-b, a}, {-a, -b}, {b, -a}, {a, b}}};
  std::vector<Point> arms;
  for (std::size_t side = 0; side + 1 < loop.size(); ++side) {
    for (const auto& [fraction, outward, point] : geometry.crossings(at + loop[side], at + loop[side + 1])) {
      arms.push_back(point.at - at);
      sectors_.push_back({0, media[outward ? point.outer_region : point.inner_region].mu});
    }
  }
  for (std::size_t k = 0; k < arms.size(); ++k) {
    const Point next = arms[(k + 1) % arms.size()];
    const double angle = std::atan2(geometry::cross(arms[k], next), geometry::dot(arms[k], next));
    sectors_[k].angle = angle < -1e-9 ? angle + 2 * std::numbers::pi : std::abs(angle);
  }
}

double Sectors::mu_ratio() const {
  if (sectors_.empty()) return 1;
  const auto [least, most] = std::ranges::minmax_element(sectors_, {}, &Sector::mu);
  return most->mu / least->mu;
}

// Each sector carries T and T' / (v mu) on by a matrix of determinant 1. T is periodic where the trace of
// their product comes back up to 2.
double Sectors::least_exponent() const {
  constexpr int steps = 100;
  for (int step = 1; step < steps && mu_ratio() > 1; ++step) {
    const double exponent = static_cast<double>(step) / steps;
    std::array<Point, 2> columns{{{1, 0}, {0, 1}}};
    for (const auto& [angle, mu] : sectors_) {
      const double cosine = std::cos(exponent * angle);
      const double sine = std::sin(exponent * angle);
      for (Point& column : columns)
        column = {cosine * column.x + sine * mu * column.y, cosine * column.y - sine / mu * column.x};
    }
    if (columns[0].x + columns[1].y >= 2) return exponent;
  }
  return 1;
}

bool Sectors::has_cusp() const {
  constexpr double cusp_angle = 0.05;
  return sectors_.size() > 2 &&
         std::ranges::any_of(sectors_, [](const Sector& sector) { return sector.angle < cusp_angle; });
}

bool Sectors::is_contact() const { return mu_ratio() > 1 && (sectors_.size() > 3 || has_cusp()); }

bool Sectors::is_too_singular() const {
  // With panels down to 1e-5 cells, a checkerboard's bands are off by about (5e-9)^(2 v), which is 4e-5 here.
  constexpr double least_followed = 0.27;
  // Discs of 10 cells' radius that touch are good to 7e-4 at a ratio of 12, but 4% off at 100.
  constexpr double greatest_at_cusp = 17;
  return least_exponent() < least_followed || (has_cusp() && mu_ratio() > greatest_at_cusp);
}

}  // namespace seamwave::patch
