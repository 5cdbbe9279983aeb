#include "schemes/conservative/design/subpixel_averaging.hpp"

#include <algorithm>

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// A node, and how far its own medium reaches.
struct Surroundings {
  Point center;
  double clearance = 0;
  Medium medium;
};

double line_average(const Model& model, Point from, Point to, double Medium::*quantity,
                    const geometry::Vicinity& vicinity, const Surroundings& known) {
  const std::vector<geometry::Crossing> crossings = model.geometry.crossings(from, to, vicinity);
  const auto first_medium = [&] {
    if (!crossings.empty()) {
      const auto& [fraction, outward, point] = crossings.front();
      return medium_in(model, outward ? point.inner_region : point.outer_region);
    }
    const double distance =
        std::min(geometry::distance(from, known.center), geometry::distance(to, known.center));
    return distance < known.clearance - 1e-6 ? known.medium
                                             : medium_in(model, model.geometry.region_at(from));
  };
  double value = first_medium().*quantity;
  double average = value;
  for (const geometry::Crossing& crossing : crossings) {
    const double next =
        medium_in(model, crossing.outward ? crossing.point.outer_region : crossing.point.inner_region).*
        quantity;
    average += (1 - crossing.fraction) * (next - value);
    value = next;
  }
  return average;
}

/// Over the unit square about `center`: the mean across `axis` of `transform` of the mean along it.
template <class Transform>
double square_average(const Model& model, Point center, int axis, double Medium::*quantity,
                      Transform transform, const Surroundings& known) {
  constexpr int lines = 4;
  const Point along = axis == 0 ? Point{0.5, 0} : Point{0, 0.5};
  const Point across{along.y, along.x};
  const geometry::Vicinity vicinity = model.geometry.vicinity_of(geometry::square_about(center, 0.5));
  double sum = 0;
  for (int k = 0; k < lines; ++k) {
    const Point middle = center + ((2.0 * k + 1) / lines - 1) * across;
    sum += transform(line_average(model, middle - along, middle + along, quantity, vicinity, known));
  }
  return sum / lines;
}

/// The face between `low` and the next node along the axis, as a node of the staggered component there.
std::pair<Component, grid::Node> face_of(const grid::Lattice& lattice, grid::Node low, int axis) {
  const Component component = axis == 0 ? Component::y : Component::x;
  return {component, lattice.fold(component, step_from(low, axis, 1)).node};
}

/// An interface may cut the edge only if `known` is given.
double average_edge(const Model& model, grid::Node low, int axis, const Surroundings* known = nullptr) {
  const auto [component, face] = face_of(model.lattice, low, axis);
  const Point center = grid::position_of(component, face);
  if (known != nullptr && model.geometry.nearest(center, 0.71)) {
    return square_average(
        model, center, axis, &Medium::mu, [](double mu) { return 1 / mu; }, *known);
  }
  return 1 / medium_in(model, model.regions.at(component, face)).mu;
}

bool has_magnetic_contrast(const Model& model) {
  return std::ranges::any_of(model.materials,
                             [&](const Material& m) { return m.mu({}) != model.materials[0].mu({}); });
}

}  // namespace

