#include "schemes/conservative/design/corner_zones.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <optional>
#include <tuple>

#include "geometry/plane.hpp"
#include "patch/corner/sectors.hpp"

namespace seamwave::schemes::conservative {

namespace {

using geometry::SharpPoint;

/// The sharp points of one zone lie within this of its centre.
constexpr double widest_zone = 4.1;
/// A row, or the fit for a reading, takes nodes within this.
constexpr double node_reach = 3.5;
/// How far the interfaces are followed past the last such node. Their cut ends are false corners.
constexpr double clearance = 5.1;
/// A zone whose surroundings hold more sharp points and pieces of interface than this gets no patch.
constexpr std::size_t most_features = 150;
/// Nor does one with more jagged points than the tips of a few slender shapes account for.
constexpr int most_jagged = 4;

void sort_unique(std::vector<int>& numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

Box bounds_of(std::span<const SharpPoint> points) {
  Box box{points.front().at, points.front().at};
  for (const SharpPoint& point : points) box = geometry::merged(box, {point.at, point.at});
  return box;
}

geometry::BoxIndex index_of(std::span<const SharpPoint> points) {
  std::vector<Box> boxes;
  boxes.reserve(points.size());
  for (const SharpPoint& point : points) boxes.push_back({point.at, point.at});
  return geometry::BoxIndex(boxes);
}

/// Halves the points' box until each part is small. A point on a cut goes to both sides, and a square is cut
/// both ways, so the parts follow the points through every turn and mirror of the grid.
void gather(const std::vector<SharpPoint>& points, std::vector<std::vector<SharpPoint>>& parts) {
  constexpr double tie = 1e-6;
  if (points.empty()) return;
  const Box box = bounds_of(points);
  const Point middle = 0.5 * (box.low + box.high);
  const auto is_near = [&](const SharpPoint& point) {
    return geometry::distance(point.at, middle) < widest_zone;
  };
  if (std::ranges::all_of(points, is_near)) return parts.push_back(points);

  const Point size = box.high - box.low;
  const int x_cut = size.x > size.y - tie ? 1 : 0;
  const int y_cut = size.y > size.x - tie ? 1 : 0;
  for (int x_side = -x_cut; x_side <= x_cut; x_side += 2) {
    for (int y_side = -y_cut; y_side <= y_cut; y_side += 2) {
      std::vector<SharpPoint> part;
      std::ranges::copy_if(points, std::back_inserter(part), [&](const SharpPoint& point) {
        return x_side * (point.at.x - middle.x) > -tie && y_side * (point.at.y - middle.y) > -tie;
      });
      gather(part, parts);
    }
  }
}

Box domain_of(const Model& model) {
  return {{}, {1.0 * model.lattice.x().cells, 1.0 * model.lattice.y().cells}};
}

Point clamped(Point at, const Box& box) {
  return {std::clamp(at.x, box.low.x, box.high.x), std::clamp(at.y, box.low.y, box.high.y)};
}

/// A node on an interface may be at the end of a panel, where the layers are undefined. It takes the mean of
/// four points just beside it, which favours no direction.
patch::TaylorForm value_at_node(const Model& model, const patch::CornerPatch& patch, grid::Node node) {
  const Point at = position_of(node);
  if (!model.geometry.nearest(at, 1e-8))
    return patch.value({at, model.media[model.regions.at(Component::z, node)]});
  patch::TaylorForm mean{};
  for (const Point way : {Point{1, 0}, Point{0, 1}, Point{-1, 0}, Point{0, -1}}) {
    const Point beside = at + 3e-8 * way;
    mean =
        patch::combine(1, mean, 0.25, patch.value({beside, model.media[model.geometry.region_at(beside)]}));
  }
  return mean;
}

}  // namespace

patch::CornerPatch::Place place_beside(const Model& model, Point at) {
  if (model.geometry.nearest(at, 1e-8)) at = at + Point{1.7e-8, 2.9e-8};
  return {at, model.media[model.geometry.region_at(at)]};
}

struct CornerZones::Zone {
  patch::CornerSite site;
  std::vector<Point> members;

  std::once_flag is_solved;
  std::optional<patch::CornerPatch> patch;
  grid::NodeRange nodes;
  std::vector<int> numbers;  ///< of those nodes, row by row, in `values`
  std::vector<patch::TaylorForm> values;

