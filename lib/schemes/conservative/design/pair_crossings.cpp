#include "schemes/conservative/design/pair_crossings.hpp"

#include <bit>

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

Point way_to(int point) { return {1.0 * band_offsets[point].i, 1.0 * band_offsets[point].j}; }

std::uint32_t bit_of(int point) { return 1U << static_cast<unsigned>(point - center_point); }

/// No interface comes nearer to a node than its distance. The discs about the two ends may cover the segment,
/// or else that about a node by its middle may cover what they leave.
bool is_clear(const Band& band, int node, int point) {
  const auto clearance_of = [&](int place) {
    const int other = band.neighbours[node][place];
    return other == NodeSet::absent ? 0 : band.distances[other] - 1e-6;
  };
  const Point way = way_to(point);
  const double length = geometry::norm(way);
  if (clearance_of(center_point) + clearance_of(point) > length) return true;
  const double from = clearance_of(center_point) / length;
  const double to = 1 - clearance_of(point) / length;
  const auto nearest = [&](double Point::*axis) {
    return static_cast<int>(std::floor((from + to) / 2 * way.*axis + 0.5));
  };
  const int middle = point_of(nearest(&Point::x), nearest(&Point::y));
  return std::max(geometry::distance(way_to(middle), from * way),
                  geometry::distance(way_to(middle), to * way)) < clearance_of(middle);
}

}  // namespace

PairCrossings::PairCrossings(const Band& band) : by_node_(std::make_unique<Ahead[]>(band.nodes.size())) {}

const PairCrossings::Ahead& PairCrossings::ahead_of(const Model& model, const Band& band, int node) const {
  Ahead& ahead = by_node_[node];
  if (ahead.is_found.load(std::memory_order_acquire)) return ahead;
  std::call_once(ahead.searched, [&] {
    const Point origin = position_of(band.nodes[node]);
    const grid::NodeRange domain = model.lattice.updated(Component::z);
    std::optional<geometry::Vicinity> vicinity;
    std::array<Kept, center_point> kept;
    int count = 0;
    for (int point = center_point + 1; point < band_points; ++point) {
      const int other = band.neighbours[node][point];
      if (other == NodeSet::absent || !domain.contains(neighbour_of(band.nodes[node], point)) ||
          is_clear(band, node, point))
        continue;
      // From a node on an interface, the way back may differ from the way out.
      const bool is_reversible = std::min(band.distances[node], band.distances[other]) > 1e-4;
      if (!vicinity) {
        vicinity = model.geometry.vicinity_of(
            {origin - Point{kernels::reach, 0}, origin + Point{kernels::reach, kernels::reach}});
      }
      const auto crossings = model.geometry.crossings(origin, origin + way_to(point), *vicinity);
      if (!is_reversible || crossings.size() > 1) {
        ahead.unknown |= bit_of(point);
      } else if (!crossings.empty()) {
        const auto& [fraction, outward, found] = crossings.front();
        ahead.crossed |= bit_of(point);
        kept[count++] = {fraction,
                         found.arc,
                         {static_cast<float>(found.normal.x), static_cast<float>(found.normal.y)},
                         found.interface,
                         {found.inner_region, found.outer_region},
                         outward};
      }
    }
    if (count == 0) return;
    ahead.kept = std::make_unique<Kept[]>(count);
    std::copy_n(kept.begin(), count, ahead.kept.get());
  });
  ahead.is_found.store(true, std::memory_order_release);
  return ahead;
}

RowCrossings PairCrossings::of_row(const Model& model, const Band& band, int node) const {
  RowCrossings row;
  row.all.reserve(band_points / 2);
  const Point origin = position_of(band.nodes[node]);
  const grid::NodeRange domain = model.lattice.updated(Component::z);
  std::optional<geometry::Vicinity> vicinity;
  const auto search = [&](int point) {
    if (is_clear(band, node, point)) return;
    if (!vicinity) vicinity = model.geometry.vicinity_of(geometry::square_about(origin, kernels::reach));
    const auto crossings = model.geometry.crossings(origin, origin + way_to(point), *vicinity);
    row.all.insert(row.all.end(), crossings.begin(), crossings.end());
  };
  const auto add = [&](int point) {
    // Release 1 took the first crossing that it found at a corner, which depends on the direction.
    if (!domain.contains(neighbour_of(band.nodes[node], point)) || model.revision == Revision::release_1)
      return search(point);
    // Both ends of a pair that is crossed are in the band.
    const int other = band.neighbours[node][point];
    if (other == NodeSet::absent) return;
    const bool is_behind = point < center_point;
    const Ahead& ahead = ahead_of(model, band, is_behind ? other : node);
    const std::uint32_t bit = bit_of(is_behind ? band_points - 1 - point : point);
    if ((ahead.unknown & bit) != 0) return search(point);
    if ((ahead.crossed & bit) == 0) return;
    const Kept& kept = ahead.kept[std::popcount(ahead.crossed & (bit - 1))];
    const double fraction = is_behind ? 1 - kept.fraction : kept.fraction;
    row.all.push_back({fraction,
                       kept.outward != is_behind,
                       {.interface = kept.interface,
                        .arc = kept.arc,
                        .at = origin + fraction * way_to(point),
                        .normal = {kept.normal[0], kept.normal[1]},
                        .inner_region = kept.regions[0],
                        .outer_region = kept.regions[1]}});
  };
  for (int point = 0; point < band_points; ++point) {
    if (point != center_point) add(point);
    row.starts[point + 1] = static_cast<int>(row.all.size());
  }
  return row;
}

}  // namespace seamwave::schemes::conservative
