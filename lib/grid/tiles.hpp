#pragma once

#include <vector>

#include "grid/lattice.hpp"

namespace seamwave::grid {

/// A strip of whole rows, `begin` to `end` - 1. A tile writes its own rows and reads a halo of its
/// neighbours'.
struct Tile {
  int begin = 0;
  int end = 0;
};

/// Cuts the rows into tiles of at least `least_rows`, each with enough cells to be worth a task.
std::vector<Tile> make_tiles(const Lattice& lattice, Tile rows, int least_rows);

}  // namespace seamwave::grid
