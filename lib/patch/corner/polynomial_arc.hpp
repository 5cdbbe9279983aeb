#pragma once

#include <array>
#include <complex>

#include "geometry/arrangement.hpp"

namespace seamwave::patch {

/// A point of the plane as x + i y.
using Complex = std::complex<double>;

inline Complex complex_of(Point point) { return {point.x, point.y}; }
inline Point point_of(Complex z) { return {z.real(), z.imag()}; }

/// A stretch of interface as a polynomial z(t), for t from -1 to 1. It has the stretch's first moments, so
/// the vertices of a dense polygon are averaged away, and the area on each side is kept.
struct PolynomialArc {
  static constexpr int most_degree = 6;
  enum class Ends { free, on_the_curve };

  /// Positions are taken from `origin`.
  PolynomialArc(const geometry::Arrangement& geometry, const geometry::Stretch& stretch, Point origin,
                Ends ends);

  [[nodiscard]] Complex at(double t) const;
  [[nodiscard]] Complex velocity(double t) const;

  std::array<Complex, most_degree + 1> terms{};  ///< of the powers of t
  int degree = most_degree;
  double deviation = 0;  ///< from the true curve
};

/// Whether the tangent jumps anywhere within the stretch.
bool has_vertices(const geometry::Arrangement& geometry, const geometry::Stretch& stretch);

}  // namespace seamwave::patch
