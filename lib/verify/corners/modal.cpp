// The series is in a coordinate v with dy/dv = m(v), which is small at the edges of the bars. That crowds the
// resolution toward the corners, where a plain Fourier series converges slowly. With [g] the matrix of the
// product with g m, and K that of the wavenumbers, a mode w exp(i beta x) of a layer has
//   Ez: (k^2 [eps] - K [1]^-1 K) w = beta^2 [1] w,
//   Hz: (k^2 [1] - K [eps]^-1 K) w = beta^2 [1 / eps] w.
// The matrix on the right is the weight. The field u and the flux, weight du/dx, are continuous at each face.
#include "verify/corners/modal.hpp"

#include <fmt/core.h>

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <numbers>

#include "seamwave/errors.hpp"

namespace seamwave::verify {

namespace {

using Complex = std::complex<double>;
using Eigen::MatrixXcd;
using Eigen::VectorXcd;
using Layer = LamellarStack::Layer;
using std::numbers::pi;

/// Between two edges, m is proportional to 1 - crowding cos(2 pi t), for t from 0 to 1.
constexpr double crowding = 0.999;

/// A point of a quadrature over one period, whose weights dv add up to 1.
struct Sample {
  double v = 0;
  double y = 0;
  double dv = 0;
  double m = 1;
};

std::vector<double> edges_of(const LamellarStack& stack) {
  std::vector<double> edges;
  for (const Layer& layer : stack.layers) {
    for (const LamellarStack::Bar& bar : layer.bars) {
      for (const double side : {-0.5, 0.5}) {
        const double edge = std::remainder(bar.center + side * bar.width, stack.period);
        const auto is_same = [&](double other) {
          return std::abs(std::remainder(edge - other, stack.period)) < 1e-12 * stack.period;
        };
        if (std::ranges::none_of(edges, is_same)) edges.push_back(edge);
      }
    }
  }
  if (edges.empty()) edges.push_back(0);
  std::ranges::sort(edges);
  edges.push_back(edges.front() + stack.period);
  return edges;
}

std::vector<Sample> samples_of(const LamellarStack& stack, int harmonics) {
  using Rule = boost::math::quadrature::gauss<double, 20>;
  const std::vector<double> edges = edges_of(stack);
  // A stretch's share of v goes as the cube root of its width, so that a narrow one is resolved too.
  double total = 0;
  for (std::size_t e = 1; e < edges.size(); ++e) total += std::cbrt(edges[e] - edges[e - 1]);
  std::vector<Sample> samples;
  double start = 0;
  for (std::size_t e = 1; e < edges.size(); ++e) {
    const double width = edges[e] - edges[e - 1];
    const double share = std::cbrt(width) / total;
    const int panels = 2 + static_cast<int>(share * harmonics);
    for (int panel = 0; panel < panels; ++panel) {
      for (std::size_t q = 0; q < Rule::weights().size(); ++q) {
        for (const double side : {-0.5, 0.5}) {
          const double t = (panel + 0.5 + side * Rule::abscissa()[q]) / panels;
          samples.push_back({.v = stack.period * (start + share * t),
                             .y = edges[e - 1] + width * (t - crowding * std::sin(2 * pi * t) / (2 * pi)),
                             .dv = share * Rule::weights()[q] / (2 * panels),
                             .m = width / (share * stack.period) * (1 - crowding * std::cos(2 * pi * t))});
        }
      }
    }
    start += share;
  }
  return samples;
}

MatrixXcd times(const MatrixXcd& a, const MatrixXcd& b) { return a * b; }
MatrixXcd inverse_of(const MatrixXcd& a) { return a.partialPivLu().inverse(); }

/// A layer's field is `fields` times the amplitudes c of its modes, and its flux is `fluxes` times dc/dx.
/// Each of the two matrices is the inverse of the other's adjoint.
struct Modes {
  MatrixXcd fields;
  MatrixXcd fluxes;
  VectorXcd rates;  ///< i beta, of the modes that travel or decay toward +x

