#include "schemes/conservative/design/overlapping_tiles.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace seamwave::schemes::conservative {

namespace {

/// In cells. A factor's cost for each node grows as the square of the side, and the overlap falls with it.
constexpr double usual_side = 28;
/// A fade reaches this far to either side of an edge. The slow one is mostly the quick one, with a long tail.
constexpr double quick_fade = 3;
constexpr double tail_fade = 5;
constexpr double tail_share = 0.3;

double ramp(double depth, double half_width) { return std::clamp(0.5 + depth / (2 * half_width), 0.0, 1.0); }

}  // namespace

OverlappingTiles::Axis::Axis(const grid::Axis& axis)
    : cells(axis.cells),
      count(std::max(1, static_cast<int>(std::lround(axis.cells / usual_side)))),
      is_periodic(axis.wall == grid::Wall::periodic && count > 1) {
  // On half cells, so that the depth of a pair's middle is exact from either end.
  for (int tile = 0; tile <= count; ++tile) edges.push_back(std::round(2.0 * tile * cells / count) / 2);
  if (is_periodic) return;
  edges.front() = -std::numeric_limits<double>::infinity();
  edges.back() = std::numeric_limits<double>::infinity();
}

double OverlappingTiles::Axis::depth(int tile, double at) const {
  const double offset = is_periodic ? at - (edges[tile] + edges[tile + 1]) / 2 : 0;
  if (2 * std::abs(offset) > cells) at -= std::copysign(cells, offset);
  return std::min(at - edges[tile], edges[tile + 1] - at);
}

OverlappingTiles::OverlappingTiles(const grid::Lattice& lattice) : x_(lattice.x()), y_(lattice.y()) {}

std::vector<int> OverlappingTiles::near(Point at) const {
  const auto along = [&](const Axis& axis, double place) {
    std::vector<int> tiles;
    for (int step = -1; step < std::min(2, axis.count - 1); ++step) {
      const int tile = (static_cast<int>(place * axis.count / axis.cells) + step + axis.count) % axis.count;
      if (axis.depth(tile, place) > -tail_fade - Fades::reach / 2.0) tiles.push_back(tile);
    }
    return tiles;
  };
  std::vector<int> tiles;
  const std::vector<int> columns = along(x_, at.x);
  for (const int row : along(y_, at.y)) {
    for (const int column : columns) tiles.push_back(row * x_.count + column);
  }
  return tiles;
}

std::array<OverlappingTiles::Fades, 2> OverlappingTiles::fades_about(int tile, Point at) const {
  const auto along = [](const Axis& axis, int index, double place) {
    Fades fades{};
    for (int k = 0; k <= 2 * Fades::reach; ++k) {
      const double depth = axis.depth(index, place + (k - Fades::reach) / 2.0);
      fades.quick[k] = ramp(depth, quick_fade);
      fades.slow[k] = (1 - tail_share) * fades.quick[k] + tail_share * ramp(depth, tail_fade);
    }
    return fades;
  };
  return {along(x_, tile % x_.count, at.x), along(y_, tile / x_.count, at.y)};
}

}  // namespace seamwave::schemes::conservative
