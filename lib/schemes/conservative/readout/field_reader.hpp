#pragma once

#include <array>
#include <mutex>
#include <optional>
#include <vector>

#include "schemes/conservative/operator/band.hpp"
#include "schemes/conservative/readout/fitted_nodes.hpp"

namespace seamwave::schemes::conservative {

/// The stepped unknown w, half a step before and after the present.
struct Levels {
  const double* before;
  const double* after;
};

/// The three fields at one place, as weights on the levels. They follow from
///
///   Ez = w_t,      mu H = (-w_y, w_x),      w_tt = L w,
///   w = (1 - dt^2 L / 8) (after + before) / 2,      w_t = (1 - dt^2 L / 24) (after - before) / dt.
class FieldWeights {
 public:
  FieldWeights() = default;
  /// `weights` are those of forms().
  FieldWeights(const grid::Lattice& lattice, const NodeWeights& weights, int time_derivatives);

  /// What to reconstruct for x, y and z, in a medium.
  static std::array<patch::TaylorForm, 3> forms(Medium medium, double dt, Derivative derivative);

  /// `shift` is added to the offset of every node.
  [[nodiscard]] double read(Component component, Levels levels, std::ptrdiff_t shift = 0) const;
  [[nodiscard]] Fields read(Levels levels) const;
  /// One component at `shift` and at the nodes that follow it in the row.
  void read_along(Component component, Levels levels, std::ptrdiff_t shift, std::span<double> values) const;

  /// A component is the sum of weight * (after + parity * before) over its terms.
  struct Term {
    std::ptrdiff_t offset;
    double weight;
  };
  [[nodiscard]] const std::vector<Term>& terms(Component component) const {
    return terms_[grid::number_of(component)];
  }
  [[nodiscard]] double parity(Component component) const {
    return component == Component::z ? z_parity_ : -z_parity_;
  }

 private:
  std::array<std::vector<Term>, 3> terms_;
  double z_parity_ = -1;  // the factor of `before` for z; that for x and y is the opposite
};

class FieldReader {
 public:
  FieldReader(const Model& model, const WaveOperator& wave_operator, const Design& design,
              const LocalSolutions& solutions, const schedule::Workers& workers);

  [[nodiscard]] const Reconstruction& reconstruction() const { return reconstruction_; }
  [[nodiscard]] FieldWeights weights_for(const Request& request) const;
  /// One component on every z node, row by row.
  void fill(Component component, Levels levels, std::vector<double>& values) const;

 private:
  const Model& model_;
  const schedule::Workers& workers_;
  Reconstruction reconstruction_;

  // Only runs that take snapshots pay for these.
  mutable std::once_flag is_fitted_;
  mutable std::optional<FittedNodes> fitted_;
  mutable std::vector<FieldWeights> by_region_;
};

}  // namespace seamwave::schemes::conservative
