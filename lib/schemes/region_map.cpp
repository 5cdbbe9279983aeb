#include "schemes/region_map.hpp"

#include <algorithm>
#include <cmath>

namespace seamwave::schemes {

namespace {

using geometry::RegionRun;
constexpr int halo = grid::Lattice::halo;

std::vector<RegionRun> cut(const std::vector<RegionRun>& runs, int begin, int end) {
  std::vector<RegionRun> parts;
  for (const RegionRun& run : runs) {
    const RegionRun part{std::max(run.begin, begin), std::min(run.end, end), run.region};
    if (part.begin < part.end) parts.push_back(part);
  }
  return parts;
}

/// `first` is the position of node 0. A node on the box, to within rounding, is inside it.
std::vector<RegionRun> confine(const std::vector<RegionRun>& runs, Point first, const Box& box) {
  constexpr double slack = 1e-9;
  const int begin = runs.front().begin;
  const int end = runs.back().end;
  if (first.y < box.low.y - slack || first.y > box.high.y + slack) return {{begin, end, RegionMap::outside}};
  const int low = static_cast<int>(std::ceil(box.low.x - first.x - slack));
  const int high = static_cast<int>(std::floor(box.high.x - first.x + slack)) + 1;
  std::vector<RegionRun> confined = cut(runs, low, high);
  confined.insert(confined.begin(), {begin, low, RegionMap::outside});
  confined.push_back({high, end, RegionMap::outside});
  return confined;
}

}  // namespace

RegionMap::RegionMap(const grid::Lattice& lattice, const geometry::Arrangement& geometry,
                     const std::optional<Box>& embedded, const schedule::Workers& workers) {
  for (const Component component : grid::all_components) {
    auto& rows = rows_[grid::number_of(component)];
    rows.resize(lattice.y().cells + 2 * halo);
    workers.for_each(rows.size(), [&](std::size_t k) {
      const int j = static_cast<int>(k) - halo;
      rows[k] = geometry.classify_row(grid::position_of(component, {-halo, j}), lattice.x().cells + 2 * halo);
      for (RegionRun& run : rows[k]) run = {run.begin - halo, run.end - halo, run.region};
      if (embedded) rows[k] = confine(rows[k], grid::position_of(component, {0, j}), *embedded);
    });
  }
}

const std::vector<RegionRun>& RegionMap::row(Component component, int j) const {
  return rows_[grid::number_of(component)][j + halo];
}

std::vector<RegionRun> RegionMap::row(Component component, int j, int begin, int end) const {
  return cut(row(component, j), begin, end);
}

int RegionMap::at(Component component, grid::Node node) const {
  return std::ranges::upper_bound(row(component, node.j), node.i, {}, &RegionRun::end)->region;
}

}  // namespace seamwave::schemes
