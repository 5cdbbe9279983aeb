// The rows of M (w[n+1] - 2 w[n] + w[n-1]) = -dt^2 K w[n], on the z nodes.
#pragma once

#include <array>
#include <cmath>

#include "grid/lattice.hpp"
#include "kernels/wave.hpp"
#include "patch/continuation/continuation.hpp"
#include "schemes/model.hpp"

namespace seamwave::schemes::conservative {

using kernels::band_offsets;
using kernels::band_points;
using patch::Medium;

inline constexpr int center_point = band_points / 2;

/// One row of K, by band_offsets. Each row sums to zero.
using StiffnessRow = std::array<double, band_points>;

/// Where an offset stands in band_offsets.
inline int point_of(int i, int j) {
  static constexpr auto table = [] {
    std::array<std::array<int, 2 * kernels::reach + 1>, 2 * kernels::reach + 1> points{};
    for (int k = 0; k < band_points; ++k)
      points[band_offsets[k].j + kernels::reach][band_offsets[k].i + kernels::reach] = k;
    return points;
  }();
  return table[j + kernels::reach][i + kernels::reach];
}

inline grid::Node neighbour_of(grid::Node node, int point) {
  return {node.i + band_offsets[point].i, node.j + band_offsets[point].j};
}

/// Axis 0 is x, and axis 1 is y.
inline grid::Node step_from(grid::Node node, int axis, int steps) {
  return axis == 0 ? grid::Node{node.i + steps, node.j} : grid::Node{node.i, node.j + steps};
}

/// -1 along an axis on which a node beyond the walls is the mirror image of the one that stands for it.
struct Flip {
  int x = 1;
  int y = 1;
};

inline Flip flip_at(const grid::Lattice& lattice, grid::Node node) {
  const auto along = [](const grid::Axis& axis, int index) {
    return (index < 0 || index >= axis.cells) && axis.fold(index, false).mirrored ? -1 : 1;
  };
  return {along(lattice.x(), node.i), along(lattice.y(), node.j)};
}

/// The point of a neighbour's row that leads back to the node.
inline int way_back(const grid::Lattice& lattice, grid::Node node, int point) {
  const Flip flip = flip_at(lattice, neighbour_of(node, point));
  return point_of(-flip.x * band_offsets[point].i, -flip.y * band_offsets[point].j);
}

inline Point position_of(grid::Node node) { return grid::position_of(Component::z, node); }

inline Medium medium_in(const Model& model, int region) {
  return {model.materials[region].epsilon({}), model.materials[region].mu({})};
}

inline Medium medium_at(const Model& model, grid::Node node) {
  return medium_in(model, model.regions.at(Component::z, node));
}

/// v = (c dt)^2 / 12, the share of Laplacian^2 that cancels leapfrog's error in time.
inline double time_correction(Medium medium, double dt) {
  return dt * dt / (12 * medium.epsilon * medium.mu);
}

/// The 13-point stencil for -(Laplacian + v Laplacian^2) / mu.
inline kernels::BulkWeights bulk_stiffness(Medium medium, double dt) {
  const double v = time_correction(medium, dt);
  return {.center = (5 - 20 * v) / medium.mu,
          .near = (8 * v - 4.0 / 3) / medium.mu,
          .diagonal = -2 * v / medium.mu,
          .far = (1.0 / 12 - v) / medium.mu};
}

inline StiffnessRow bulk_row(Medium medium, double dt) {
  const kernels::BulkWeights weights = bulk_stiffness(medium, dt);
  const std::array by_distance_squared{weights.center, weights.near, weights.diagonal, 0.0, weights.far};
  StiffnessRow row{};
  for (int k = 0; k < band_points; ++k) {
    const int distance_squared =
        band_offsets[k].i * band_offsets[k].i + band_offsets[k].j * band_offsets[k].j;
    if (distance_squared <= 4) row[k] = by_distance_squared[distance_squared];
  }
  return row;
}

/// The step at which that stencil, built for `dt`, turns unstable on its checkerboard mode.
inline double bulk_step_limit(double speed, double dt) {
  return 2 / (speed * std::sqrt(32.0 / 3 - 64 * time_correction({1 / (speed * speed), 1}, dt)));
}

/// The c dt / h at which the two meet.
inline const double courant_limit = std::sqrt(0.5);

}  // namespace seamwave::schemes::conservative