  /// From the field to the flux, given the matrix from c to dc/dx.
  [[nodiscard]] MatrixXcd admittance(const MatrixXcd& slopes) const {
    return times(times(fluxes, slopes), fluxes.adjoint());
  }
};

class Series {
 public:
  Series(const LamellarStack& stack, bool is_ez, double k, double along, int harmonics)
      : period_(stack.period),
        is_ez_(is_ez),
        k_(k),
        samples_(samples_of(stack, harmonics)),
        wavenumbers_(2 * harmonics + 1) {
    for (int n = -harmonics; n <= harmonics; ++n) wavenumbers_(n + harmonics) = along + 2 * pi * n / period_;
    plain_ = product_with({}, 0);
  }

  [[nodiscard]] Modes modes_of(const Layer& layer) const {
    const MatrixXcd epsilon = product_with(layer, 1);
    const MatrixXcd weight = is_ez_ ? plain_ : product_with(layer, -1);
    const MatrixXcd stiffness =
        wavenumbers_.asDiagonal() * inverse_of(is_ez_ ? plain_ : epsilon) * wavenumbers_.asDiagonal();
    // The eigenvalues are 1 / (ceiling - beta^2), so that the fastest decays do not round the travelling
    // modes.
    double ceiling = layer.epsilon;
    for (const LamellarStack::Bar& bar : layer.bars) ceiling = std::max(ceiling, bar.epsilon);
    ceiling = 2 * ceiling * k_ * k_ + 1 / (period_ * period_);
    const Eigen::GeneralizedSelfAdjointEigenSolver<MatrixXcd> solver(
        weight, ceiling * weight + stiffness - k_ * k_ * (is_ez_ ? epsilon : plain_));
    Modes modes{solver.eigenvectors(), {}, VectorXcd(wavenumbers_.size())};
    for (Eigen::Index n = 0; n < wavenumbers_.size(); ++n) {
      modes.fields.col(n) /= std::sqrt(solver.eigenvalues()(n));
      modes.rates(n) = Complex(0, 1) * std::sqrt(Complex(ceiling - 1 / solver.eigenvalues()(n)));
    }
    modes.fluxes = inverse_of(modes.fields).adjoint();
    return modes;
  }

  /// The series of exp(i wavenumber y).
  [[nodiscard]] MatrixXcd plane_wave(double wavenumber) const {
    MatrixXcd wave = MatrixXcd::Zero(wavenumbers_.size(), 1);
    for (Eigen::Index n = 0; n < wave.size(); ++n) {
      for (const Sample& at : samples_)
        wave(n) += std::polar(at.dv, wavenumber * at.y - wavenumbers_(n).real() * at.v);
    }
    return wave;
  }

  /// The square of that wave's amplitude in a field.
  [[nodiscard]] double intensity(double wavenumber, const MatrixXcd& field) const {
    return std::norm(times(plane_wave(wavenumber).adjoint(), times(plain_, field))(0));
  }

 private:
  /// [eps^power]
  [[nodiscard]] MatrixXcd product_with(const Layer& layer, int power) const {
    const Eigen::Index size = wavenumbers_.size();
    std::vector<Complex> coefficients(size);
    for (const Sample& at : samples_) {
      double epsilon = layer.epsilon;
      for (const LamellarStack::Bar& bar : layer.bars) {
        if (std::abs(std::remainder(at.y - bar.center, period_)) <= bar.width / 2) epsilon = bar.epsilon;
      }
      Complex term = std::pow(epsilon, power) * at.m * at.dv;
      const Complex turn = std::polar(1.0, -2 * pi * at.v / period_);
      for (Complex& coefficient : coefficients) {
        coefficient += term;
        term *= turn;
      }
    }
    MatrixXcd product(size, size);
    for (Eigen::Index i = 0; i < size; ++i) {
      for (Eigen::Index j = 0; j < size; ++j)
        product(i, j) = i >= j ? coefficients[i - j] : std::conj(coefficients[j - i]);
    }
    return product;
  }

