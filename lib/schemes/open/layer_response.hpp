// What one absorbing layer does to a wave exp(i (k s - omega t)), where s runs along the layer. In a uniform
// medium each such wave obeys a recurrence along a line of nodes, which is solved here. All is in cells.
#pragma once

#include <array>
#include <complex>
#include <vector>

#include "schemes/open/absorbing_layers.hpp"

namespace seamwave::schemes {

/// What is added to a PML so that it gives no energy to a guided wave. See schemes/open/passive_pml.hpp.
struct PmlDamping {
  double shift = 0;         ///< added to LayerPair::shift
  double conductivity = 0;  ///< adds profile * conductivity * w_t to w_tt
  double viscosity = 0;     ///< adds profile * viscosity * k^2 w_t
  double normal_loss = 0;   ///< the H that is normal to the layer decays at profile times this rate

  /// It rises from 0, where a layer begins, to 1 at the wall.
  static double profile(const LayerPair& layers, double position);
};

/// At the low and the high end of an axis, whose media may differ.
struct AxisDamping {
  std::array<PmlDamping, 2> ends;

  [[nodiscard]] const PmlDamping& at(const LayerPair& layers, double position) const {
    return ends[2 * position < layers.cells ? 0 : 1];
  }
};

class LayerResponse {
 public:
  /// `speed` is that of the medium in the layer.
  LayerResponse(const LayerPair& layers, const PmlDamping& damping, double speed, double dt);

  /// The frequency below which a wave of wavenumber k is evanescent.
  [[nodiscard]] double cutoff(double k) const;
  /// Whether the layer takes energy from that wave, or at least gives none.
  [[nodiscard]] bool is_passive(double k, double omega) const;
  /// The size of the reflected wave over that of the outgoing one, `gap` cells before the layer. An
  /// evanescent wave falls over that way, and one that decays in time, with Im omega < 0, rises.
  [[nodiscard]] double reflection(double k, std::complex<double> omega, double gap = 0) const;
  /// The field that a point source sends back by way of the layer, over H0(k r) for the direct one. `gaps` is
  /// the sum of the source's and the observer's distances from the layer, and `aside` is how far apart they
  /// are along it.
  [[nodiscard]] std::complex<double> point_echo(double omega, double gaps, double aside) const;

 private:
  struct Wave {
    std::complex<double> z;          ///< the outgoing wave is w[j] = z^j
    std::complex<double> reflected;  ///< over the outgoing one, at the layer's face
  };
  [[nodiscard]] Wave wave(double k, std::complex<double> omega) const;
  /// The lambda of w[j+1] - 2 w[j] + w[j-1] = lambda w[j], outside the layer.
  [[nodiscard]] std::complex<double> lambda(double k, std::complex<double> omega) const;
  /// (w[j+1] - w[j]) / w[j] at the innermost node j of the layer, counting from the wall.
  [[nodiscard]] std::complex<double> admittance(double k, std::complex<double> omega) const;

  struct Cell {
    double face_sigma;  // on the side of the wall
    double sigma;
    double loss;
    double profile;
  };
  std::vector<Cell> cells_;  // from the wall
  double shift_;
  PmlDamping damping_;
  double speed_;
  double dt_;
};

}  // namespace seamwave::schemes
