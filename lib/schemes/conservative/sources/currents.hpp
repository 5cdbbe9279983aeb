#pragma once

#include <array>
#include <vector>

#include "grid/tiles.hpp"
#include "schemes/conservative/operator/wave_operator.hpp"
#include "schemes/conservative/readout/reconstruction.hpp"

namespace seamwave::schemes::conservative {

/// The point and line sources. With eps w_tt = div(grad w / mu) + J, a step adds
///
///   dt^2 M^-1 P' (1 + dt^2 L / 12) (J + dt^2 J_tt / 12),
///
/// where P reconstructs a solution at the source. K is symmetric, so by reciprocity a source is as accurate
/// as a probe in its place, also next to an interface.
class Currents {
 public:
  Currents(const Model& model, const Reconstruction& reconstruction, const WaveOperator& wave_operator,
           const schedule::Workers& workers);

  /// Readies `count` steps, from the level half a step after time level `first_step`.
  void prepare(std::int64_t first_step, int count);
  /// Adds one of them to some rows. `next` is the whole array.
  void add_to_rows(grid::Tile rows, int step, int part, double* next) const;

 private:
  struct Load {
    int column = 0;
    int current = 0;
    std::array<double, 2> parts{};
  };

  const Model& model_;
  std::vector<std::vector<Load>> rows_;
  std::vector<double> signals_;  // [step][current]
};

}  // namespace seamwave::schemes::conservative
