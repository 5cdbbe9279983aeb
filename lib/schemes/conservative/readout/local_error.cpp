#include "schemes/conservative/readout/local_error.hpp"

#include <algorithm>

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// In cells, the radii of a bend between which d fades in. On cylinders of either contrast, d makes the
/// fields on the interface worse at a radius of 13 cells, and better at 24.
constexpr double radius_without_error = 12.3;
constexpr double radius_with_error = 22.7;

}  // namespace

Disc::Disc(const grid::Lattice& lattice, Point center, double radius)
    : side_(static_cast<int>(2 * radius) + 2),
      first_{static_cast<int>(std::floor(center.x - radius)),
             static_cast<int>(std::floor(center.y - radius))},
      numbers_(static_cast<std::size_t>(side_) * side_, NodeSet::absent) {
  const grid::NodeRange domain = lattice.updated(Component::z);
  nodes_.reserve(numbers_.size());
  for (int j = 0, k = 0; j < side_; ++j) {
    for (int i = 0; i < side_; ++i, ++k) {
      const grid::Node node{first_.i + i, first_.j + j};
      if (geometry::distance(position_of(node), center) > radius - 1e-3) continue;
      if (!domain.contains(node) && !domain.contains(lattice.fold(Component::z, node).node)) continue;
      numbers_[k] = static_cast<int>(nodes_.size());
      nodes_.push_back(node);
    }
  }
}

ErrorForm LocalError::Solution::at(grid::Node node, Point about) const {
  const int number = values.empty() ? NodeSet::absent : disc.find(node);
  return number == NodeSet::absent ? ErrorForm{} : recentred(values[number], origin, about);
}

LocalError::LocalError(const Model& model, const WaveOperator& wave_operator, const Design& design,
                       const LocalSolutions& solutions)
    : model_(model), operator_(wave_operator), design_(design), solutions_(solutions) {}

double LocalError::share_kept(std::span<const int> band_nodes) const {
  if (model_.revision == Revision::release_1) return 1;
  double bend = 1 / radius_with_error;
  for (const int node : band_nodes) {
    // Every point of an interface has a node this near.
    if (node != NodeSet::absent && design_.band.distances[node] < 0.71)
      bend = std::max(bend, solutions_.bend_at(design_.band.closest_points[node]));
  }
  return std::max(0.0, (1 / bend - radius_without_error) / (radius_with_error - radius_without_error));
}

LocalError::System LocalError::system_on(Disc disc) const {
  System system{std::move(disc)};
  if (design_.residuals.empty()) return system;
  const std::vector<grid::Node>& nodes = system.disc.nodes();
  const int size = static_cast<int>(nodes.size());
  const NodeSet& band = design_.band.nodes;
  system.band_nodes.reserve(size);
  for (int k = 0, last = NodeSet::absent; k < size; ++k)
    last = system.band_nodes.emplace_back(band.find_after(last, nodes[k]));
  system.share = share_kept(system.band_nodes);
  if (system.share == 0) return system;

  int width = 0;
  for (int k = 0, last = 0; k < size; ++k) {
    const auto reached = std::pair(nodes[k].j + kernels::reach, nodes[k].i + 1);
    while (last + 1 < size && std::pair(nodes[last + 1].j, nodes[last + 1].i) <= reached) ++last;
    width = std::max(width, last - k);
  }

  algebra::BandMatrix& matrix = system.factor.emplace(size, width);
  const grid::NodeRange domain = model_.lattice.updated(Component::z);
  for (int k = 0; k < size; ++k) {
    const int band_node = system.band_nodes[k];
    const auto add = [&](const StiffnessRow& row) {
      for (int point = center_point; point < band_points; ++point) {
        if (const int other = system.disc.find(neighbour_of(nodes[k], point)); other != NodeSet::absent)
          matrix.at(other, k) = row[point];
      }
    };
    if (band_node != NodeSet::absent && domain.contains(nodes[k])) {
      add(design_.rows.stiffness[band_node]);
    } else {
      add(operator_.row(nodes[k]));
    }
  }
  if (!matrix.factor()) system.factor.reset();
  return system;
}

