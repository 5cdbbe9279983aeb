#include "algebra/definiteness.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>

#include "algebra/band_matrix.hpp"

namespace seamwave::algebra {

namespace {

/// True if the matrix has a narrow band, and a Cholesky factor. That of a small shape has, and this is then
/// several times quicker than a sparse factorization.
bool is_definite_band(int size, const std::vector<SparseEntry>& entries) {
  constexpr int widest = 160;
  int width = 0;
  for (const SparseEntry& entry : entries) width = std::max(width, entry.row - entry.column);
  if (width > widest) return false;
  BandMatrix band(size, width);
  for (const auto& [row, column, value] : entries) band.at(row, column) += value;
  return band.factor();
}

}  // namespace

std::vector<int> find_indefinite_places(int size, const std::vector<SparseEntry>& entries) {
  if (is_definite_band(size, entries)) return {};
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(entries.size());
  for (const auto& [row, column, value] : entries) triplets.emplace_back(row, column, value);
  Eigen::SparseMatrix<double> matrix(size, size);
  matrix.setFromTriplets(triplets.begin(), triplets.end());

  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factor(matrix);
  const Eigen::VectorXd pivots = factor.vectorD();
  const auto& original = factor.permutationPinv().indices();
  std::vector<int> places;
  for (int k = 0; k < size; ++k) {
    if (pivots[k] > 0) continue;
    // The factorization stops at a pivot of exactly zero, and leaves L unfinished.
    if (factor.info() != Eigen::Success) return {original[k]};
    // x'A x is the pivot for x = L'^-1 e_k. It is followed only a little way back, where it is not
    // negligible.
    constexpr int window = 4000;
    const auto& lower = factor.matrixL().nestedExpression();
    const int first = std::max(0, k - window);
    Eigen::VectorXd x = Eigen::VectorXd::Unit(k - first + 1, k - first);
    for (int j = k - 1; j >= first; --j) {
      for (Eigen::SparseMatrix<double>::InnerIterator entry(lower, j); entry && entry.row() <= k; ++entry) {
        x[j - first] -= entry.value() * x[entry.row() - first];
      }
    }
    Eigen::Index largest = 0;
    x.cwiseAbs().maxCoeff(&largest);
    places.push_back(original[first + largest]);
  }
  return places;
}

}  // namespace seamwave::algebra
