#pragma once

#include <set>
#include <vector>

#include "grid/array.hpp"
#include "kernels/kernels.hpp"
#include "schemes/archive.hpp"
#include "schemes/conservative/design/design.hpp"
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

  /// WaveOperator::apply_row, with the layers. `part` is 1 for the imaginary part of a complex w.
  void advance_row(int j, int part, const double* now, double* next);

  void visit_state(const Archive& archive);

 private:
  struct Run {
    int begin = 0;
    int count = 0;
    const double* weights = nullptr;
    std::ptrdiff_t memory_x = -1;  // where its memories start, if it has any
    std::ptrdiff_t memory_y = -1;
  };
  struct Row {
    std::vector<Run> runs;
    bool is_covered = false;  // by the runs; otherwise there are none, or one at each end
    std::array<kernels::Filter, 7> filters{};
  };

  void advance_run(const Row& row, const Run& run, int part, const double* now, double* next);
  void visit_along_x(const Archive& archive, double* memory);
  void visit_along_y(const Archive& archive, double* memory);

  const WaveOperator& operator_;
  std::ptrdiff_t stride_;
  void (*kernel_)(const kernels::PmlRun&);
  std::vector<Row> rows_;
  std::set<std::vector<double>> weights_;  // runs that are alike share theirs, which then stay in cache
  std::ptrdiff_t memory_per_part_ = 0;
  grid::Array<double, 2> memory_;  // (real or imaginary part, the runs' memories as PmlRun lays them out)
};

}  // namespace seamwave::schemes::conservative
