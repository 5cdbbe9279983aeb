#include "schemes/conservative/design/unknowns.hpp"

#include <algorithm>

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// How far a pair may reach along the interface. Reach across it is what buys accuracy, while the cost of the
/// design is cubic in the pairs that a cut through the band severs.
constexpr double reach_along = 2;
/// A pair fades out from this far short of that to this far past it.
constexpr double fade_along = 0.08;

/// The fastest medium sets the time step, so its masses have little room to fall. They move this much less.
constexpr double least_mass_freedom = 0.3;
/// Where mu jumps at a corner, the singular solutions would drive the masses toward zero. At the greatest
/// contrast they move 1 + this times less. `bench corners` sets it.
constexpr double corner_mass_stiffness = 8;

/// No scale may jump as a shape moves over the grid, or a frequency would jump too. So a pair fades out over
/// this distance at the edge of its zone, and a node's medium blends into the next over this distance from
/// the interface.
constexpr double fade = 0.5;

Medium blended_medium(const Model& model, const Band& band, int node) {
  const double share = 0.5 + band.distances[node] / (2 * fade);
  const Medium own = band.media[node];
  if (share >= 1) return own;
  const Medium inner = medium_in(model, band.closest_points[node].inner_region);
  const Medium outer = medium_in(model, band.closest_points[node].outer_region);
  const auto mix = [&](double Medium::*part) {
    return own.*part * std::pow(inner.*part * outer.*part / (own.*part * own.*part), 1 - share);
  };
  return {mix(&Medium::epsilon), mix(&Medium::mu)};
}

/// One end of a pair: a band node, and the point of its row that is the other end.
struct End {
  int node = NodeSet::absent;
  int point = 0;

  bool operator<(const End& end) const { return node != end.node ? node < end.node : point < end.point; }
};

End other_end(const Model& model, const Band& band, End end) {
  const int other = band.neighbours[end.node][end.point];
  return other == NodeSet::absent ? End{}
                                  : End{other, way_back(model.lattice, band.nodes[end.node], end.point)};
}

/// Zero if the pair is not an unknown, and at its later end.
double pair_scale(const Model& model, const Band& band, const std::vector<Medium>& media, End end) {
  const grid::Node node = band.nodes[end.node];
  const int other = band.neighbours[end.node][end.point];
  if (other == NodeSet::absent || other_end(model, band, end) < end) return 0;

  const geometry::InterfacePoint& closest = band.closest_points[end.node];
  const geometry::InterfacePoint other_closest = band.closest_point_of(model.lattice, end.node, end.point);
  const Point apart = position_of(neighbour_of(node, end.point)) - position_of(node);
  const double along = std::min(std::abs(geometry::cross(apart, closest.normal)),
                                std::abs(geometry::cross(apart, other_closest.normal)));
  const double across = std::max(band.distances[end.node], band.distances[other]);
  const auto faded = [](double to_edge) { return std::clamp((to_edge - 1e-6) / fade, 0.0, 1.0); };
  return faded(fade * (reach_along + fade_along - along) / (2 * fade_along)) *
         faded(Band::half_width - across) *
         faded(Band::coupling_distance - geometry::distance(closest.at, other_closest.at)) /
         (std::max(media[end.node].mu, media[other].mu) * geometry::norm(apart));
}

double mass_scale(const Model& model, Medium medium, double averaged_mass) {
  const double room = 1 - 1 / (medium.epsilon * medium.mu * model.top_speed * model.top_speed);
  return std::max(least_mass_freedom, room) * std::min(averaged_mass, medium.epsilon);
}

double mass_stiffness(const Model& model, const Band& band, const CornerZones& corners, int node) {
  constexpr double reach = CornerZones::radius + fade;
  const double nearness =
      std::min(1.0, (reach - corners.nearest(position_of(band.nodes[node]), reach).distance) / fade);
  const double inner = medium_in(model, band.closest_points[node].inner_region).mu;
  const double outer = medium_in(model, band.closest_points[node].outer_region).mu;
  return 1 + corner_mass_stiffness * nearness * std::abs(inner - outer) / std::max(inner, outer);
}

}  // namespace

std::vector<int> Unknowns::within(const Band& band, std::span<const int> nodes) const {
  // An unknown is numbered at its earlier end, so those of later nodes are greater.
  std::vector<int> found;
  for (auto node = nodes.begin(); node != nodes.end(); ++node) {
    for (int point = 0; point < band_points; ++point) {
      const int number = numbers[*node][point];
      if (number > (found.empty() ? fixed : found.back()) &&
          std::binary_search(node, nodes.end(), band.neighbours[*node][point]))
        found.push_back(number);
    }
  }
  return found;
}

Unknowns choose_unknowns(const Model& model, const Band& band, const SubpixelAveraging& averaged,
                         const CornerZones& corners, const schedule::Workers& workers) {
  std::vector<Medium> media(band.nodes.size());
  workers.for_each(media.size(),
                   [&](std::size_t k) { media[k] = blended_medium(model, band, static_cast<int>(k)); });
  std::vector<std::array<double, band_points>> scales(band.nodes.size());
  workers.for_each(scales.size(), [&](std::size_t k) {
    const int node = static_cast<int>(k);
    for (int point = 0; point < band_points; ++point) {
      if (point != center_point) scales[k][point] = pair_scale(model, band, media, {node, point});
    }
    scales[k][center_point] =
        mass_scale(model, media[k], averaged.mass(node)) / mass_stiffness(model, band, corners, node);
  });

  Unknowns unknowns;
  std::array<int, band_points> all_fixed{};
  all_fixed.fill(Unknowns::fixed);
  unknowns.numbers.assign(scales.size(), all_fixed);
  for (const std::vector<int>& members : band.members) {
    for (const int node : members) {
      for (int point = 0; point < band_points; ++point) {
        // The earlier end decides for both.
        const End other = other_end(model, band, {node, point});
        const double scale = scales[node][point];
        int& number = unknowns.numbers[node][point];
        if (other.node != NodeSet::absent && other < End{node, point}) {
          number = unknowns.numbers[other.node][other.point];
        } else {
          number = scale > 0 ? unknowns.count() : Unknowns::fixed;
          if (scale > 0) unknowns.scales.push_back(scale);
        }
      }
    }
  }
  return unknowns;
}

}  // namespace seamwave::schemes::conservative
