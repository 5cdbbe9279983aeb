// The paper's norm: h sqrt(sum of squares) over the three components, each at its own nodes and time.
#pragma once

#include <array>
#include <vector>

#include "seamwave/fields.hpp"
#include "seamwave/solver.hpp"

namespace seamwave::verify {

/// The x, y and z components.
using Snapshots = std::array<Snapshot, 3>;

Snapshots snapshots_of(const Solver& solver);

struct Norms {
  double error = 0;
  double exact = 0;

  [[nodiscard]] double relative_error() const { return error / exact; }
};

/// Evaluates the profiles of an exact solution once, so that each later measurement is one pass over the
/// nodes. Nodes of region -1 are left out. The result is the same on any number of threads.
class ErrorNorm {
 public:
  /// Reads only the positions and regions of `nodes`.
  ErrorNorm(FieldFunction exact, const Snapshots& nodes);

  /// Throws InputError if `fields` are on another grid.
  [[nodiscard]] Norms operator()(const Snapshots& fields) const;

 private:
  FieldFunction exact_;
  std::array<std::size_t, 3> node_counts_{};
  std::array<std::vector<double>, 3> profiles_;  ///< [component][node * terms + term]
};

/// One measurement, at the solver's present time.
Norms measure_error(const Solver& solver, const FieldFunction& exact);

}  // namespace seamwave::verify