  double period_;
  bool is_ez_;
  double k_;
  std::vector<Sample> samples_;
  VectorXcd wavenumbers_;
  MatrixXcd plain_;  ///< [1]
};

/// What lies beyond a face, as two maps of the field on it: to the flux there, and to the field on the last
/// face.
struct Beyond {
  MatrixXcd admittance;
  MatrixXcd passage;

  /// Moves the face back across a layer. Only decaying exponentials appear, so any thickness is safe.
  void prepend(const Modes& modes, double thickness) {
    const MatrixXcd rates = modes.rates.asDiagonal();
    const MatrixXcd identity = MatrixXcd::Identity(rates.rows(), rates.cols());
    const MatrixXcd slopes = times(times(modes.fields.adjoint(), admittance), modes.fields);
    const VectorXcd crossing = (thickness * modes.rates).array().exp();
    // The backward amplitudes from the forward ones, on the far face and then on the near one.
    const MatrixXcd far = times(inverse_of(rates + slopes), rates - slopes);
    const MatrixXcd near = crossing.asDiagonal() * far * crossing.asDiagonal();
    const MatrixXcd forward = inverse_of(identity + near);
    admittance = modes.admittance(times(rates, 2 * forward - identity));
    passage = times(times(times(passage, modes.fields), (identity + far) * crossing.asDiagonal()),
                    times(forward, modes.fluxes.adjoint()));
  }
};

}  // namespace

std::vector<Efficiency> efficiencies(const LamellarStack& stack, Polarization polarization, double frequency,
                                     double angle, int harmonics) {
  if (!(frequency > 0 && std::abs(angle) < 90 && harmonics > 0)) {
    throw InputError(
        fmt::format("frequency = {}, angle = {} and harmonics = {}; give an angle between -90 and 90, "
                    "and make the others positive",
                    frequency, angle, harmonics));
  }
  const bool is_ez = polarization == Polarization::ez;
  const double k = 2 * pi * frequency;
  const double along = k * std::sqrt(stack.epsilon_before) * std::sin(angle * pi / 180);
  const Series series(stack, is_ez, k, along, harmonics);
  const auto half_space = [&](double epsilon) {
    const Modes modes = series.modes_of({.epsilon = epsilon});
    return modes.admittance(modes.rates.asDiagonal());
  };
  Beyond beyond{half_space(stack.epsilon_after), MatrixXcd::Identity(2 * harmonics + 1, 2 * harmonics + 1)};
  for (std::size_t n = stack.layers.size(); n-- > 0;) {
    beyond.prepend(series.modes_of(stack.layers[n]), stack.layers[n].thickness);
  }
  // On the first face, the flux is entry (incident - reflected).
  const MatrixXcd entry = half_space(stack.epsilon_before);
  const MatrixXcd incident = series.plane_wave(along);
  const MatrixXcd first = times(inverse_of(beyond.admittance + entry), times(entry, 2 * incident));
  const MatrixXcd last = times(beyond.passage, first);

  const auto power = [&](double wavenumber, double epsilon) {
    return std::sqrt(std::max(0.0, k * k * epsilon - wavenumber * wavenumber)) / (is_ez ? 1 : epsilon);
  };
  std::vector<Efficiency> orders;
  for (int order = -harmonics; order <= harmonics; ++order) {
    const double wavenumber = along + 2 * pi * order / stack.period;
    const double back = power(wavenumber, stack.epsilon_before) / power(along, stack.epsilon_before);
    const double on = power(wavenumber, stack.epsilon_after) / power(along, stack.epsilon_before);
    if (back == 0 && on == 0) continue;
    orders.push_back({order, back * series.intensity(wavenumber, first - incident),
                      on * series.intensity(wavenumber, last)});
  }
  return orders;
}

double transmittance(const std::vector<Efficiency>& orders) {
  double sum = 0;
  for (const Efficiency& order : orders) sum += order.transmitted;
  return sum;
}

}  // namespace seamwave::verify
