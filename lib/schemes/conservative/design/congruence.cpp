#include "schemes/conservative/design/congruence.hpp"

#include <algorithm>
#include <map>

namespace seamwave::schemes::conservative {

namespace {

/// All that a piece's equations depend on, from its first node.
struct Signature {
  std::vector<int> pattern;
  std::vector<double> geometry;
};

Signature signature_of(const Model& model, const Band& band, const SubpixelAveraging& averaged,
                       const Unknowns& unknowns, const Pieces& pieces, int piece) {
  const std::vector<int>& nodes = pieces.nodes[piece];
  Signature signature;
  const grid::Node first = band.nodes[nodes.front()];
  const auto add_closest = [&](const geometry::InterfacePoint& closest) {
    const Point at = closest.at - position_of(first);
    signature.geometry.insert(signature.geometry.end(), {at.x, at.y, closest.normal.x, closest.normal.y});
  };
  for (const int node : nodes) {
    const geometry::InterfacePoint& closest = band.closest_points[node];
    signature.pattern.insert(
        signature.pattern.end(),
        {band.nodes[node].i - first.i, band.nodes[node].j - first.j, model.media[closest.inner_region],
         model.media[closest.outer_region], pieces.owners[node] == piece ? 1 : 0});
    add_closest(closest);
    signature.geometry.insert(
        signature.geometry.end(),
        {closest.curvature, averaged.mass(node) / band.media[node].epsilon,
         unknowns.scales[unknowns.numbers[node][center_point]] / band.media[node].epsilon});
    for (int point = 0; point < band_points; ++point) {
      const int other = band.neighbours[node][point];
      if (other == NodeSet::absent) continue;
      if (unknowns.numbers[node][point] != Unknowns::fixed) {
        // Across a wall, the other end is not where the point says.
        const grid::Node end = neighbour_of(band.nodes[node], point);
        const bool is_wrapped = end.i != band.nodes[other].i || end.j != band.nodes[other].j;
        signature.pattern.push_back(point + (is_wrapped ? band_points : 0));
      }
      if (pieces.shared_points[node][point]) signature.pattern.push_back(point + 2 * band_points);
      // A row may reach through another piece's interface, if it is that near.
      if (pieces.owners[other] == piece || averaged.row(node)[point] == 0 || band.distances[other] > 2)
        continue;
      signature.pattern.insert(signature.pattern.end(),
                               {-1 - point, model.media[band.closest_points[other].inner_region],
                                model.media[band.closest_points[other].outer_region]});
      add_closest(band.closest_point_of(model.lattice, node, point));
    }
  }
  return signature;
}

}  // namespace

std::vector<int> find_originals(const Model& model, const Band& band, const SubpixelAveraging& averaged,
                                const Unknowns& unknowns, const Pieces& pieces,
                                const schedule::Workers& workers) {
  std::vector<Signature> signatures(pieces.nodes.size());
  if (signatures.size() > 1) {
    workers.for_each(signatures.size(), [&](std::size_t k) {
      signatures[k] = signature_of(model, band, averaged, unknowns, pieces, static_cast<int>(k));
    });
  }
  const auto is_same = [](double a, double b) { return std::abs(a - b) < 1e-10; };
  std::map<std::vector<int>, std::vector<int>> by_pattern;
  std::vector<int> originals;
  for (Signature& signature : signatures) {
    std::vector<int>& candidates = by_pattern[std::move(signature.pattern)];
    const auto found = std::ranges::find_if(candidates, [&](int piece) {
      return std::ranges::equal(signatures[piece].geometry, signature.geometry, is_same);
    });
    originals.push_back(
        found != candidates.end() ? *found : candidates.emplace_back(static_cast<int>(originals.size())));
  }
  return originals;
}

}  // namespace seamwave::schemes::conservative
