#pragma once

#include <set>
#include <vector>

#include "grid/array.hpp"
#include "grid/huge_pages.hpp"
#include "grid/tiles.hpp"
#include "kernels/kernels.hpp"
#include "schemes/archive.hpp"
#include "schemes/conservative/boundaries/pml_weights.hpp"
#include "schemes/conservative/operator/wave_operator.hpp"
#include "schemes/open/layer_response.hpp"

namespace seamwave::schemes::conservative {

/// The rows of the stretched cells, and of the one cell next to them: the averaged scheme, with every
/// difference replaced by its stretched form (see kernels/pml.hpp), on materials that are extruded along
/// the layer's axis.
///
/// No term is left unstretched. One that was would outweigh the rest wherever sigma exceeds the frequency,
/// and would reflect at second order, or grow if it was indefinite, as the changes of the design are. Those
/// fade out before the stretch begins (AbsorbingLayers::closure_share).
class PmlRows {
 public:
  PmlRows(const Model& model, const Design& design, const WaveOperator& wave_operator,
          const std::array<AxisDamping, 2>& damping, const schedule::Workers& workers);

  /// The rows of a layer on y, at each end. They share their memories, so they take a step together.
  [[nodiscard]] int slab_rows() const { return slab_rows_; }
  /// WaveOperator::apply_row for some rows, with the layers. They hold all of a slab or none of it. `now` and
  /// `next` point at node 0 of the first, and `part` is 1 for the imaginary part of a complex w.
  void advance_rows(grid::Tile rows, int part, const double* now, double* next);
  /// The time that a row takes beyond the operator's, in nodes of the bulk.
  [[nodiscard]] double cost_of_row(int j) const;

  void visit_state(const Archive& archive);

 private:
  template <std::size_t rank>
  using Aligned = xt::xtensor_container<std::vector<double, grid::StreamedAllocator<double>>, rank,
                                        xt::layout_type::row_major>;

  struct Weights {
    const double* varied = nullptr;  // null in one medium
    kernels::PlainWeights plain;
  };
  struct Run {
    int begin = 0;
    int end = 0;
    Weights weights;
    int side = -1;  // 0 or 1, where x is stretched
  };
  /// Rows with the same runs.
  struct Strip {
    grid::Tile rows;
    int slab = -1;  // 0 or 1, where y is stretched
    std::vector<Run> runs;
  };
  /// The layer at one end of x.
  struct Side {
    int begin = 0;
    int end = 0;
    Aligned<1> filters;
    Aligned<3> memory;  // (part, row, as PmlRun lays them out)
  };
  /// The layer at one end of y. Its blocks cover columns -1 to nx.
  struct Slab {
    grid::Tile rows;
    std::vector<kernels::Filter> filters;
    std::vector<Weights> weights;  // by block
    Aligned<3> memory;             // (part, block, as PmlColumn lays them out)
    Aligned<2> curvature;          // scratch, with the lattice's padding along x and a row more at each end
  };

  [[nodiscard]] Side make_side(int begin, int end, const AxisDamping& damping) const;
  Slab make_slab(grid::Tile rows, const AxisDamping& damping, const PmlWeights& weights);
  std::vector<Run> runs_of_row(int j, bool in_slab, const PmlWeights& weights);
  const double* keep(std::vector<double> weights) {
    return weights_.insert(std::move(weights)).first->data();
  }

  void advance_columns(Slab& slab, int part, const double* now, double* next);
  void sweep_between(const Strip& strip, grid::Tile rows, const double* now, double* next) const;
  void visit_sides(const Archive& archive, int part);
  void visit_slabs(const Archive& archive, int part);

  const Model& model_;
  const WaveOperator& operator_;
  kernels::PmlKernels kernels_;
  std::size_t parts_;
  int slab_rows_ = 0;
  std::vector<Side> sides_;  // two or none
  std::vector<Slab> slabs_;  // the same
  std::vector<Strip> strips_;
  std::vector<int> strip_of_row_;
  std::set<std::vector<double>> weights_;  // runs that are alike share theirs, which then stay in cache
};

}  // namespace seamwave::schemes::conservative
