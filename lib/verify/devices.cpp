#include "verify/devices.hpp"

#include <fmt/core.h>

#include <Eigen/LU>
#include <cmath>
#include <complex>
#include <numbers>
#include <optional>
#include <vector>

#include "seamwave/errors.hpp"

namespace seamwave::verify {

namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

/// A cylinder function of some order, and its derivative.
struct Radial {
  Complex value;
  Complex slope;
};

enum class Kind { first, second };

/// J_m or Y_m near the real axis, by the Taylor series about it that Bessel's equation gives.
Radial cylinder_function(Kind kind, int m, Complex z) {
  const double x = z.real();
  const auto real = [&](int order) {
    return kind == Kind::first ? std::cyl_bessel_j(order, x) : std::cyl_neumann(order, x);
  };
  std::vector<double> a{0, 0, real(m), m / x * real(m) - real(m + 1)};  // a[n + 2] goes with (z - x)^n
  Radial sum{};
  Complex power = 1;
  for (int n = 0; n < (z == x ? 1 : 40); ++n, power *= z - x) {
    sum.value += a[n + 2] * power;
    sum.slope += (n + 1) * a[n + 3] * power;
    a.push_back(-(x * (n + 1) * (2 * n + 1) * a[n + 3] + (n * n + x * x - m * m) * a[n + 2] +
                  2 * x * a[n + 1] + a[n]) /
                (x * x * (n + 1) * (n + 2)));
  }
  return sum;
}

Radial outgoing(int m, Complex z) {
  const Radial j = cylinder_function(Kind::first, m, z);
  const Radial y = cylinder_function(Kind::second, m, z);
  return {j.value + Complex(0, 1) * y.value, j.slope + Complex(0, 1) * y.slope};
}

/// Zero if a function outside and one inside a dielectric can be joined: the field is continuous, and so is
/// its normal derivative for Ez, or that over epsilon for Hz.
Complex mismatch(const Radial& vacuum, const Radial& dielectric, double index, Polarization polarization) {
  const double factor = polarization == Polarization::ez ? index : 1 / index;
  return vacuum.slope * dielectric.value - factor * vacuum.value * dielectric.slope;
}

/// c[m] of the scattered field, the sum over all m of i^m c[|m|] H_m(k r) exp(i m theta).
std::vector<Complex> mie_coefficients(const MieCylinder& cylinder, double frequency) {
  const double index = std::sqrt(cylinder.epsilon);
  const double x = 2 * pi * frequency * cylinder.radius;
  std::vector<Complex> coefficients;
  for (int m = 0; m < x + 4 * std::cbrt(x) + 12; ++m) {
    const Radial inside = cylinder_function(Kind::first, m, index * x);
    coefficients.push_back(
        -mismatch(cylinder_function(Kind::first, m, x), inside, index, cylinder.polarization) /
        mismatch(outgoing(m, x), inside, index, cylinder.polarization));
  }
  return coefficients;
}

/// The root of a function of the complex wavenumber that the secant method reaches from a frequency.
template <class Function>
std::optional<Resonance> root_near(const Function& function, double guess) {
  Complex previous = 2 * pi * guess * 1.001;
  Complex at_previous = function(previous);
  Complex k = 2 * pi * guess;
  for (int iteration = 0; iteration < 50 && k.real() > 2 * std::abs(k.imag()); ++iteration) {
    const Complex here = function(k);
    const Complex change = here * (k - previous) / (here - at_previous);
    previous = k;
    at_previous = here;
    k -= change;
    if (std::abs(change) < 1e-12 * k.real())
      return Resonance{k.real() / (2 * pi), -k.real() / (2 * k.imag())};
  }
  return std::nullopt;
}

/// By Graf's theorem, H_m exp(i m theta) about one point is the sum over n of this, with the step m - n,
/// times J_n exp(i n theta) about another that lies at `way` from it. The steps run from -most to most.
std::vector<Complex> translations(Complex k, Point way, int most) {
  const Complex z = k * std::hypot(way.x, way.y);
  std::vector<Complex> hankel{outgoing(0, z).value, outgoing(1, z).value};
  for (int m = 1; m < most; ++m) hankel.push_back(2.0 * m / z * hankel[m] - hankel[m - 1]);
  std::vector<Complex> factors;
  for (int step = -most; step <= most; ++step) {
    const double sign = step < 0 && step % 2 != 0 ? -1 : 1;
    factors.push_back(sign * hankel[std::abs(step)] * std::polar(1.0, step * std::atan2(way.y, way.x)));
  }
  return factors;
}

}  // namespace

