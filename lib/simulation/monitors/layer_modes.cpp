#include "simulation/monitors/layer_modes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace seamwave::simulation {

namespace {

/// A mode between the device and a layer needs an echo of size 1 at its own complex frequency. A fit finds
/// only a blend of such modes, which is nearer the real axis.
constexpr double sustaining_echo = 0.3;
/// Above it a mode with such an echo may still be the device's, and is kept.
constexpr double highest_layer_q = 50;
/// Relative errors that are worth a warning.
constexpr double error_in_q = 0.03;
constexpr double error_in_frequency = 1e-3;
/// What the grid of a PML reflects of a curved near field. Rings in tight boxes give 3e-5 to 3e-4.
constexpr double near_field_echo = 1e-4;

/// What returns to the device from the layers of one axis.
struct Echoes {
  double travelling = 0;
  double evanescent = 0;
  /// The relative change of the complex frequency, were all the mode's energy in the evanescent tails.
  double shift = 0;
  double slowest_decay = HUGE_VAL;  ///< of those tails, per cell
  bool can_radiate = false;
};

Echoes echoes_on(const OpenAxis& axis, Point probe, std::complex<double> omega) {
  const auto [low, high] = axis.device.value_or(std::pair(probe.*axis.along, probe.*axis.along));
  Echoes echoes;
  for (const OpenAxis::Medium medium : axis.media) {
    const double speed = medium.speed;
    const double gap =
        std::max(0.0, (medium.end == 0 ? low : axis.layers.cells - high) - axis.layers.thickness);
    const schemes::LayerResponse response = axis.response(medium);
    for (const double k : axis.wavenumbers.value_or(std::vector{0.0})) {
      const double cutoff = response.cutoff(k);
      if (cutoff < omega.real()) {
        echoes.can_radiate = true;
        echoes.travelling = std::max(echoes.travelling, response.reflection(k, omega, gap));
        continue;
      }
      const double echo = response.reflection(k, omega, gap);
      const double steepness = std::pow(cutoff / omega.real(), 2) - 1;
      echoes.evanescent = std::max(echoes.evanescent, echo);
      echoes.shift = std::max(echoes.shift, 2 * echo * std::min(1.0, steepness));
      echoes.slowest_decay = std::min(echoes.slowest_decay, omega.real() / speed * std::sqrt(steepness));
      // Those of higher orders fall faster still.
      break;
    }
  }
  return echoes;
}

/// A wave exp(i m theta) tunnels out to its caustic at r = m / k. This is the logarithm of how far its
/// intensity falls from the radius `from` to there.
double barrier(double k, double caustic, double from) {
  if (from >= caustic) return 0;
  return 2 * k * caustic * (std::acosh(caustic / from) - std::sqrt(1 - std::pow(from / caustic, 2)));
}

/// A mode of high Q has a near field far stronger than what it radiates. If a PML would reflect enough of
/// that to matter, this gives the cells by which to move it out. The device counts as a disc, whose Q is its
/// barrier's.
std::optional<double> room_for_near_field(const OpenAxis& axis, double omega, double q) {
  if (!axis.device || axis.wavenumbers) return {};
  const auto [low, high] = *axis.device;
  const double k = omega / axis.media.back().speed;
  const double radius = (high - low) / 2;
  // A single flat interface holds no such mode.
  if (!(radius > 0)) return {};
  const double reach = radius + std::min(axis.layers.clearance(low), axis.layers.clearance(high)) -
                       (axis.layers.is_absorber ? axis.layers.thickness : axis.layers.stretched);
  // With no barrier at all, Q is about the radians of a round trip.
  const double depth = std::log(q / std::max(1.0, 2 * k * radius));
  double caustic = radius;
  while (barrier(k, caustic, radius) < depth) caustic *= 1.01;
  const double echo = axis.layers.is_absorber ? 100 * near_field_echo : near_field_echo;
  if (echo * std::exp(barrier(k, caustic, reach)) < error_in_q) return {};
  return caustic - reach;
}

}  // namespace

ModeVerdict judge_mode(const std::vector<OpenAxis>& axes, const geometry::Frame& frame, Point probe,
                       std::complex<double> omega) {
  const double q = omega.imag() < 0 ? -omega.real() / (2 * omega.imag()) : HUGE_VAL;
  ModeVerdict verdict{.is_guided = !axes.empty()};
  for (const OpenAxis& axis : axes) {
    const Echoes echoes = echoes_on(axis, probe, omega);
    const double echo = std::max(echoes.travelling, echoes.evanescent);
    verdict.is_guided = verdict.is_guided && !echoes.can_radiate;
    // A guided mode decays only as fast as the echo of its tails can make it.
    if (verdict.is_guided && q < 10 * highest_layer_q && 1 / (2 * q) > 10 * echoes.shift)
      return {.is_of_layers = true};
    if (echo > sustaining_echo && q < highest_layer_q) return {.is_of_layers = true};
    const auto enlarge = [&](double cells) {
      return fmt::format("enlarge domain.size along {} by {:.2g} or more", axis.name(),
                         2.1 * cells * frame.spacing);
    };
    // Three lengths of decay further off, the echo is 400 times weaker.
    const double tail_room = 3 / echoes.slowest_decay;
    // A thicker PML stretches hardly more, so it helps little against a wave that grazes it.
    const std::string thicken = axis.layers.is_pml() && axis.wavenumbers
                                    ? "make that boundary an absorber, of four wavelengths or more"
                                    : "thicken domain.pml";
    const bool has_q = echoes.can_radiate && std::isfinite(q);
    if (echo > sustaining_echo) {
      verdict.doubt = fmt::format("that may be one of the absorbing layers, which reflect {:.2g} of it: {}",
                                  echo, echoes.evanescent == echo ? enlarge(tail_room) : thicken);
    } else if (echoes.shift > error_in_frequency) {
      verdict.doubt = fmt::format(
          "whose tail reaches the absorbing layers, so its frequency may be off by up to {:.1g} of itself: "
          "{}",
          echoes.shift, enlarge(tail_room));
    } else if (has_q && 2 * q * echoes.shift > error_in_q) {
      verdict.doubt = fmt::format("whose tail reaches the absorbing layers, so its Q may be theirs: {}",
                                  enlarge(tail_room));
    } else if (has_q && 2 * echoes.travelling > error_in_q) {
      verdict.doubt =
          fmt::format("whose Q may be off by up to {:.0f}%, since the absorbing layers reflect: {}",
                      200 * echoes.travelling, thicken);
    } else if (const auto room = has_q ? room_for_near_field(axis, omega.real(), q) : std::nullopt) {
      verdict.doubt = fmt::format(
          "whose Q of {:.2g} may be far off, since its near field reaches the absorbing layers: enlarge "
          "domain.size by {:.2g} or more",
          q, 2.1 * *room * frame.spacing);
    }
  }
  return verdict;
}

}  // namespace seamwave::simulation