  [[nodiscard]] int place_of(grid::Node node) const {
    return (node.j - nodes.j_begin) * (nodes.i_end - nodes.i_begin) + node.i - nodes.i_begin;
  }
};

CornerZones::CornerZones(const Model& model) : model_(model) {
  if (model.revision == Revision::release_1) return;
  const std::vector<SharpPoint> all = geometry::find_sharp_points(model.geometry);
  // Deep in a PML the rows are not designed.
  std::vector<SharpPoint> felt;
  std::ranges::copy_if(all, std::back_inserter(felt), [&](const SharpPoint& point) {
    const Point inside = clamped(point.at, domain_of(model));
    return geometry::distance(inside, point.at) < radius && model.layers.closure_share(inside) > 0;
  });
  if (felt.empty()) return;

  for (int region = 0; region < std::ssize(model.materials); ++region)
    media_.push_back(medium_in(model, region));
  std::vector<std::vector<SharpPoint>> parts;
  gather(felt, parts);
  const geometry::BoxIndex index = index_of(all);
  for (const std::vector<SharpPoint>& members : parts) add_zone(members, all, index);
  index_ = index_of(served_);
  for (const SharpPoint& point : felt) {
    const bool is_bend = point.interface == SharpPoint::no_interface && point.turn == 0;
    if (is_bend && nearest(point.at, 1).zones.empty()) crowded_bends_.push_back(point.at);
  }
}

CornerZones::~CornerZones() = default;

void CornerZones::add_zone(std::span<const SharpPoint> members, std::span<const SharpPoint> all,
                           const geometry::BoxIndex& index) {
  auto zone = std::make_unique<Zone>();
  patch::CornerSite& site = zone->site;
  const Box bounds = bounds_of(members);
  site.center = 0.5 * (bounds.low + bounds.high);
  for (const SharpPoint& member : members) {
    zone->members.push_back(member.at);
    site.radius = std::max(site.radius, geometry::distance(member.at, site.center) + radius + node_reach);
  }
  const Box square = geometry::square_about(site.center, site.radius + clearance);
  const Box known = geometry::grown(domain_of(model_), geometry::Arrangement::margin - 0.1);
  site.box = {clamped(square.low, known), clamped(square.high, known)};

  std::vector<int> numbers = index.overlapping(site.box);
  if (numbers.size() > most_features ||
      numbers.size() + model_.geometry.stretches(site.box).size() > most_features)
    return;
  if (std::ranges::count_if(numbers, [&](int number) { return all[number].is_jagged; }) > most_jagged) return;
  std::ranges::sort(numbers);
  for (const int number : numbers) site.sharp_points.push_back(all[number]);
  served_.insert(served_.end(), members.begin(), members.end());
  zone_of_.resize(served_.size(), static_cast<int>(zones_.size()));
  zones_.push_back(std::move(zone));
}

std::vector<Point> CornerZones::too_singular() const {
  std::vector<Point> points;
  for (const SharpPoint& point : served_) {
    if (point.turn > geometry::Corner::sharp_turn &&
        patch::Sectors(model_.geometry, media_, point.at).is_too_singular())
      points.push_back(point.at);
  }
  return points;
}

CornerZones::Nearest CornerZones::nearest(Point at, double reach) const {
  Nearest found{reach};
  if (served_.empty()) return found;
  const std::vector<int> numbers = index_.overlapping(geometry::square_about(at, reach));
  for (const int number : numbers)
    found.distance = std::min(found.distance, geometry::distance(at, served_[number].at));
  if (found.distance == reach) return found;
  for (const int number : numbers) {
    if (geometry::distance(at, served_[number].at) < found.distance + 1e-6)
      found.zones.push_back(zone_of_[number]);
  }
  sort_unique(found.zones);
  return found;
}

const CornerZones::Zone& CornerZones::solved(int number) const {
  Zone& zone = *zones_[number];
  std::call_once(zone.is_solved, [&] {
    zone.patch.emplace(model_.geometry, media_, zone.site);
    const Box box = geometry::square_about(zone.site.center, zone.site.radius + 1);
    zone.nodes = {static_cast<int>(std::floor(box.low.x)), static_cast<int>(std::ceil(box.high.x)),
                  static_cast<int>(std::floor(box.low.y)), static_cast<int>(std::ceil(box.high.y))};
    const Box used = geometry::grown(domain_of(model_), kernels::reach);
    for (int j = zone.nodes.j_begin; j < zone.nodes.j_end; ++j) {
      for (int i = zone.nodes.i_begin; i < zone.nodes.i_end; ++i) {
        const Point at = position_of({i, j});
        const auto reaches = [&](Point member) {
          return geometry::distance(at, member) < radius + node_reach;
        };
        const bool is_used = geometry::contains(used, at) && std::ranges::any_of(zone.members, reaches);
        zone.numbers.push_back(is_used ? static_cast<int>(zone.values.size()) : -1);
        if (is_used) zone.values.push_back(value_at_node(model_, *zone.patch, {i, j}));
      }
    }
  });
  return zone;
}

void CornerZones::prepare(std::span<const Point> nodes, const schedule::Workers& workers) const {
  std::vector<int> zones;
  for (const Point node : nodes) std::ranges::copy(nearest(node).zones, std::back_inserter(zones));
  sort_unique(zones);
  workers.for_each(zones.size(), [&](std::size_t k) { std::ignore = solved(zones[k]); });
}

const patch::CornerPatch& CornerZones::patch(int zone) const { return solved(zone).patch.value(); }

const patch::TaylorForm& CornerZones::values(int zone, grid::Node node) const {
  const Zone& found = solved(zone);
  return found.values.at(found.numbers.at(found.place_of(node)));
}

}  // namespace seamwave::schemes::conservative
