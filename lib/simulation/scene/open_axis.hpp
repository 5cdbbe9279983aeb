#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "schemes/model.hpp"
#include "schemes/open/layer_response.hpp"
#include "seamwave/settings.hpp"

namespace seamwave::simulation {

/// An axis with absorbing layers, and how far they are from open space. Lengths and times are in cells.
struct OpenAxis {
  /// The slowest or the fastest medium in the layer at one end.
  struct Medium {
    int end = 0;  ///< 0 for the low one
    double speed = 0;
  };

  double Point::*along = nullptr;
  schemes::LayerPair layers;
  schemes::AxisDamping damping;
  double dt = 0;
  std::vector<Medium> media;  ///< by rising speed
  /// The wavenumbers that fit the other axis, rising. Absent if that has layers too, so that all fit.
  std::optional<std::vector<double>> wavenumbers;
  bool is_entered = false;  ///< by an interface
  /// The least and the greatest coordinate of the interfaces that keep clear of the layers.
  std::optional<std::pair<double, double>> device;

  [[nodiscard]] char name() const { return along == &Point::x ? 'x' : 'y'; }
  [[nodiscard]] schemes::LayerResponse response(Medium medium) const {
    return {layers, damping.ends[medium.end], medium.speed, dt};
  }
  /// From a coordinate to the nearer layer.
  [[nodiscard]] double gap_from(double position) const {
    return std::max(0.0, layers.clearance(position) - layers.thickness);
  }
};

std::vector<OpenAxis> open_axes(const schemes::Model& model, Scheme scheme);

}  // namespace seamwave::simulation