ErrorForm LocalError::residual_at(grid::Node node, int band_node) const {
  const Flip flip = flip_at(model_.lattice, node);
  ErrorForm residual = design_.residuals[band_node];
  for (int degree = 2; degree <= 4 && std::min(flip.x, flip.y) < 0; ++degree) {
    for (int b = 0; b <= degree; ++b)
      residual[error_index(degree - b, b)] *=
          ((degree - b) % 2 == 1 ? flip.x : 1) * (b % 2 == 1 ? flip.y : 1);
  }
  return residual;
}

ErrorForm LocalError::carried_straight(grid::Node node, int band_node, Point origin,
                                       const geometry::Vicinity& vicinity) const {
  const Point place = position_of(node);
  const ErrorForm residual = residual_at(node, band_node);
  const auto crossings = model_.geometry.crossings(origin, place, vicinity);
  if (crossings.empty()) return recentred(residual, place, origin);
  return error_terms_of(solutions_.pull_back(as_taylor_form(residual), origin, place, crossings));
}

template <class Carried>
LocalError::Solution LocalError::solve_for(const System& system, Point origin, Carried carried) const {
  const std::vector<grid::Node>& nodes = system.disc.nodes();
  Solution solution{system.disc, origin, {}};
  if (!system.factor) return solution;
  solution.values.resize(nodes.size());
  Box box{origin, origin};
  for (const grid::Node& node : nodes) box = geometry::merged(box, {position_of(node), position_of(node)});
  const geometry::Vicinity vicinity = model_.geometry.vicinity_of(box);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const int band_node = system.band_nodes[k];
    if (band_node == NodeSet::absent || design_.residuals[band_node] == ErrorForm{}) continue;
    std::ranges::transform(carried(nodes[k], band_node, vicinity), solution.values[k].begin(),
                           [&](double residual) { return -system.share * residual; });
  }
  system.factor->solve(solution.values);
  return solution;
}

LocalError::Solution LocalError::solve(const System& system, Point origin) const {
  return solve_for(system, origin, [&](grid::Node node, int band_node, const geometry::Vicinity& vicinity) {
    return carried_straight(node, band_node, origin, vicinity);
  });
}

std::vector<ErrorForm> LocalError::residuals_beyond(const schedule::Workers& workers) const {
  std::vector<ErrorForm> beyond(design_.residuals.size());
  workers.for_each(beyond.size(), [&](std::size_t k) {
    const int band_node = static_cast<int>(k);
    const Point place = position_of(design_.band.nodes[band_node]);
    const geometry::InterfacePoint& closest = design_.band.closest_points[k];
    const std::array crossing{
        geometry::Crossing{0, geometry::dot(place - closest.at, closest.normal) > 0, closest}};
    beyond[k] =
        error_terms_of(solutions_.pull_back(as_taylor_form(design_.residuals[k]), place, place, crossing));
  });
  return beyond;
}

LocalError::Solution LocalError::solve(const System& system, const Site& origin,
                                       std::span<const ErrorForm> beyond) const {
  const grid::NodeRange domain = model_.lattice.updated(Component::z);
  // Nearer than this to an interface or to its tangent, a sign would depend on rounding.
  constexpr double clear = 1e-6;
  return solve_for(
      system, origin.at, [&](grid::Node node, int band_node, const geometry::Vicinity& vicinity) {
        const geometry::InterfacePoint& closest = design_.band.closest_points[band_node];
        const double node_height = geometry::dot(position_of(node) - closest.at, closest.normal);
        const double origin_height = geometry::dot(origin.at - closest.at, closest.normal);
        const int region_there = origin_height > 0 ? closest.outer_region : closest.inner_region;
        if (!domain.contains(node) || region_there != origin.region ||
            std::min(std::abs(node_height), std::abs(origin_height)) < clear)
          return carried_straight(node, band_node, origin.at, vicinity);
        return recentred(node_height * origin_height > 0 ? design_.residuals[band_node] : beyond[band_node],
                         position_of(node), origin.at);
      });
}

}  // namespace seamwave::schemes::conservative
