#pragma once

#include <span>
#include <vector>

#include "kernels/kernels.hpp"
#include "schemes/conservative/design.hpp"

namespace seamwave::schemes::conservative {

/// A designed operator, laid out for the kernels. A row is runs of one medium, which cost four numbers each,
/// and runs of blocks that hold a band node, whose weights are stored node by node.
class WaveSweep {
 public:
  WaveSweep(const Model& model, const Design& design, const schedule::Workers& workers);

  /// next = (2 - dt^2 K / M) now - next, on row j. Both point at node 0 of the row, on a cache line. The last
  /// block may overwrite ghosts.
  void advance_row(int j, const double* now, double* next) const;
  /// M for the nodes of row j.
  void fill_masses(int j, std::span<double> masses) const;

  /// The columns of row j that are in the band, with their masses.
  [[nodiscard]] const std::vector<std::pair<int, double>>& band_masses(int j) const {
    return rows_[j].band_masses;
  }

 private:
  struct Run {
    int begin = 0;
    int count = 0;
    bool is_band = false;
    kernels::BulkWeights weights;
  };
  struct Row {
    std::vector<Run> runs;
    std::vector<double> band_weights;
    std::vector<std::pair<int, double>> band_masses;
  };

  [[nodiscard]] Row lay_out(const Design& design, int j) const;

  const Model& model_;
  kernels::WaveKernels kernels_;
  std::vector<Row> rows_;
};

}  // namespace seamwave::schemes::conservative
