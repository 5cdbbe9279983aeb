#pragma once

#include <vector>

#include "grid/lattice.hpp"

namespace seamwave::grid {

/// Keeps the ghost nodes of one component equal to their images, across periodic and mirror walls.
/// A ghost belongs to the row of its image: whoever writes a row refreshes that row's ghosts.
class Halo {
 public:
  Halo(const Lattice& lattice, Component component);

  void refresh(double* array, int row) const { refresh(array, row, row + 1); }
  /// For rows `begin` to `end` - 1.
  void refresh(double* array, int begin, int end) const;
  /// The same for a complex field, with the Bloch phases.
  void refresh(double* real, double* imaginary, int begin, int end) const;

 private:
  struct Ghost {
    int index;
    Image image;
    std::complex<double> factor;
  };
  static std::vector<Ghost> ghosts_of(const Axis& axis, bool on_faces);

  Lattice lattice_;
  std::vector<Ghost> columns_;
  std::vector<Ghost> rows_;
};

}  // namespace seamwave::grid
