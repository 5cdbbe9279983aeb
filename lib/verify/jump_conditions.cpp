#include "verify/jump_conditions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "seamwave/errors.hpp"

namespace seamwave::verify {
namespace {

/// Ordered so that the first four are all that the magnetic conditions need.
constexpr std::array<Derivative, 11> derivatives{
    {{}, {1, 0}, {0, 1}, {0, 0, 1}, {2, 0}, {1, 1}, {0, 2}, {3, 0}, {2, 1}, {1, 2}, {0, 3}}};
enum Partial { value, x, y, t, xx, xy, yy, xxx, xxy, xyy, yyy };

/// One side of a point of the interface, in the Ez polarization.
struct Side {
  std::array<double, derivatives.size()> hx{};
  std::array<double, derivatives.size()> hy{};
  std::array<double, derivatives.size()> ez{};
  double epsilon = 1;
  double mu = 1;
};

/// A quantity that is the same on both sides.
struct Continuous {
  int order = 0;
  double value = 0;
};

/// The fields and their time derivatives, with each time derivative traded for a curl.
std::vector<Continuous> nonmagnetic_quantities(const Side& side) {
  const auto& [hx, hy, ez, epsilon, mu] = side;
  return {{0, hx[value]},
          {0, hy[value]},
          {0, ez[value]},
          {1, ez[y]},
          {1, ez[x]},
          {1, (hy[x] - hx[y]) / epsilon},
          {2, (ez[xx] + ez[yy]) / epsilon},  // Ez_tt; the paper misprints this Laplacian with a minus sign
          {2, (hx[yy] - hy[xy]) / epsilon},
          {2, (hy[xx] - hx[xy]) / epsilon},
          {3, (ez[xxy] + ez[yyy]) / epsilon},
          {3, (ez[xxx] + ez[xyy]) / epsilon},
          {3, (hy[xxx] + hy[xyy] - hx[yyy] - hx[xxy]) / (epsilon * epsilon)}};
}

/// In the frame of the normal n and the tangent (-ny, nx). Divergence and curl are the same in any frame.
std::vector<Continuous> magnetic_quantities(const Side& side, Point n) {
  const auto& [hx, hy, ez, epsilon, mu] = side;
  return {{0, n.x * hy[value] - n.y * hx[value]},
          {0, mu * (n.x * hx[value] + n.y * hy[value])},
          {0, ez[value]},
          {1, n.x * ez[y] - n.y * ez[x]},
          {1, (n.x * ez[x] + n.y * ez[y]) / mu},
          {1, mu * (hx[x] + hy[y])},
          {1, mu * (hy[x] - hx[y] - epsilon * ez[t])}};
}

/// Turns the Hz polarization into its dual.
Side side_from(std::span<const Fields> samples, const Cylinder& cylinder, int region) {
  const bool is_ez = cylinder.polarization == Polarization::ez;
  Side side;
  for (std::size_t k = 0; k < samples.size(); ++k) {
    side.hx[k] = is_ez ? samples[k].x : -samples[k].x;
    side.hy[k] = is_ez ? samples[k].y : -samples[k].y;
    side.ez[k] = samples[k].z;
  }
  if (region > 0) {
    side.epsilon = is_ez ? cylinder.epsilon : cylinder.mu;
    side.mu = is_ez ? cylinder.mu : cylinder.epsilon;
  }
  return side;
}

std::vector<Point> evenly_spaced_normals(std::size_t count) {
  std::vector<Point> normals(count);
  for (std::size_t k = 0; k < count; ++k) {
    const double angle = 2 * std::numbers::pi * (static_cast<double>(k) + 0.5) / static_cast<double>(count);
    normals[k] = {std::cos(angle), std::sin(angle)};
  }
  return normals;
}

/// The jump of each quantity at each point: [point][quantity].
std::vector<std::vector<Continuous>> jumps_at(const std::vector<Point>& normals, const Sampler& sample,
                                              const Cylinder& cylinder) {
  const bool magnetic = highest_jump_order(cylinder) == 1;
  const std::size_t per_side = magnetic ? t + 1 : derivatives.size();
  std::vector<Query> queries;
  for (const Point normal : normals) {
    for (const int region : {0, 1}) {
      for (std::size_t k = 0; k < per_side; ++k) {
        queries.push_back({Cylinder::radius * normal, region, derivatives[k]});
      }
    }
  }
  const std::vector<Fields> samples = sample(queries);

  std::vector<std::vector<Continuous>> jumps(normals.size());
  for (std::size_t point = 0; point < normals.size(); ++point) {
    const auto quantities = [&](int region) {
      const auto own = std::span(samples).subspan((2 * point + region) * per_side, per_side);
      const Side side = side_from(own, cylinder, region);
      return magnetic ? magnetic_quantities(side, normals[point]) : nonmagnetic_quantities(side);
    };
    jumps[point] = quantities(0);
    const std::vector<Continuous> inside = quantities(1);
    for (std::size_t k = 0; k < inside.size(); ++k) jumps[point][k].value -= inside[k].value;
  }
  return jumps;
}

}  // namespace

int highest_jump_order(const Cylinder& cylinder) {
  return (cylinder.polarization == Polarization::ez ? cylinder.mu : cylinder.epsilon) == 1 ? 3 : 1;
}

std::vector<double> jump_errors(const Sampler& sample, const Cylinder& cylinder, double patch_length) {
  constexpr double circumference = 2 * std::numbers::pi * Cylinder::radius;
  if (!(patch_length > 1e-6 && patch_length <= circumference)) {
    throw InputError(fmt::format("the patch length is {}; give one from 1e-6 to the circumference, {:.3}",
                                 patch_length, circumference));
  }
  // The midpoint rule, with an arc starting at every point.
  constexpr std::size_t points_per_arc = 24;
  const double weight = patch_length / points_per_arc;
  const auto jumps = jumps_at(evenly_spaced_normals(std::lround(circumference / weight)), sample, cylinder);

  std::vector<double> errors(highest_jump_order(cylinder) + 1);
  for (std::size_t start = 0; start < jumps.size(); ++start) {
    for (std::size_t k = 0; k < jumps[start].size(); ++k) {
      double integral = 0;
      for (std::size_t point = start; point < start + points_per_arc; ++point) {
        const double jump = jumps[point % jumps.size()][k].value;
        integral += weight * jump * jump;
      }
      double& greatest = errors[jumps[start][k].order];
      greatest = std::isnan(integral) ? integral : std::max(greatest, std::sqrt(integral));
    }
  }
  return errors;
}

std::vector<double> jump_errors(const Solver& solver, const Cylinder& cylinder, double patch_length) {
  return jump_errors([&](std::span<const Query> queries) { return solver.sample(queries); }, cylinder,
                     patch_length);
}

}  // namespace seamwave::verify
