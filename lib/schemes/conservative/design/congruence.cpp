#include "schemes/conservative/design/congruence.hpp"

#include <algorithm>
#include <map>

namespace seamwave::schemes::conservative {

namespace {

/// All that a group's equations depend on, from its first node.
struct Signature {
  std::vector<int> pattern;
  std::vector<double> geometry;
};

Signature signature_of(const Model& model, const Band& band, const SubpixelAveraging& averaged,
                       const Unknowns& unknowns, int group) {
  Signature signature;
  const grid::Node first = band.nodes[band.members[group].front()];
  const auto add_closest = [&](const geometry::InterfacePoint& closest) {
    const Point at = closest.at - position_of(first);
    signature.geometry.insert(signature.geometry.end(), {at.x, at.y, closest.normal.x, closest.normal.y});
  };
  for (const int node : band.members[group]) {
    const geometry::InterfacePoint& closest = band.closest_points[node];
    signature.pattern.insert(signature.pattern.end(),
                             {band.nodes[node].i - first.i, band.nodes[node].j - first.j,
                              model.media[closest.inner_region], model.media[closest.outer_region]});
    add_closest(closest);
    signature.geometry.insert(
        signature.geometry.end(),
        {closest.curvature, averaged.mass(node) / band.media[node].epsilon,
         unknowns.scales[unknowns.numbers[node][center_point]] / band.media[node].epsilon});
    for (int point = 0; point < band_points; ++point) {
      const int number = unknowns.numbers[node][point];
      if (number != Unknowns::fixed)
        signature.pattern.push_back((number - unknowns.first_of_group[group]) * band_points + point);
      // A row may reach through another group's interface, if it is that near.
      const int other = band.neighbours[node][point];
      if (other == NodeSet::absent || band.groups[other] == group || averaged.row(node)[point] == 0 ||
          band.distances[other] > 2)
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
                                const Unknowns& unknowns, const schedule::Workers& workers) {
  std::vector<Signature> signatures(band.members.size());
  if (signatures.size() > 1) {
    workers.for_each(signatures.size(), [&](std::size_t k) {
      signatures[k] = signature_of(model, band, averaged, unknowns, static_cast<int>(k));
    });
  }
  const auto is_same = [](double a, double b) { return std::abs(a - b) < 1e-10; };
  std::map<std::vector<int>, std::vector<int>> by_pattern;
  std::vector<int> originals;
  for (Signature& signature : signatures) {
    std::vector<int>& candidates = by_pattern[std::move(signature.pattern)];
    const auto found = std::ranges::find_if(candidates, [&](int group) {
      return std::ranges::equal(signatures[group].geometry, signature.geometry, is_same);
    });
    originals.push_back(
        found != candidates.end() ? *found : candidates.emplace_back(static_cast<int>(originals.size())));
  }
  return originals;
}

}  // namespace seamwave::schemes::conservative
