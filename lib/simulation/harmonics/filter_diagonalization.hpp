#pragma once

#include <complex>
#include <span>
#include <vector>

namespace seamwave::simulation {

/// The term amplitude exp(-i omega n) of a signal, at sample n. It decays if omega's imaginary part is
/// negative.
struct Pole {
  std::complex<double> omega;
  std::complex<double> amplitude;
};

/// Samples of a real or a complex function.
struct Signal {
  std::span<const double> real;
  std::span<const double> imaginary;  ///< as long, or empty

  [[nodiscard]] std::size_t size() const { return real.size(); }
  [[nodiscard]] Signal slice(std::size_t first, std::size_t count) const {
    return {real.subspan(first, count), imaginary.empty() ? imaginary : imaginary.subspan(first, count)};
  }
};

/// Fits a sum of such terms to a signal, with the trial functions between two angular frequencies
/// (Mandelshtam and Taylor's filter diagonalization). They are 4 pi / signal.size() apart, and the cost is
/// the cube of their number. Poles near either end stand in for the rest of the spectrum, and weak ones for
/// noise.
std::vector<Pole> diagonalize(Signal signal, double low, double high);

}  // namespace seamwave::simulation
