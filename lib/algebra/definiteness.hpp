#pragma once

#include <cstddef>
#include <vector>

namespace seamwave::algebra {

/// An entry on or below the diagonal of a sparse symmetric matrix. Repeated entries add up.
struct SparseEntry {
  int row = 0;
  int column = 0;
  double value = 0;
};

/// Factors the matrix as L D L' and returns nothing if every pivot is positive, which proves it positive
/// definite. Otherwise it returns, for the pivots that are not, the index at which a vector x with x'A x <= 0
/// is largest.
std::vector<int> find_indefinite_places(int size, const std::vector<SparseEntry>& entries);

}  // namespace seamwave::algebra
