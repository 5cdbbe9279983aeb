#include "simulation/harmonics/filter_diagonalization.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include <algorithm>
#include <array>
#include <numbers>

namespace seamwave::simulation {

namespace {

using Complex = std::complex<double>;
using Eigen::MatrixXcd;

/// Directions weaker than this share of the strongest are noise.
constexpr double rank_threshold = 1e-11;

/// U_p(j, k) = sum over n, m < size of c[n + m + p] a_j^n a_k^m, with each a_j a root of a^size = 1.
using Pencil = std::array<MatrixXcd, 2>;

/// Summing along n + m = constant leaves a Loewner matrix: U(j, k) = (g_j - g_k) / (a_j - a_k).
Pencil make_pencil(std::span<const double> signal, int size, int first, int count) {
  std::vector<Complex> roots(size);
  for (int n = 0; n < size; ++n) roots[n] = std::polar(1.0, 2 * std::numbers::pi * n / size);
  const auto index_of = [&](int j) { return ((first + j) % size + size) % size; };

  Pencil pencil{MatrixXcd(count, count), MatrixXcd(count, count)};
  for (int p = 0; p < 2; ++p) {
    std::vector<Complex> g(count);
    for (int j = 0; j < count; ++j) {
      Complex early;
      Complex late;
      Complex diagonal;
      const int turn = index_of(j);
      for (int n = 0, power = 0; n < size; ++n, power += power + turn < size ? turn : turn - size) {
        const double second = n + 1 < size ? signal[size + n + p] : 0;
        early += signal[n + p] * roots[power];
        late += second * roots[power];
        diagonal += ((n + 1) * signal[n + p] + (size - 1 - n) * second) * roots[power];
      }
      g[j] = roots[turn] * (early - late);
      pencil[p](j, j) = diagonal;
      for (int k = 0; k < j; ++k) {
        pencil[p](j, k) = pencil[p](k, j) = (g[j] - g[k]) / (roots[turn] - roots[index_of(k)]);
      }
    }
  }
  return pencil;
}

/// The sum of exp(n x) over n < count.
Complex geometric_sum(Complex x, double count) {
  x.imag(std::remainder(x.imag(), 2 * std::numbers::pi));
  if (std::abs(x) * count < 1e-5) return count * std::exp((count - 1) / 2 * x);
  return (std::exp(count * x) - 1.0) / (std::exp(x) - 1.0);
}

}  // namespace

std::vector<Pole> diagonalize(Signal signal, double low, double high) {
  const int size = static_cast<int>(signal.size() / 2);
  const double spacing = 2 * std::numbers::pi / size;
  const int count = std::min(size, static_cast<int>((high - low) / spacing) + 2);
  const int first = static_cast<int>(std::floor(low / spacing));
  Pencil pencil = make_pencil(signal.real, size, first, count);
  if (!signal.imaginary.empty()) {
    const Pencil imaginary = make_pencil(signal.imaginary, size, first, count);
    for (int p = 0; p < 2; ++p) pencil[p] += Complex(0, 1) * imaginary[p];
  }

  Eigen::ColPivHouseholderQR<MatrixXcd> qr(pencil[0]);
  const Eigen::Index rank = qr.setThreshold(rank_threshold).rank();
  if (rank == 0) return {};
  // The matrices are symmetric, so the conjugate of U_0's range serves on both sides.
  const MatrixXcd basis = MatrixXcd(qr.householderQ()).leftCols(rank).conjugate();
  const MatrixXcd across = basis.transpose();
  const auto projected = [&](const MatrixXcd& u) { return MatrixXcd(across * MatrixXcd(u * basis)); };
  const MatrixXcd gram = projected(pencil[0]);
  const MatrixXcd one_step = qr.setThreshold(0).compute(gram).solve(projected(pencil[1]));
  if (!one_step.allFinite()) return {};
  const Eigen::ComplexEigenSolver<MatrixXcd> eigen(one_step);
  if (eigen.info() != Eigen::Success) return {};

  // For a true pole, scaled so that b' U_0 b = 1, (U_0 b)_j is the root of the amplitude times the sum of
  // (a_j exp(-i omega))^n. A fit to that leaves a pole that stands for noise as weak as the noise.
  const MatrixXcd vectors = basis * eigen.eigenvectors();
  const MatrixXcd images = pencil[0] * vectors;
  std::vector<Pole> poles;
  for (Eigen::Index k = 0; k < rank; ++k) {
    const Complex omega = Complex(0, 1) * std::log(eigen.eigenvalues()(k));
    Complex norm;
    Complex overlap;
    double weight = 0;
    for (int j = 0; j < count; ++j) {
      const Complex expected = geometric_sum(Complex(0, 1) * ((first + j) * spacing - omega), size);
      norm += vectors(j, k) * images(j, k);
      overlap += std::conj(expected) * images(j, k);
      weight += std::norm(expected);
    }
    const Complex root = overlap / weight;
    const Pole pole{omega, root * root / norm};
    if (std::isfinite(std::abs(pole.omega) + std::abs(pole.amplitude))) poles.push_back(pole);
  }
  return poles;
}

}  // namespace seamwave::simulation
