#include "schemes/conservative/unknowns.hpp"

#include <algorithm>

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

// Pairs further apart than the first are kept only within the second of an interface. Further out they add
// little accuracy, and the cost of the design is cubic in the pairs that cross a cut through the band.
constexpr double long_pair = 2.3;
constexpr double long_pair_zone = 2.5 - 1e-6;

/// The fastest medium sets the time step, so its masses have little room to fall. They move this much less.
constexpr double least_mass_freedom = 0.3;

/// One end of a pair: a band node, and the point of its row that is the other end.
struct End {
  int node = NodeSet::absent;
  int point = 0;

  auto operator<=>(const End&) const = default;
};

struct Pair {
  End other;
  double scale = 0;  ///< zero if the pair is not an unknown
};

Pair pair_at(const Model& model, const Band& band, End end) {
  const grid::Node node = band.nodes[end.node];
  const int other = band.neighbours[end.node][end.point];
  if (other == NodeSet::absent) return {};
  Pair pair{{other, way_back(model.lattice, node, end.point)}};
  if (pair.other < end) return pair;

  // Two bands that merely touch stay apart, so that each is solved alone.
  const grid::Node neighbour = neighbour_of(node, end.point);
  const Flip flip = flip_at(model.lattice, neighbour);
  const Point to_foot = band.feet[other].at - position_of(band.nodes[other]);
  const Point other_foot = position_of(neighbour) + Point{flip.x * to_foot.x, flip.y * to_foot.y};
  if (geometry::distance(band.feet[end.node].at, other_foot) > 2 * Band::half_width) return pair;

  const double length = geometry::distance(position_of(node), position_of(neighbour));
  if (length > long_pair && std::max(band.distances[end.node], band.distances[other]) > long_pair_zone)
    return pair;
  pair.scale = 1 / (std::max(band.media[end.node].mu, band.media[other].mu) * length);
  return pair;
}

double mass_scale(const Model& model, Medium medium, double start_mass) {
  const double room = 1 - 1 / (medium.epsilon * medium.mu * model.top_speed * model.top_speed);
  return std::max(least_mass_freedom, room) * std::min(start_mass, medium.epsilon);
}

}  // namespace

Unknowns choose_unknowns(const Model& model, const Band& band, const AveragedScheme& start,
                         const schedule::Workers& workers) {
  std::vector<std::array<Pair, band_points>> pairs(band.nodes.size());
  workers.for_each(pairs.size(), [&](std::size_t k) {
    const int node = static_cast<int>(k);
    for (int point = 0; point < band_points; ++point) {
      if (point != center_point) pairs[k][point] = pair_at(model, band, {node, point});
    }
    pairs[k][center_point] = {{node, center_point}, mass_scale(model, band.media[k], start.mass(node))};
  });

  Unknowns unknowns;
  unknowns.numbers.resize(pairs.size());
  for (int node = 0; node < band.nodes.size(); ++node) {
    for (int point = 0; point < band_points; ++point) {
      // The earlier end decides for both.
      const auto& [other, scale] = pairs[node][point];
      int& number = unknowns.numbers[node][point];
      if (other.node != NodeSet::absent && other < End{node, point}) {
        number = unknowns.numbers[other.node][other.point];
      } else {
        number = scale > 0 ? unknowns.count() : Unknowns::fixed;
        if (scale > 0) unknowns.scales.push_back(scale);
      }
    }
  }
  return unknowns;
}

}  // namespace seamwave::schemes::conservative