Resonance ring_resonance(const Ring& ring, int m, double guess) {
  const auto determinant = [&](Complex k) {
    const auto at = [&](double radius, const Radial& vacuum, Kind kind) {
      return mismatch(vacuum, cylinder_function(kind, m, ring.index * k * radius), ring.index,
                      ring.polarization);
    };
    const Radial core = cylinder_function(Kind::first, m, k * ring.inner_radius);
    const Radial outside = outgoing(m, k * ring.outer_radius);
    return at(ring.inner_radius, core, Kind::first) * at(ring.outer_radius, outside, Kind::second) -
           at(ring.inner_radius, core, Kind::second) * at(ring.outer_radius, outside, Kind::first);
  };
  if (const auto root = root_near(determinant, guess)) return *root;
  throw RunError(
      fmt::format("the ring has no mode with m = {} near frequency {}: give a closer guess", m, guess));
}

std::vector<Point> RodCavity::centers() const {
  std::vector<Point> places;
  for (int j = -side / 2; j <= side / 2; ++j) {
    for (int i = -side / 2; i <= side / 2; ++i) {
      if (i != 0 || j != 0) places.push_back({1.0 * i, 1.0 * j});
    }
  }
  return places;
}

Resonance RodCavity::resonance(double guess, int order) const {
  const std::vector<Point> rods = centers();
  const int waves = 2 * order + 1;
  const int size = waves * static_cast<int>(rods.size());
  // One over the field that the rods send back to a line source at the middle.
  const auto inverse_response = [&](Complex k) {
    std::vector<Complex> scattering;
    for (int n = 0; n <= order; ++n) {
      const Radial inside = cylinder_function(Kind::first, n, index * k * radius);
      scattering.push_back(
          -mismatch(cylinder_function(Kind::first, n, k * radius), inside, index, Polarization::ez) /
          mismatch(outgoing(n, k * radius), inside, index, Polarization::ez));
    }
    Eigen::MatrixXcd matrix = Eigen::MatrixXcd::Identity(size, size);
    Eigen::VectorXcd driven(size);
    Eigen::VectorXcd returned(size);
    for (int to = 0; to < std::ssize(rods); ++to) {
      const std::vector<Complex> out = translations(k, rods[to], order);
      const std::vector<Complex> back = translations(k, -1.0 * rods[to], order);
      for (int n = 0; n < waves; ++n) {
        driven[to * waves + n] = scattering[std::abs(n - order)] * out[waves - 1 - n];
        returned[to * waves + n] = back[n];
      }
      for (int from = 0; from < std::ssize(rods); ++from) {
        if (from == to) continue;
        const std::vector<Complex> across = translations(k, rods[to] - rods[from], 2 * order);
        for (int n = 0; n < waves; ++n) {
          for (int m = 0; m < waves; ++m)
            matrix(to * waves + n, from * waves + m) =
                -scattering[std::abs(n - order)] * across[m - n + 2 * order];
        }
      }
    }
    const Eigen::VectorXcd amplitudes = matrix.partialPivLu().solve(driven);
    return 1.0 / returned.cwiseProduct(amplitudes).sum();
  };
  if (const auto root = root_near(inverse_response, guess)) return *root;
  throw RunError(fmt::format("the cavity has no mode near frequency {}: give a closer guess", guess));
}

double MieCylinder::width(double frequency) const {
  const std::vector<Complex> c = mie_coefficients(*this, frequency);
  double sum = std::norm(c[0]);
  for (std::size_t m = 1; m < c.size(); ++m) sum += 2 * std::norm(c[m]);
  return 4 * sum / (2 * pi * frequency);
}

double MieCylinder::pattern(double frequency, double angle) const {
  const std::vector<Complex> c = mie_coefficients(*this, frequency);
  Complex sum = c[0];
  for (std::size_t m = 1; m < c.size(); ++m)
    sum += 2 * std::cos(static_cast<double>(m) * angle * pi / 180) * c[m];
  return std::norm(sum) / (pi * pi * frequency);
}

double slab_transmittance(double thickness, double index, double frequency) {
  const double swing = (index - 1 / index) / 2 * std::sin(2 * pi * frequency * index * thickness);
  return 1 / (1 + swing * swing);
}

}  // namespace seamwave::verify
