#pragma once

#include <span>

#include "seamwave/results.hpp"

namespace seamwave::simulation {

struct GridValue {
  double resolution = 0;
  double value = 0;
};

/// An error bar for the last of some values on finer and finer grids, from a scheme of the given order.
///
/// If errors fell as resolution^-p, each coarser grid would put the finest's at |difference| / (ratio^p - 1).
/// Errors on coarse grids are not that regular, and two may agree by chance. So the bar is twice the larger
/// of the figures from the two grids before the finest, with p no more than the observed order or three
/// quarters of the scheme's.
Estimate estimate_from(std::span<const GridValue> values, int scheme_order);

/// The relative error in a mode's frequency that differences between grids may not show. The bulk's
/// dispersion lowers the frequency and the interface's error may raise it, so that their sum can stay level
/// over several grids while neither is small. This is twice the bulk's part, for a wave that turns by
/// `radians_per_cell`.
double hidden_error(double radians_per_cell, int scheme_order);

}  // namespace seamwave::simulation
