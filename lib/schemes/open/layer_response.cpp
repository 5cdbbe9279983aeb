#include "schemes/open/layer_response.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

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
    : shift_(layers.shift() + damping.shift), damping_(damping), speed_(speed), dt_(dt) {
  for (int j = 0; j < static_cast<int>(std::ceil(layers.thickness)); ++j)
    cells_.push_back(
        {layers.sigma(j), layers.sigma(j + 0.5), layers.loss(j + 0.5), PmlDamping::profile(layers, j + 0.5)});
}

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
  const Complex d_dt = -i * (2 / dt_) * std::tan(omega * dt_ / 2.0);
  const Complex per_sigma = 1.0 / (shift_ + d_dt);
  const Complex lossless = lambda(k, omega);
  const Complex per_loss = -i * std::sin(omega * dt_) / (dt_ * speed_ * speed_);
  const double damping = damping_.conductivity + damping_.viscosity * second_difference(k);
  const double along = second_difference(k);
  // The wall is odd, so w[-1] = -w[0].
  Complex ratio;
  for (const Cell& cell : cells_) {
    const Complex stretch = 1.0 + cell.face_sigma * per_sigma;
    ratio = &cell == cells_.data() ? 2.0 / stretch : ratio / (1.0 + ratio * stretch);
    Complex own = lossless + per_loss * (2 * cell.loss + damping * cell.profile);
    // The normal H carries the second difference along the layer, and its loss turns d/dt into d/dt + rate.
    if (const double rate = damping_.normal_loss * cell.profile; rate > 0)
      own -= along * rate / (d_dt + rate);
    ratio += (1.0 + cell.sigma * per_sigma) * own;
  }
  return ratio;
}

bool LayerResponse::is_passive(double k, double omega) const {
  const Complex ratio = admittance(k, omega);
  constexpr double rounding = 1e-12;
  return ratio.imag() <= rounding * std::abs(ratio);
}

LayerResponse::Wave LayerResponse::wave(double k, Complex omega) const {
  // Above the cutoff the outgoing wave is continued from real frequencies, where Im z < 0.
  const Complex own = lambda(k, omega);
  const Complex square = own * (1.0 + own / 4.0);
  const Complex z =
      1.0 + own / 2.0 + (omega.real() < cutoff(k) ? std::sqrt(square) : -i * std::sqrt(-square));
  const Complex next = 1.0 + admittance(k, omega);
  return {z, (z - next) / (next * z - 1.0)};
}

double LayerResponse::reflection(double k, Complex omega, double gap) const {
  const auto [z, reflected] = wave(k, omega);
  return std::abs(reflected) * std::pow(std::abs(z), -2 * gap);
}

// Sommerfeld's integral, (2 / pi) times that of reflected z^-gaps cos(k aside) / k_normal over k. The
// substitutions k = k0 sin(t) and k = k0 cosh(t) take out its singularity at the cutoff.
Complex LayerResponse::point_echo(double omega, double gaps, double aside) const {
  const double k0 = 2 * std::asin(std::min(1.0, std::sin(omega * dt_ / 2) / (speed_ * dt_)));
  // Past this the evanescent waves have fallen by exp(-8) on their way to the wall and back.
  const double highest = std::min(std::numbers::pi, k0 + 8 / (gaps + 2 * static_cast<double>(cells_.size())));
  const int points = 100 + static_cast<int>(2 * highest * aside);
  const auto term = [&](double k) {
    const auto [z, reflected] = wave(k, omega);
    return reflected * std::pow(z, -gaps) * std::cos(k * aside);
  };
  const double angle_step = std::numbers::pi / 2 / points;
  const double decay_step = std::acosh(std::max(1.0, highest / k0)) / points;
  Complex sum;
  for (int n = 0; n < points; ++n)
    sum += angle_step * term(k0 * std::sin((n + 0.5) * angle_step)) -
           i * decay_step * term(k0 * std::cosh((n + 0.5) * decay_step));
  return 2 / std::numbers::pi * sum;
}

}  // namespace seamwave::schemes
