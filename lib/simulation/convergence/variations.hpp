// The scenes that show the errors which no finer grid would.
#pragma once

#include <array>

#include "seamwave/scene.hpp"

namespace seamwave::simulation {

/// The order is that of the runs, and of their records in a checkpoint.
enum class Variation {
  wider,          ///< the absorbing layers are moved away from the device
  thicker,        ///< they grow outward, by as much and then by their own thickness again
  longer,         ///< the run goes on, with only the monitors that its end affects
  thicker_finer,  ///< `thicker` on the next grid, where the coarser may overstate the error
};

inline constexpr std::array all_variations{Variation::wider, Variation::thicker, Variation::longer,
                                           Variation::thicker_finer};

/// Absent if the variation would change no result. Throws InputError if it cannot be made.
/// `end` is the time at which the scene's own run ends.
std::optional<Scene> varied(const Scene& scene, Variation variation, double end);

/// Whether a PML has a reflection that a finer grid would lower: it has few cells, or an interface enters it
/// or comes within a few cells.
bool overstates_reflection(const Scene& scene);

/// A plane wave's box lies just inside the layers, and sets both the wave's phase and which monitors see it.
/// So under one the layers' inner edges stay, and the wider margin is made within the layers.
bool has_plane_wave(const Problem& problem);

bool has_spectra(const Monitor& monitor);

/// Whether a monitor's spectra tend to a limit as the run goes on.
bool spectra_settle(const Problem& problem, const Monitor& monitor);

}  // namespace seamwave::simulation
