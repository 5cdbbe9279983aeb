#include "schemes/conservative/operator/band.hpp"

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// A superset of the band: squares about points along every interface.
NodeSet find_candidates(const Model& model, double half_width) {
  constexpr double spacing = 3;
  const double radius = half_width + spacing / 2;
  std::vector<grid::Node> nodes;
  const auto& interfaces = model.geometry.interfaces();
  for (int interface = 0; interface < static_cast<int>(interfaces.size()); ++interface) {
    const int count = static_cast<int>(interfaces[interface].length / spacing) + 1;
    for (int k = 0; k < count; ++k) {
      const Point at =
          model.geometry.point_on(interface, (k + 0.5) / count * interfaces[interface].length).at;
      const auto first = [&](double center) { return std::max(0, static_cast<int>(center - radius - 1)); };
      for (int j = first(at.y); j < model.lattice.y().cells && j < at.y + radius; ++j) {
        for (int i = first(at.x); i < model.lattice.x().cells && i < at.x + radius; ++i) {
          if (geometry::distance(position_of({i, j}), at) <= radius) nodes.push_back({i, j});
        }
      }
    }
  }
  return {model.lattice, nodes};
}

std::vector<int> find_groups(const grid::Lattice& lattice, const Band& band) {
  std::vector<int> groups(band.nodes.size(), -1);
  std::vector<int> waiting;
  for (int seed = 0, count = 0; seed < band.nodes.size(); ++seed) {
    if (groups[seed] >= 0) continue;
    groups[seed] = count++;
    for (waiting = {seed}; !waiting.empty();) {
      const int node = waiting.back();
      waiting.pop_back();
      for (int point = 0; point < band_points; ++point) {
        const int other = band.neighbours[node][point];
        if (other == NodeSet::absent || groups[other] >= 0) continue;
        if (geometry::distance(band.closest_points[node].at,
                               band.closest_point_of(lattice, node, point).at) >=
            Band::coupling_distance - 1e-7)
          continue;
        groups[other] = groups[seed];
        waiting.push_back(other);
      }
    }
  }
  return groups;
}

}  // namespace

Band find_band(const Model& model, double half_width, const schedule::Workers& workers) {
  const NodeSet candidates = find_candidates(model, half_width);
  std::vector<std::optional<geometry::InterfacePoint>> nearest(candidates.size());
  workers.for_each(nearest.size(), [&](std::size_t k) {
    nearest[k] = model.geometry.nearest(position_of(candidates[static_cast<int>(k)]), half_width);
  });
  std::vector<grid::Node> nodes;
  std::vector<geometry::InterfacePoint> closest_points;
  closest_points.reserve(nearest.size());
  std::vector<double> distances;
  for (int k = 0; k < candidates.size(); ++k) {
    if (!nearest[k]) continue;
    nodes.push_back(candidates[k]);
    closest_points.push_back(*nearest[k]);
    distances.push_back(geometry::distance(nearest[k]->at, position_of(candidates[k])));
  }
  Band band{{model.lattice, nodes},
            std::move(closest_points),
            std::move(distances),
            std::vector<Medium>(nodes.size()),
            std::vector<std::array<int, band_points>>(nodes.size())};
  workers.for_each(nodes.size(), [&](std::size_t k) {
    band.media[k] = medium_at(model, nodes[k]);
    band.neighbours[k] = band.nodes.find_around(nodes[k]);
  });
  band.groups = find_groups(model.lattice, band);
  for (int node = 0; node < band.nodes.size(); ++node) {
    band.members.resize(std::max<std::size_t>(band.members.size(), band.groups[node] + 1));
    band.members[band.groups[node]].push_back(node);
  }
  return band;
}

geometry::InterfacePoint Band::closest_point_of(const grid::Lattice& lattice, int node, int point) const {
  const grid::Node neighbour = neighbour_of(nodes[node], point);
  const int other = neighbours[node][point];
  const Flip flip = flip_at(lattice, neighbour);
  const auto flipped = [&](Point vector) { return Point{flip.x * vector.x, flip.y * vector.y}; };
  return {.at = position_of(neighbour) + flipped(closest_points[other].at - position_of(nodes[other])),
          .normal = flipped(closest_points[other].normal)};
}

}  // namespace seamwave::schemes::conservative