SubpixelAveraging::SubpixelAveraging(const Model& model, const Band& band, double certified_step,
                                     const schedule::Workers& workers)
    : model_(model),
      band_(band),
      masses_(band.nodes.size()),
      rows_(band.nodes.size()),
      edges_(band.nodes.size()) {
  const bool is_magnetic = has_magnetic_contrast(model);
  const auto surroundings_of = [&](std::size_t k) {
    return Surroundings{position_of(band.nodes[static_cast<int>(k)]), band.distances[k], band.media[k]};
  };
  // The high edges come first, since most are the low edges of other nodes.
  for (const int side : {1, 0}) {
    workers.for_each(edges_.size(), [&](std::size_t k) {
      const grid::Node node = band.nodes[static_cast<int>(k)];
      const Surroundings known = surroundings_of(k);
      for (int axis = 0; axis < 2; ++axis) {
        const bool is_inside = side == 0 && (axis == 0 ? node.i : node.j) > 0;
        const int before = is_inside ? band.neighbours[k][point_of(axis - 1, -axis)] : NodeSet::absent;
        edges_[k][axis][side] = before != NodeSet::absent
                                    ? edges_[before][axis][1]
                                    : average_edge(model, step_from(node, axis, side - 1), axis,
                                                   is_magnetic && known.clearance < 1.22 ? &known : nullptr);
      }
    });
  }

  workers.for_each(masses_.size(), [&](std::size_t k) {
    const grid::Node node = band.nodes[static_cast<int>(k)];
    const Point normal = band.closest_points[k].normal;
    const double average =
        band.distances[k] < 0.71
            ? square_average(
                  model, position_of(node), std::abs(normal.x) > std::abs(normal.y) + 1e-6 ? 0 : 1,
                  &Medium::epsilon, [](double epsilon) { return epsilon; }, surroundings_of(k))
            : medium_at(model, node).epsilon;
    constexpr double rounding_margin = 1 + 1e-9;
    double share = 0;
    for_each_element(node, [&](const Element& element) {
      for (std::size_t n = 0; n < element.points.size(); ++n)
        rows_[k][element.points[n]] += element.entries[n];
      share += element.share;
    });
    masses_[k] = std::max(average, rounding_margin * share * certified_step * certified_step / 4);
  });
}

double SubpixelAveraging::edge_coupling(grid::Node low, int axis) const {
  for (int side = 0; side < 2; ++side) {
    const grid::Node node = step_from(low, axis, side);
    const int index = band_.nodes.find(node);
    if (index == NodeSet::absent) continue;
    const Flip flip = flip_at(model_.lattice, node);
    const bool mirrored = (axis == 0 ? flip.x : flip.y) < 0;
    return edges_[index][axis][mirrored ? side : 1 - side];
  }
  return average_edge(model_, low, axis);
}

void SubpixelAveraging::for_each_element(grid::Node node,
                                         const std::function<void(const Element&)>& visit) const {
  std::array<double, band_points> corrections{};
  for (int k = 0; k < band_points; ++k) {
    if (std::abs(band_offsets[k].i) > 1 || std::abs(band_offsets[k].j) > 1) continue;
    corrections[k] = time_correction(medium_at(model_, neighbour_of(node, k)), model_.dt);
  }
  // The four edges in a line through the node, along each axis.
  std::array<std::array<double, 4>, 2> edges{};
  for (int k = 0; k < 8; ++k) edges[k / 4][k % 4] = edge_coupling(step_from(node, k / 4, k % 4 - 2), k / 4);

  for (const int di : {-1, 1}) {
    for (const int dj : {-1, 1}) {
      const std::array points{center_point, point_of(di, 0), point_of(0, dj), point_of(di, dj)};
      const double along_x = edges[0][di < 0 ? 1 : 2];
      const double along_y = edges[1][dj < 0 ? 1 : 2];
      const double v = std::min(
          {corrections[points[0]], corrections[points[1]], corrections[points[2]], corrections[points[3]]});
      const double twist =
          twist_weight({along_x, along_y, edge_coupling({node.i + std::min(di, 0), node.j + dj}, 0),
                        edge_coupling({node.i + di, node.j + std::min(dj, 0)}, 1)},
                       v);
      const std::array entries{(along_x + along_y) / 2 - twist, twist - along_x / 2, twist - along_y / 2,
                               -twist};
      visit({points, entries, along_x + along_y - 4 * twist});
    }
  }

  for (int axis = 0; axis < 2; ++axis) {
    for (int middle = -1; middle <= 1; ++middle) {
      const auto point_at = [&](int steps) { return axis == 0 ? point_of(steps, 0) : point_of(0, steps); };
      const std::array points{point_at(middle - 1), point_at(middle), point_at(middle + 1)};
      const double first = edges[axis][middle + 1];
      const double second = edges[axis][middle + 2];
      const std::array bend{first, -(first + second), second};
      const double own = bend_weight(first, second, corrections[points[1]]) * bend[1 - middle];
      const std::array entries{own * bend[0], own * bend[1], own * bend[2]};
      visit({points, entries, std::abs(own) * 2 * (first + second)});
    }
  }
}

}  // namespace seamwave::schemes::conservative
