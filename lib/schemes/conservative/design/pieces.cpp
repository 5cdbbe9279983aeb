#include "schemes/conservative/design/pieces.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// A group of fewer curves is cheap enough to design whole.
constexpr int fewest_curves = 12;
/// The sum of two designs is exact until an averaged row joins the insides of both curves. That begins at a
/// gap of 2 cells, and adds to a crystal's error below about 1.5.
constexpr double narrowest_gap = 1.47;
/// Where a gap is wider than 4 cells, no averaged row crosses both its middle and a curve. The closest points
/// of a slanted pair are a little further apart than the gap.
constexpr double widest_gap = 4.57;

/// Calls visit(node, point, other, gap) for each pair of band nodes in one group whose closest points lie on
/// different interfaces, `gap` apart.
template <class Visit>
void for_each_pair_between_curves(const Model& model, const Band& band, Visit visit) {
  for (int node = 0; node < band.nodes.size(); ++node) {
    const geometry::InterfacePoint& closest = band.closest_points[node];
    for (int point = 0; point < band_points; ++point) {
      const int other = band.neighbours[node][point];
      if (other == NodeSet::absent || band.closest_points[other].interface == closest.interface ||
          band.groups[other] != band.groups[node])
        continue;
      visit(node, point, other,
            geometry::distance(closest.at, band.closest_point_of(model.lattice, node, point).at));
    }
  }
}

bool is_in_bulk_stencil(int point) {
  return std::abs(band_offsets[point].i) + std::abs(band_offsets[point].j) <= 2;
}

/// By interface: the least of those that must be designed with it.
std::vector<int> join_curves(const Model& model, const Band& band, const CornerZones& corners) {
  std::vector<int> roots(model.geometry.interfaces().size());
  std::iota(roots.begin(), roots.end(), 0);
  const auto root_of = [&](int k) {
    while (roots[k] != k) k = roots[k] = roots[roots[k]];
    return k;
  };
  std::vector<bool> is_in_zone(band.nodes.size());
  for (int node = 0; node < band.nodes.size() && !corners.served().empty(); ++node)
    is_in_zone[node] = corners.covers(position_of(band.nodes[node]));
  for_each_pair_between_curves(model, band, [&](int node, int /*point*/, int other, double gap) {
    if (gap > (is_in_zone[node] ? widest_gap : narrowest_gap)) return;
    const int first = root_of(band.closest_points[node].interface);
    const int second = root_of(band.closest_points[other].interface);
    roots[std::max(first, second)] = std::min(first, second);
  });
  for (int k = 0; k < std::ssize(roots); ++k) roots[k] = root_of(k);
  return roots;
}

}  // namespace

Pieces cut_into_pieces(const Model& model, const Band& band, const Unknowns& unknowns,
                       const CornerZones& corners) {
  Pieces pieces{band.members, band.groups, std::vector<std::bitset<band_points>>(band.nodes.size())};
  if (model.revision == Revision::release_1 || std::ssize(model.geometry.interfaces()) < fewest_curves)
    return pieces;

  const std::vector<int> curves = join_curves(model, band, corners);
  pieces.nodes.clear();
  for (const std::vector<int>& members : band.members) {
    std::map<int, std::vector<int>> by_curve;
    for (const int node : members) by_curve[curves[band.closest_points[node].interface]].push_back(node);
    if (std::ssize(by_curve) < fewest_curves) by_curve = {{0, members}};
    for (auto& [curve, nodes] : by_curve) {
      for (const int node : nodes) pieces.owners[node] = static_cast<int>(pieces.nodes.size());
      pieces.nodes.push_back(std::move(nodes));
    }
  }

  // A guest's residual can only be cured if some unknown joins it to the piece.
  std::set<std::pair<int, int>> joined;
  for_each_pair_between_curves(model, band, [&](int node, int point, int other, double /*gap*/) {
    if (unknowns.numbers[node][point] != Unknowns::fixed && pieces.owners[node] != pieces.owners[other])
      joined.emplace(pieces.owners[node], pieces.owners[other]);
  });
  for_each_pair_between_curves(model, band, [&](int node, int point, int other, double gap) {
    if (gap > widest_gap || !joined.contains({pieces.owners[node], pieces.owners[other]})) return;
    pieces.shared_points[node][point] = is_in_bulk_stencil(point);
    std::vector<int>& hosts = pieces.nodes[pieces.owners[other]];
    if ((is_in_bulk_stencil(point) || unknowns.numbers[node][point] != Unknowns::fixed) &&
        hosts.back() != node)
      hosts.push_back(node);
  });
  for (std::vector<int>& nodes : pieces.nodes) {
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  }
  return pieces;
}

}  // namespace seamwave::schemes::conservative
