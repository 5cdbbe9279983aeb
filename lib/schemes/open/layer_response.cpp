#include "schemes/open/layer_response.hpp"

#include <algorithm>
#include <cmath>

namespace seamwave::schemes {

namespace {

using Complex = std::complex<double>;
constexpr Complex i{0, 1};

/// What minus a second difference does to exp(i k s).
double second_difference(double k) { return 4 * std::pow(std::sin(k / 2), 2); }

}  // namespace

double PmlDamping::profile(const LayerPair& layers, double position) {
  // A smooth rise reflects less, but leaves the front of a thin layer so bare that it would need a viscosity
  // past the limit of the time step.
  const double power = std::clamp(layers.thickness / 10, 1.0, 2.0);
  return std::pow(std::max(0.0, 1 - layers.clearance(position) / layers.thickness), power);
}

LayerResponse::LayerResponse(const LayerPair& layers, const PmlDamping& damping, double speed, double dt)
    : layers_(layers), damping_(damping), speed_(speed), dt_(dt) {}

double LayerResponse::cutoff(double k) const {
  return 2 / dt_ * std::asin(std::min(1.0, speed_ * dt_ / 2 * std::sqrt(second_difference(k))));
}

// Second differences stand for the scheme's own. Its stencil is a polynomial in the stretched second
// difference, so this changes only which frequency has a given lambda, and by little.
Complex LayerResponse::lambda(double k, Complex omega) const {
  const Complex in_time = 2 / (speed_ * dt_) * std::sin(omega * dt_ / 2.0);
  return second_difference(k) - in_time * in_time;
}

Complex LayerResponse::admittance(double k, Complex omega) const {
  const Complex pole = layers_.shift() + damping_.shift - i * (2 / dt_) * std::tan(omega * dt_ / 2.0);
  const auto stretch = [&](double position) { return 1.0 + layers_.sigma(position) / pole; };
  const Complex lossless = lambda(k, omega);
  const Complex per_loss = -i * std::sin(omega * dt_) / (dt_ * speed_ * speed_);
  const double damping = damping_.conductivity + damping_.viscosity * second_difference(k);
  // The wall is odd, so w[-1] = -w[0].
  Complex ratio = 2.0 / stretch(0);
  for (int j = 0; j < static_cast<int>(std::ceil(layers_.thickness)); ++j) {
    if (j > 0) ratio /= 1.0 + ratio * stretch(j);
    const double loss = 2 * layers_.loss(j + 0.5) + damping * PmlDamping::profile(layers_, j + 0.5);
    ratio += stretch(j + 0.5) * (lossless + per_loss * loss);
  }
  return ratio;
}

bool LayerResponse::is_passive(double k, double omega) const {
  const Complex ratio = admittance(k, omega);
  constexpr double rounding = 1e-12;
  return ratio.imag() <= rounding * std::abs(ratio);
}

double LayerResponse::reflection(double k, Complex omega, double gap) const {
  // The outgoing wave is w[j] = z^j. Above the cutoff it is continued from real frequencies, where Im z < 0.
  const Complex own = lambda(k, omega);
  const Complex square = own * (1.0 + own / 4.0);
  const Complex z =
      1.0 + own / 2.0 + (omega.real() < cutoff(k) ? std::sqrt(square) : -i * std::sqrt(-square));
  const Complex next = 1.0 + admittance(k, omega);
  return std::abs((next - z) / (next - 1.0 / z)) * std::pow(std::abs(z), -1 - 2 * gap);
}

}  // namespace seamwave::schemes
