#include "verify/layered.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <cmath>
#include <complex>
#include <numbers>

namespace seamwave::verify {

namespace {

using Complex = std::complex<double>;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using std::numbers::pi;

/// The fields are even about the middle of a bar, so orders m and -m share one cosine.
constexpr int cosines = 121;

/// The product with a function that is `inside` in the bars and 1 between them, in the orthonormal cosines
/// (parity 1) or sines (parity -1). There is no sine 0, so its place holds the identity's entries.
MatrixXd product_with(double inside, double fill, int parity) {
  const auto coefficient = [&](int m) {
    return m == 0 ? 1 + (inside - 1) * fill : (inside - 1) * std::sin(pi * m * fill) / (pi * m);
  };
  MatrixXd product(cosines, cosines);
  for (int m = 0; m < cosines; ++m) {
    for (int n = 0; n < cosines; ++n) {
      product(m, n) =
          (coefficient(m - n) + parity * coefficient(m + n)) / std::sqrt((m == 0 ? 2 : 1) * (n == 0 ? 2 : 1));
    }
  }
  if (parity < 0) product(0, 0) = 1;
  return product;
}

}  // namespace

double stack_transmittance(const std::vector<Film>& films, double substrate_index, double frequency) {
  // Backward from a unit wave in the substrate.
  Complex e = 1;
  Complex h = substrate_index;
  for (std::size_t k = films.size(); k-- > 0;) {
    const Film& film = films[k];
    const double phase = 2 * pi * frequency * film.index * film.thickness;
    const Complex turn(0, -std::sin(phase));
    const Complex before = std::cos(phase) * e + turn * h / film.index;
    h = std::cos(phase) * h + turn * film.index * e;
    e = before;
  }
  return 4 * substrate_index / std::norm(e + h);
}

double SlabGuide::frequency_at(double wavenumber) const {
  const double weight = polarization == Polarization::ez ? 1 : core.index * core.index;
  double low = wavenumber / core.index;
  double high = wavenumber;
  for (int halving = 0; halving < 60; ++halving) {
    const double f = (low + high) / 2;
    const double across = std::sqrt(std::pow(core.index * f, 2) - wavenumber * wavenumber);
    const double decay = std::sqrt(wavenumber * wavenumber - f * f);
    (pi * across * core.thickness < std::atan2(weight * decay, across) ? low : high) = f;
  }
  return low;
}

double Grating::transmittance(double frequency) const {
  const double k = 2 * pi * frequency;
  const double fill = width / period;
  const VectorXd orders = VectorXd::LinSpaced(cosines, 0, 2 * pi * (cosines - 1) / period);
  const MatrixXd identity = MatrixXd::Identity(cosines, cosines);

  // In the row, a mode w exp(i beta x) has (k^2 mass - stiffness) w = beta^2 weight w, and weight du/dx is
  // continuous at the faces. In Hz each product is factored so that its series converges: by the inverse of
  // epsilon's matrix along the row, and by the matrix of 1 / epsilon across it.
  const bool is_ez = polarization == Polarization::ez;
  const MatrixXd mass = is_ez ? product_with(epsilon, fill, 1) : identity;
  const MatrixXd weight = is_ez ? identity : product_with(1 / epsilon, fill, 1);
  const MatrixXd between = is_ez ? identity : MatrixXd(product_with(epsilon, fill, -1).inverse());
  const MatrixXd stiffness = orders.asDiagonal() * between * orders.asDiagonal();
  const Eigen::GeneralizedSelfAdjointEigenSolver<MatrixXd> modes(k * k * mass - stiffness, weight);
  const MatrixXd weighted = weight * modes.eigenvectors();

  Eigen::VectorXcd normal(cosines);  // i times each order's wavenumber across the row, in vacuum
  for (int m = 0; m < cosines; ++m)
    normal(m) = Complex(0, 1) * std::sqrt(Complex(k * k - orders(m) * orders(m)));

  // The field on a face when both faces are lit, alike or oppositely.
  const auto on_face = [&](bool is_even) -> Eigen::VectorXcd {
    VectorXd slopes(cosines);
    for (int m = 0; m < cosines; ++m) {
      const Complex beta = std::sqrt(Complex(modes.eigenvalues()(m)));
      const Complex tangent = std::tan(beta * thickness / 2.0);
      slopes(m) = (is_even ? -beta * tangent : beta / tangent).real();
    }
    Eigen::MatrixXcd system =
        -MatrixXd(weighted * slopes.asDiagonal() * weighted.transpose()).cast<Complex>();
    system.diagonal() += normal;
    return system.partialPivLu().solve(2.0 * normal(0) * Eigen::VectorXcd::Unit(cosines, 0));
  };
  const Eigen::VectorXcd passed = (on_face(true) - on_face(false)) / 2;
  return normal.imag().dot(passed.cwiseAbs2()) / k;
}

}  // namespace seamwave::verify
