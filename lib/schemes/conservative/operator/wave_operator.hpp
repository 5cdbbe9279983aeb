#pragma once

#include <climits>
#include <span>
#include <vector>

#include "kernels/kernels.hpp"
#include "schemes/conservative/operator/band.hpp"

namespace seamwave::schemes::conservative {

/// The M and K of M (w[n+1] - 2 w[n] + w[n-1]) = -dt^2 K w[n]: given rows in the band, and elsewhere eps and
/// the 13-point stencil.
///
/// For the kernels, a grid row is laid out as runs of one medium, which cost four numbers each, and runs of
/// blocks that hold a band node, whose weights are stored node by node, without those that are zero in a
/// whole block.
class WaveOperator {
 public:
  /// The model, the band and its rows must outlive it.
  WaveOperator(const Model& model, const NodeSet& band, const BandRows& band_rows,
               const schedule::Workers& workers);

  /// The entry of M and the row of K at any node. One beyond a periodic or mirror wall is its image's,
  /// reflected.
  [[nodiscard]] double mass(grid::Node node) const;
  [[nodiscard]] StiffnessRow row(grid::Node node) const;

  /// next = (2 - dt^2 K / M) now - next, on row j. Both point at node 0 of the row, on a cache line. The last
  /// block may overwrite ghosts.
  void apply_row(int j, const double* now, double* next) const { apply_row(j, now, next, 0, INT_MAX); }
  /// The same for the blocks from column `begin` to column `end` - 1 alone. Both are multiples of a block.
  void apply_row(int j, const double* now, double* next, int begin, int end) const;
  /// The same for rows j and j + 1, to the same bits.
  void apply_pair(int j, const double* now, double* next, int begin, int end) const;
  /// The time of a whole row, in nodes of the bulk.
  [[nodiscard]] double cost_of_row(int j) const;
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
    const kernels::BandTerms* terms = nullptr;  // in the band
    kernels::BulkWeights weights;
    int first_row = 0;  // of a pair
    int rows = 1;
  };
  struct Row {
    std::vector<Run> runs;
    std::vector<Run> with_next_row;
    std::vector<kernels::BandTerms> band_terms;
    std::vector<std::pair<int, double>> band_masses;
  };

  [[nodiscard]] Row lay_out(int j) const;
  static std::vector<Run> paired(const std::vector<Run>& lower, const std::vector<Run>& upper);
  void apply(const std::vector<Run>& runs, const double* now, double* next, int begin, int end) const;

  const Model& model_;
  const NodeSet& band_;
  const BandRows& band_rows_;
  kernels::WaveKernels kernels_;
  std::vector<Row> rows_;
};

}  // namespace seamwave::schemes::conservative
