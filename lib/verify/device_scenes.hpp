// Scenes whose results are known, and how far a run of each is from them.
#pragma once

#include "seamwave/scene.hpp"
#include "verify/devices.hpp"

namespace seamwave::verify {

/// `count` evenly spaced values, with both ends.
std::vector<double> evenly(double first, double last, int count);

/// The default Ring in a square of 16, with layers of 4, rung by a point source. Its one monitor fits
/// resonances.
Scene ring_scene(Polarization polarization, double resolution);
/// The exact modes in that scene's band with m from 3 to 5, in that order.
std::vector<Resonance> ring_modes(Polarization polarization);
/// Throws RunError if there is none.
std::size_t nearest_mode(const Results& results, double frequency);

/// The default MieCylinder under a pulse. Its one monitor takes the width at frequencies from 0.3 to 1.2.
Scene mie_scene(Polarization polarization, double resolution);

struct MieErrors {
  double width = 0;    ///< the largest, relative
  double pattern = 0;  ///< the largest, as a share of the forward peak at its frequency
};
MieErrors mie_errors(const Scene& scene, const Results& results);

/// A slab of thickness 0.53 and index 2 under a plane wave. Its monitors take the reflected and transmitted
/// power.
Scene slab_scene(Polarization polarization, double resolution);

struct SlabErrors {
  double balance = 0;        ///< the largest of |R + T - 1|
  double transmittance = 0;  ///< against Airy's formula
};
SlabErrors slab_errors(const Scene& scene, const Results& results);

/// A guide of width 1 and epsilon 12 with a square bend. Its monitors are the four sides of a box about the
/// bend, of which the first faces the source.
Scene bend_scene(Polarization polarization, double resolution);
/// The largest of |out / in - 1|.
double bend_imbalance(const Results& results);

/// A small scene with a monitor of every kind, whose lengths are in units of `unit` micrometres.
Scene every_monitor_scene(double unit, Scheme scheme = Scheme::conservative);
/// The largest difference between two runs of it, in any result, as a share of that result's peak.
double difference_between(const Results& first, double first_unit, const Results& second, double second_unit);

}  // namespace seamwave::verify
