// A PML absorbs every wave that travels, but only turns the phase of an evanescent one, which may then gain
// energy. Where the other axis is periodic or has walls, a guided wave never leaves, so that gain adds up
// without end. But only a few wavenumbers fit such an axis, so a layer can be made passive for all of them:
//
//   - A frequency shift near the lowest cutoff makes the stretch real below it, so tails decay in the layer.
//   - In the conservative scheme, which steps only the z field, a conductivity takes what gain is left for
//     the lowest wavenumber, and a viscosity that for the others.
//   - In cfm-yee and cfm4 a loss on the H that is normal to the layer takes it for all. That is implicit and
//     reads no neighbour, so it suits a step in place, and the multistep method.
//
// Each loss is about the least that will do. A wave that meets the layer head on feels none of this.
#pragma once

#include <array>
#include <vector>

#include "schemes/model.hpp"
#include "schemes/open/layer_response.hpp"

namespace seamwave::schemes {

/// The sizes of the wavenumbers that fit an axis without layers, rising, up to pi.
std::vector<double> wavenumbers_along(const grid::Axis& axis);

/// The least and the greatest wave speed in the layer at one end (0 for low) of an axis (0 for x), or the
/// only one.
std::vector<double> speeds_in_layer(const Model& model, int axis, int end);

/// For the conservative scheme's PML on an axis. It is zero if the other axis has layers too, if nothing can
/// guide a wave, or if the layer is too thin beside the other axis for a weak loss to do.
AxisDamping passive_damping(const Model& model, int axis);
/// The same for the split PML of cfm-yee and cfm4.
AxisDamping passive_split_damping(const Model& model, int axis);

}  // namespace seamwave::schemes
