// The absorbing layers, as every scheme sees them. Lengths and times are in cells.
//
// A PML stretches its axis by s = 1 + sigma / (d/dt + shift). When every difference of a scheme is
// stretched, the reflection falls exponentially with the number of cells, whatever the wavelength. So only
// the outer `stretched` cells of a layer do that work. The rest of its thickness lets evanescent fields
// decay.
//
// An absorber stretches nothing. It has a graded loss over its whole thickness, which can only take energy
// out.
#pragma once

#include "seamwave/point.hpp"

namespace seamwave::schemes {

/// The layers at both ends of one axis.
struct LayerPair {
  int cells = 0;         ///< of the whole axis
  double thickness = 0;  ///< 0 on an axis without layers
  int stretched = 0;
  double speed = 1;          ///< of the fastest wave that enters
  bool is_absorber = false;  ///< then no cell is stretched

  /// How many cells to stretch, in a layer that an interface enters or not.
  static int cells_to_stretch(double thickness, bool has_interface);

  [[nodiscard]] bool exist() const { return thickness > 0; }
  [[nodiscard]] bool is_pml() const { return exist() && !is_absorber; }
  /// The distance to the nearer wall.
  [[nodiscard]] double clearance(double position) const;
  [[nodiscard]] double sigma(double position) const;
  /// The rate at which the amplitude of a wave falls in an absorber. It is 0 in a PML.
  [[nodiscard]] double loss(double position) const;
  /// Without it a static field in the layer would grow linearly. It is far below any frequency that fits the
  /// grid.
  [[nodiscard]] double shift() const;
  /// The stretched cells hold the materials of the first node that is not stretched. This gives the index
  /// whose material stands at a node or, if `on_faces`, at a cell's face.
  [[nodiscard]] int extruded(int index, bool on_faces) const;
};

struct AbsorbingLayers {
  LayerPair x;
  LayerPair y;

  [[nodiscard]] bool exist() const { return x.exist() || y.exist(); }
  /// The domain without its layers.
  [[nodiscard]] Box interior() const;
  /// The weight of the high-order treatment of interfaces: 1 in the interior, and falling smoothly to 0 two
  /// cells before the stretch begins.
  [[nodiscard]] double closure_share(Point at) const;
};

}  // namespace seamwave::schemes
