#include "grid/tiles.hpp"

#include <algorithm>
#include <cstdint>

namespace seamwave::grid {

std::vector<Tile> make_tiles(const Lattice& lattice, Tile rows, int least_rows) {
  constexpr int cells_per_task = 20000;
  const std::int64_t height = rows.end - rows.begin;
  const std::int64_t count =
      std::max<std::int64_t>(1, height / std::max(least_rows, cells_per_task / lattice.x().cells));
  std::vector<Tile> tiles;
  tiles.reserve(count);
  for (std::int64_t k = 0; k < count; ++k) {
    tiles.push_back({rows.begin + static_cast<int>(height * k / count),
                     rows.begin + static_cast<int>(height * (k + 1) / count)});
  }
  return tiles;
}

}  // namespace seamwave::grid
