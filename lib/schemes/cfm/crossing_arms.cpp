#include "schemes/cfm/crossing_arms.hpp"

#include <algorithm>

#include "geometry/plane.hpp"
#include "schemes/cfm/curl.hpp"
#include "schemes/cfm/limits.hpp"

namespace seamwave::schemes::cfm {

namespace {

std::vector<int> patches_between(const Model& model, const PatchSet& patches, Point target, Point source) {
  const auto crossings = model.geometry.crossings(target, source);
  const auto is_on_first = [&](const geometry::Crossing& crossing) {
    return crossing.point.interface == crossings.front().point.interface;
  };
  if (crossings.empty() || !std::ranges::all_of(crossings, is_on_first)) {
    refuse_fine_detail(model, target, "one stencil passes through two interfaces");
  }
  const geometry::InterfacePoint& passed = crossings.back().point;
  const auto nearest = model.geometry.nearest(source, 2);
  const bool is_same_section =
      nearest && nearest->interface == passed.interface && geometry::dot(nearest->normal, passed.normal) > 0;
  const std::vector<int> found = is_same_section ? patches.on_interface(*nearest) : std::vector<int>{};
  return found.empty() ? patches.on_interface(passed) : found;
}

void add_row(const Model& model, const PatchSet& patches, Component component, int j, const Arm& arm,
             std::vector<CrossingArm>& found) {
  const grid::NodeRange nodes = model.lattice.updated(component);
  for (const auto& own : model.regions.row(component, j, nodes.i_begin, nodes.i_end)) {
    for (const auto& other :
         model.regions.row(arm.source, j + arm.dj, own.begin + arm.di, own.end + arm.di)) {
      if (model.medium_of(own.region) == model.medium_of(other.region)) continue;
      for (int i = other.begin; i < other.end; ++i) {
        const grid::Node target{i - arm.di, j};
        const grid::Node source{i, j + arm.dj};
        const Point from = grid::position_of(component, target);
        const Point to = grid::position_of(arm.source, source);
        const bool is_embedded = own.region == RegionMap::outside || other.region == RegionMap::outside;
        const std::vector<int> nearest =
            is_embedded ? patches.on_embedded_boundary(to) : patches_between(model, patches, from, to);
        const double weight = model.dt * arm.weight / inertia_at(model, component, from, own.region) /
                              static_cast<double>(nearest.size());
        for (const int patch : nearest) {
          const bool is_inner = model.medium_of(own.region) == model.media[patches[patch].sides[0].region];
          found.push_back({component, target, arm.source, source, patch, is_inner ? weight : -weight});
        }
      }
    }
  }
}

}  // namespace

std::vector<CrossingArm> find_crossing_arms(const Model& model, const PatchSet& patches, int radius,
                                            const schedule::Workers& workers) {
  std::vector<CrossingArm> all;
  for (const Component component : grid::all_components) {
    const grid::NodeRange nodes = model.lattice.updated(component);
    const std::vector<Arm> arms = arms_of(component, radius);
    std::vector<std::vector<CrossingArm>> rows(nodes.j_end - nodes.j_begin);
    workers.for_each(rows.size(), [&](std::size_t k) {
      for (const Arm& arm : arms)
        add_row(model, patches, component, nodes.j_begin + static_cast<int>(k), arm, rows[k]);
    });
    for (const auto& row : rows) all.insert(all.end(), row.begin(), row.end());
  }
  return all;
}

}  // namespace seamwave::schemes::cfm
