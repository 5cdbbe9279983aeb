#pragma once

#include <vector>

#include "geometry/plane.hpp"

namespace seamwave::geometry {

/// A symmetric positive definite matrix with `reach` cyclic bands on each side of its diagonal. Its Cholesky
/// factor fills only the last `reach` rows, so those are stored whole and the others from the band's edge to
/// the diagonal.
class CyclicBandMatrix {
 public:
  CyclicBandMatrix(int size, int reach) : size_(size), reach_(reach), offsets_{0} {
    for (int row = 0; row < size; ++row) offsets_.push_back(offsets_.back() + row - first(row) + 1);
    entries_.resize(offsets_.back());
  }

  /// An entry on or below the diagonal.
  double& operator()(int row, int column) { return entries_[offsets_[row] + column - first(row)]; }

  /// Overwrites the matrix with its factor.
  std::vector<Point> solve(std::vector<Point> x) {
    CyclicBandMatrix& factor = *this;
    for (int row = 0; row < size_; ++row) {
      for (int column = first(row); column <= row; ++column) {
        double rest = factor(row, column);
        for (int k = std::max(first(row), first(column)); k < column; ++k) {
          rest -= factor(row, k) * factor(column, k);
        }
        factor(row, column) = column == row ? std::sqrt(rest) : rest / factor(column, column);
      }
      for (int k = first(row); k < row; ++k) x[row] = x[row] - factor(row, k) * x[k];
      x[row] = (1 / factor(row, row)) * x[row];
    }
    for (int row = size_ - 1; row >= 0; --row) {
      x[row] = (1 / factor(row, row)) * x[row];
      for (int k = first(row); k < row; ++k) x[k] = x[k] - factor(row, k) * x[row];
    }
    return x;
  }

 private:
  [[nodiscard]] int first(int row) const { return row >= size_ - reach_ ? 0 : std::max(0, row - reach_); }

  int size_;
  int reach_;
  std::vector<int> offsets_;
  std::vector<double> entries_;
};

}  // namespace seamwave::geometry
