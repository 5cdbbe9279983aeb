#include "schemes/conservative/unknowns.hpp"

#include <algorithm>

#include "geometry/plane.hpp"
#include "schemes/conservative/knob.hpp"

namespace seamwave::schemes::conservative {

namespace {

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
  const grid::Node neighbour = neighbour_of(node, end.point);
  const int other = band.nodes.find(neighbour);
  if (other == NodeSet::absent) return {};
  const int flip_x = model.lattice.x().fold(neighbour.i, false).mirrored ? -1 : 1;
  const int flip_y = model.lattice.y().fold(neighbour.j, false).mirrored ? -1 : 1;
  const auto [di, dj] = band_offsets[end.point];
  Pair pair{{other, point_of(-flip_x * di, -flip_y * dj)}};

  // Two bands that merely touch stay apart, so that each is solved alone.
  const Point to_foot = band.feet[other].at - position_of(band.nodes[other]);
  const Point other_foot = position_of(neighbour) + Point{flip_x * to_foot.x, flip_y * to_foot.y};
  if (geometry::distance(band.feet[end.node].at, other_foot) > 2 * Band::half_width()) return pair;

  const double length = std::sqrt(di * di + dj * dj);
  const double reach = std::max(band.distances[end.node], band.distances[other]);
  if (length > KNOB("L1", 9) && reach > KNOB("D1", 9)) return pair;
  if (length > KNOB("L2", 9) && reach > KNOB("D2", 9)) return pair;
  const auto taper = [](double d) { return std::min(1.0, (Band::half_width() - d) / KNOB("TAPER", 1e-9)); };
  pair.scale = taper(reach) / (std::max(medium_at(model, node).mu, medium_at(model, neighbour).mu) * std::pow(length, KNOB("LP", 1)));
  return pair;
}

}  // namespace

Unknowns choose_unknowns(const Model& model, const Band& band, const AveragedScheme& start, const schedule::Workers& workers) {
  std::vector<std::array<Pair, band_points>> pairs(band.nodes.size());
  workers.for_each(pairs.size(), [&](std::size_t k) {
    const int node = static_cast<int>(k);
    for (int point = 0; point < band_points; ++point) {
      if (point != center_point) pairs[k][point] = pair_at(model, band, {node, point});
    }
    pairs[k][center_point] = {{node, center_point}, KNOB("MS", 1) * std::min(start.mass(node), medium_at(model, band.nodes[node]).epsilon)};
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
