#pragma once

#include "grid/field_store.hpp"
#include "grid/halo.hpp"
#include "grid/tiles.hpp"
#include "schemes/archive.hpp"
#include "schemes/conservative/boundaries/walls.hpp"
#include "schemes/conservative/operator/wave_operator.hpp"

namespace seamwave::schemes::conservative {

/// The two levels of w, and what is done to them outside the steps. Level n + 1/2 is array n % 2.
/// Under a Bloch phase w is complex, and arrays 2 and 3 are its imaginary parts.
class WaveState {
 public:
  WaveState(const Model& model, const WaveOperator& wave_operator, const schedule::Workers& workers);

  [[nodiscard]] int parts() const { return model_.lattice.is_bloch() ? 2 : 1; }
  [[nodiscard]] double* array(std::int64_t level, int part = 0) {
    return store_.array(index_of(level, part));
  }
  [[nodiscard]] const double* array(std::int64_t level, int part = 0) const {
    return store_.array(index_of(level, part));
  }

  /// Brings the ghosts that belong to some rows of a level up to date, across periodic and mirror walls.
  void refresh_ghosts(std::int64_t level, grid::Tile rows);

  /// Sets levels -1/2 and 1/2 from the fields at time 0, if the model has any.
  void start(PrescribedWalls& walls);

  /// About time level `step`.
  [[nodiscard]] double energy(std::int64_t step) const;
  [[nodiscard]] bool is_finite() const;

  /// With no wall that fixes it, a mean of Ez makes w grow for ever, which would round the fields away. A
  /// constant in w is no field, so this takes one out: that which centres w on zero until the next call. The
  /// rounding of the rows' sums then pushes the mean as much one way as the other.
  void remove_constant(std::int64_t step, std::int64_t steps_to_next);

  /// The levels on either side of time level `step`.
  void visit_state(const Archive& archive, std::int64_t step);

 private:
  static int index_of(std::int64_t level, int part) { return static_cast<int>(level & 1) + 2 * part; }
  void for_each_row(const std::function<void(int)>& visit) const;
  /// values -= factor * dt^2 (K / M) values, inside the domain.
  void smooth(std::int64_t level, double factor);

  const Model& model_;
  const WaveOperator& operator_;
  const schedule::Workers& workers_;
  grid::FieldStore store_;
  grid::Halo halo_;
};

}  // namespace seamwave::schemes::conservative
