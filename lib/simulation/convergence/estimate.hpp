// The rules that turn differences between runs into error bars. `seamwave-bench bars` checks them.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "seamwave/results.hpp"

namespace seamwave::simulation {

/// Each part of a bar is this many times the error that the runs suggest.
inline constexpr double safety = 2;

/// The size of the difference between two runs in one result. Absent unless both have that result.
using Gap = std::optional<double>;

/// The three finest grids of a study.
struct Grids {
  std::array<double, 3> resolutions{};
  double highest_order = 0;  ///< that is believed, whatever they show
};

struct GridGaps {
  Gap coarse_to_middle;
  Gap coarse_to_fine;
  Gap middle_to_fine;
};

/// Between three runs on one grid: the scene's own, one with the layers moved out, and one with them thicker.
struct BoxGaps {
  Gap own_to_wider;
  Gap own_to_thicker;
  Gap wider_to_thicker;

  [[nodiscard]] double largest() const;
};

/// The parts of one error bar. An infinite one stands for an error that the runs do not bound.
struct ErrorBudget {
  double grid = 0;
  double box = 0;  ///< of the layers and the margin together
  double duration = 0;
  ErrorCause box_cause = ErrorCause::layers;
  std::optional<double> order;
  /// The grid's part, but no more than the grids really differ by. The other errors also vary from grid to
  /// grid, without any order, and `grid` would take the blame for them several times over.
  double grid_evidence = 0;

  /// Takes the parts of the grid and the box from another budget, if they are less together.
  void narrow_to(const ErrorBudget& other);
  [[nodiscard]] double total() const { return grid + box + duration; }
  [[nodiscard]] ErrorCause cause() const;
  [[nodiscard]] Estimate estimate_of(double value) const;
};

/// The grid's part of the bar on the finest grid.
///
/// If errors fell as resolution^-p, each coarser grid would put the finest's at |difference| / (ratio^p - 1).
/// Errors on coarse grids are not that regular, and two may agree by chance. So the larger of the two figures
/// counts, with p the observed order, kept between 1 and the highest that is believed.
ErrorBudget grid_budget(const Grids& grids, const GridGaps& gaps);

/// The parts of the grid and the box over again, from thick layers on the two coarser grids, for a scene
/// whose own layers reflect far more there than on the finest. The finest grid is no farther from the truth
/// than it is from the second of those runs, plus that run's error. Infinite without both gaps.
ErrorBudget budget_by_thick_layers(const Grids& grids, Gap coarse_to_middle, Gap middle_to_fine);

/// Helps the values of a spectrum or a series, in order, at which a difference passes through zero. The true
/// error passes through zero at another place.
void fill_dips(std::vector<double>& parts);

/// The relative error in a mode's frequency that differences between grids may not show. The bulk's
/// dispersion lowers the frequency and the interface's error may raise it, so that their sum can stay level
/// over several grids while neither is small. This is twice the bulk's part, for a wave that turns by
/// `radians_per_cell`.
double hidden_error(double radians_per_cell, int scheme_order);

}  // namespace seamwave::simulation
