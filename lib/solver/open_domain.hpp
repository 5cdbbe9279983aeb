// What a monitor needs to know of the layers and the plane waves, in the user's units.
// For a waveform's value, spectrum, end and band, see schemes/open/waveform.hpp.
#pragma once

#include <complex>
#include <optional>

#include "schemes/model.hpp"
#include "schemes/open/waveform.hpp"

namespace seamwave::solver {

/// The domain without its absorbing layers.
Box interior_of(const schemes::Model& model);

/// The box that the plane waves fill, if there are any. Its sides are 8 cells inside the layers, or as few as
/// 2 where a shape needs the room. Along an axis without layers it spans the domain.
std::optional<Box> total_field_box(const schemes::Model& model);

/// The integral of z exp(2 pi i f t) dt for the exact z field of the pulsed plane waves, at any point.
std::complex<double> incident_spectrum(const schemes::Model& model, Point at, double frequency);

}  // namespace seamwave::solver
