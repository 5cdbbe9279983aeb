// Ghost nodes continue a field as its walls require, and tiles cover each row once.
#include <cmath>
#include <cstdint>
#include <numbers>

#include "grid/field_store.hpp"
#include "grid/halo.hpp"
#include "grid/tiles.hpp"
#include "support/catch.hpp"

namespace seamwave::grid {
namespace {

/// A wave that obeys the walls of an axis or, on its faces, the wave's derivative.
double wave_along(const Axis& axis, double at, bool on_faces) {
  constexpr double pi = std::numbers::pi;
  const double phase = axis.wall == Wall::periodic
                           ? 2 * pi * at / axis.cells + 0.3
                           : pi * at / axis.cells + (axis.wall == Wall::even ? pi / 2 : 0);
  return on_faces ? std::cos(phase) : std::sin(phase);
}

TEST_CASE("ghost nodes continue a wave across every wall, even on a grid narrower than the halo") {
  const Wall wall_x = GENERATE(Wall::periodic, Wall::odd, Wall::even);
  const Wall wall_y = GENERATE(Wall::periodic, Wall::odd, Wall::even);
  const Lattice lattice({GENERATE(2, 11), wall_x}, {GENERATE(3, 8), wall_y});
  for (const Component component : all_components) {
    const auto wave = [&](Node node) {
      const Point at = position_of(component, node);
      return wave_along(lattice.x(), at.x, component == Component::y) *
             wave_along(lattice.y(), at.y, component == Component::x);
    };
    FieldStore store(lattice, 1);
    const Halo halo(lattice, component);
    const NodeRange nodes = lattice.updated(component);
    for (int j = nodes.j_begin; j < nodes.j_end; ++j) {
      for (int i = nodes.i_begin; i < nodes.i_end; ++i) store.array(0)[lattice.offset({i, j})] = wave({i, j});
      halo.refresh(store.array(0), j);
    }
    for (int j = -Lattice::halo; j < lattice.y().cells + Lattice::halo; ++j) {
      for (int i = -Lattice::halo; i < lattice.x().cells + Lattice::halo; ++i) {
        REQUIRE_THAT(store.array(0)[lattice.offset({i, j})], WithinAbs(wave({i, j}), 1e-13));
      }
    }
  }
}

TEST_CASE("rows start on cache lines, and neither they nor the arrays overlap") {
  const int cells = GENERATE(range(1, 20));
  const Lattice lattice({cells, Wall::odd}, {5, Wall::odd});
  FieldStore store(lattice, 2);
  CHECK(reinterpret_cast<std::uintptr_t>(store.array(1) + lattice.offset({0, 3})) % 64 == 0);
  CHECK(lattice.offset({cells + Lattice::halo, 0}) < lattice.offset({-Lattice::halo, 1}));
  CHECK(lattice.offset({cells + Lattice::halo, 5 + Lattice::halo}) < lattice.array_size());
  store.array(1)[lattice.offset({0, 0})] = 3;
  CHECK(store.sum_of_squares(0) == 0);
  CHECK(store.sum_of_squares(1) == 9);
}

TEST_CASE("tiles cover the rows in order, and none is thinner than asked") {
  const int height = GENERATE(1, 31, 64, 1001);
  const Lattice lattice({GENERATE(10, 50000), Wall::periodic}, {height, Wall::periodic});
  int next = -2;
  for (const Tile& tile : make_tiles(lattice, {-2, height - 2}, 16)) {
    CHECK(tile.begin == next);
    CHECK(tile.end - tile.begin >= std::min(16, height));
    next = tile.end;
  }
  CHECK(next == height - 2);
}

}  // namespace
}  // namespace seamwave::grid
