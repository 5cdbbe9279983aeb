// The runs from which `converge` makes its error bars.
#pragma once

#include <string>

#include "simulation/convergence/gaps.hpp"
#include "simulation/convergence/ringdown.hpp"
#include "simulation/convergence/variations.hpp"
#include "simulation/run/control.hpp"

namespace seamwave::simulation {

struct GridRun {
  Scene scene;
  /// A plane wave enters a fixed number of cells inside the layers, so on a coarser grid it has less far to
  /// go. This is the time by which it leads the finest grid's.
  double lead = 0;
  Results results;

  [[nodiscard]] Reading reading(const std::string& monitor) const;
};

struct VariedRun {
  GridRun run;          ///< without monitors if it was not needed, or failed
  std::string failure;  ///< why it could not be made
};

struct Study {
  std::vector<GridRun> grids;                               ///< from the coarsest
  std::array<VariedRun, all_variations.size()> variations;  ///< in that order
  std::vector<Ringdown> ringdowns;                          ///< by monitor
  /// Where the fields of all the runs mean the same: between the layers, and in every plane wave's box.
  Box region;

  /// The coarsest of the three grids that count.
  [[nodiscard]] const GridRun& base() const { return grids[grids.size() - 3]; }
  [[nodiscard]] const GridRun& middle() const { return grids[grids.size() - 2]; }
  [[nodiscard]] const VariedRun& with(Variation variation) const {
    return variations[static_cast<std::size_t>(variation)];
  }
};

/// Runs the coarser grids, then the variations, and then the finest grid. So a checkpoint needs no more of a
/// finished run than the comparisons read.
Study run_study(const Scene& scene, const std::vector<double>& resolutions, const Control& control);

}  // namespace seamwave::simulation
