#include "solver/open_domain.hpp"

#include <numbers>

#include "geometry/plane.hpp"

namespace seamwave::solver {

namespace {

/// The part of a box of cells that lies in the domain.
Box to_user(const geometry::Frame& frame, const Box& box) {
  return {frame.to_user({std::max(0.0, box.low.x), std::max(0.0, box.low.y)}),
          frame.to_user({std::min<double>(frame.nx, box.high.x), std::min<double>(frame.ny, box.high.y)})};
}

}  // namespace

Box interior_of(const schemes::Model& model) {
  return to_user(model.geometry.frame(), model.layers.interior());
}

std::optional<Box> total_field_box(const schemes::Model& model) {
  const std::optional<Box>& box = model.excitation.total_field;
  return box ? std::optional(to_user(model.geometry.frame(), *box)) : std::nullopt;
}

std::complex<double> incident_spectrum(const schemes::Model& model, Point at, double frequency) {
  const geometry::Frame& frame = model.geometry.frame();
  const double cycles = frequency * frame.spacing;
  std::complex<double> sum;
  for (const schemes::IncidentWave& wave : model.excitation.waves) {
    if (!wave.waveform.bandwidth) continue;
    const double index = std::sqrt(model.materials[0].epsilon({}) * model.materials[0].mu({}));
    const double delay = index * geometry::dot(wave.direction, frame.to_cells(at) - wave.entry);
    sum += std::polar(frame.spacing, 2 * std::numbers::pi * cycles * delay) *
           schemes::spectrum_of(wave.waveform, cycles);
  }
  return sum;
}

}  // namespace seamwave::solver
