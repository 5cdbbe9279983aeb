#pragma once

#include <array>
#include <vector>

#include "grid/halo.hpp"
#include "schemes/cfm/closure.hpp"
#include "schemes/cfm/curl.hpp"
#include "schemes/cfm/sources.hpp"
#include "schemes/cfm/split_pml.hpp"

namespace seamwave::schemes::cfm {

/// The whole update of one row of one component: sweep, corrections, sources, walls and ghosts.
class RowUpdater {
 public:
  /// The layers and the sources may be absent.
  RowUpdater(const grid::Lattice& lattice, const CurlSweep& sweep, const Closure& closure,
             kernels::CurlKernel kernel, bool multistep, SplitPml* layers = nullptr,
             const Sources* sources = nullptr);

  /// The rows that have any work, those beyond a prescribed wall included.
  static grid::Tile all_rows(const grid::Lattice& lattice);

  /// The closure's slots must be filled. `source` and `target` may be one store.
  void advance(Component component, int j, const grid::FieldStore& source, grid::FieldStore& target,
               int pass_step = 0) const;
  /// Only sets the prescribed nodes and the ghosts.
  void complete(Component component, int j, grid::FieldStore& fields, int pass_step = 0) const;
  /// The same for a row of given values, which the layers take up too.
  void start(Component component, int j, grid::FieldStore& fields) const;

 private:
  void advance_split(int j, const grid::FieldStore& source, int pass_step) const;

  grid::Lattice lattice_;
  const CurlSweep& sweep_;
  const Closure& closure_;
  SplitPml* layers_;
  const Sources* sources_;
  kernels::CurlKernel kernel_;
  std::vector<double> shares_;
  std::array<grid::Halo, 3> halos_;
};

}  // namespace seamwave::schemes::cfm
