#include "simulation/forecast/layer_advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "geometry/plane.hpp"
#include "simulation/scene/open_axis.hpp"
#include "simulation/scene/source_summary.hpp"

namespace seamwave::simulation {

namespace {

using std::numbers::pi;

/// An echo of this amplitude from each end changes a power by up to 1%.
constexpr double strong_echo = 2.5e-3;
/// In wavelengths of the fastest medium. Along ground of index 4, a field is 15% off with layers of a
/// fifteenth of a wavelength, 2% with a seventh, 0.2% with a third, and 0.03% with a half.
constexpr double thinnest_entered = 1.0 / 3;
constexpr double good_entered = 0.5;

/// Those that the results are about and that a source excites, in cycles per cell. Of a long list, a few
/// dozen.
std::vector<double> frequencies_of(const Scene& scene) {
  std::set<double> all;
  for (const Monitor& monitor : scene.monitors) {
    std::visit(
        [&]<class Kind>(const Kind& kind) {
          if constexpr (requires { kind.frequencies; })
            all.insert(kind.frequencies.begin(), kind.frequencies.end());
          if constexpr (std::is_same_v<Kind, ProbeMonitor> || requires { kind.times; }) {
            for (const Source& source : scene.problem.sources) all.insert(waveform_of(source).frequency);
          }
        },
        monitor.kind);
  }
  const SourceSummary sources(scene.problem);
  const std::size_t stride = all.size() / 50 + 1;
  std::vector<double> frequencies;
  std::size_t count = 0;
  for (const double frequency : all) {
    if (count++ % stride == 0 && sources.strength(frequency, frequency) >= SourceSummary::weak)
      frequencies.push_back(frequency / scene.problem.domain.resolution);
  }
  return frequencies;
}

/// From a point source to a place where a monitor reads, in cells.
struct Path {
  Point from;
  Point to;
};

/// The longest few, along which the direct wave is weakest.
std::vector<Path> paths_in(const Scene& scene, const geometry::Frame& frame) {
  constexpr std::size_t most = 3;
  std::vector<Path> paths;
  for (const Source& source : scene.problem.sources) {
    const auto* point = std::get_if<PointSource>(&source);
    if (point == nullptr) continue;
    const auto add = [&](Point to) {
      paths.push_back({frame.to_cells(point->position), frame.to_cells(to)});
    };
    for (const Monitor& monitor : scene.monitors) {
      if (const auto* probe = std::get_if<ProbeMonitor>(&monitor.kind)) add(probe->position);
      if (const auto* flux = std::get_if<FluxMonitor>(&monitor.kind)) add(0.5 * (flux->from + flux->to));
    }
    std::ranges::sort(paths, std::greater<>(),
                      [](const Path& path) { return geometry::distance(path.from, path.to); });
    paths.resize(std::min(paths.size(), most));
  }
  return paths;
}

double aside(const Path& path, const OpenAxis& axis) {
  return std::abs((path.to - path.from).*geometry::other_than(axis.along));
}

/// Across the axis from a path's start to the nearer wall, and back to its end.
double by_wall(const Path& path, const OpenAxis& axis) {
  const double sum = (path.from + path.to).*axis.along;
  return std::min(sum, 2.0 * axis.layers.cells - sum);
}

/// The sine of the widest angle at which an echo passes along a path.
double widest_sine(const std::vector<Path>& paths, const OpenAxis& axis) {
  double sine = 0;
  for (const Path& path : paths) {
    if (aside(path, axis) > 0)
      sine = std::max(sine, aside(path, axis) / std::hypot(aside(path, axis), by_wall(path, axis)));
  }
  return sine;
}

/// The strongest echo of a source's whole field over its direct wave, where a wall is within a wavelength.
double near_field_echo(const std::vector<Path>& paths, const OpenAxis& axis, double frequency) {
  const double wavelength = axis.media.back().speed / frequency;
  double strongest = 0;
  for (const Path& path : paths) {
    const double gaps = by_wall(path, axis) - 2 * axis.layers.thickness;
    if (gaps < 0 || by_wall(path, axis) > 2 * wavelength || aside(path, axis) > 50 * wavelength) continue;
    // |H0(x)| is near sqrt(2 / (pi x)), and the power that a source gives goes with J0(0) = 1.
    const double direct =
        1 / std::sqrt(std::max(1.0, pi * pi * geometry::distance(path.from, path.to) / wavelength));
    const auto echo =
        axis.response(axis.media.back()).point_echo(2 * pi * frequency, gaps, aside(path, axis));
    strongest = std::max(strongest, std::abs(echo) / direct);
  }
  return strongest;
}

struct Echo {
  double size = 0;
  double frequency = 0;
  double sine = 0;  ///< of its angle from the normal
};

/// `sine` is for an axis along which every wavenumber fits, and `orders` is how many count on any other.
Echo strongest_echo(const OpenAxis& axis, const std::vector<double>& frequencies, double sine,
                    std::size_t orders) {
  Echo strongest;
  for (const OpenAxis::Medium medium : axis.media) {
    const double speed = medium.speed;
    const schemes::LayerResponse response = axis.response(medium);
    for (const double frequency : frequencies) {
      const double omega = 2 * pi * frequency;
      // Under four cells a wavelength it is the grid that is at fault.
      if (omega / speed > pi / 2) continue;
      std::vector<double> wavenumbers = axis.wavenumbers.value_or(std::vector{0.0, sine * omega / speed});
      if (axis.wavenumbers) wavenumbers.resize(std::min(orders, wavenumbers.size()));
      for (const double k : wavenumbers) {
        if (response.cutoff(k) >= omega) break;
        const double size = response.reflection(k, omega);
        if (size > strongest.size) strongest = {size, frequency, k * speed / omega};
      }
    }
  }
  return strongest;
}

/// A thickness, up to 16 times the present one, that would do.
std::optional<double> thickness_for(OpenAxis axis, const std::vector<double>& frequencies, double sine,
                                    std::size_t orders) {
  schemes::LayerPair& layers = axis.layers;
  for (int trial = 0; trial < 8; ++trial) {
    layers.thickness = std::ceil(std::numbers::sqrt2 * layers.thickness);
    layers.cells = std::max(layers.cells, 3 * static_cast<int>(layers.thickness));
    if (layers.is_pml())
      layers.stretched = schemes::LayerPair::cells_to_stretch(layers.thickness, axis.is_entered);
    if (strongest_echo(axis, frequencies, sine, orders).size < strong_echo / 2) return layers.thickness;
  }
  return {};
}

}  // namespace

std::vector<std::string> advice_on_layers(const Scene& scene, const schemes::Model& model) {
  const std::vector<double> frequencies = frequencies_of(scene);
  if (frequencies.empty()) return {};
  const geometry::Frame& frame = model.geometry.frame();
  const std::vector<Path> paths = paths_in(scene, frame);
  const double pml = scene.problem.domain.pml;
  // In a uniform cell, a plane wave or a sheet of current excites only the lowest order.
  const bool has_point = std::ranges::any_of(scene.problem.sources, [](const Source& source) {
    return std::holds_alternative<PointSource>(source);
  });
  const std::size_t orders = has_point || !model.geometry.interfaces().empty() ? 200 : 1;

  for (const OpenAxis& axis : open_axes(model, scene.settings.scheme)) {
    const double wavelength = axis.media.back().speed / frequencies.front();
    if (axis.is_entered && !axis.layers.is_absorber &&
        axis.layers.thickness < thinnest_entered * wavelength) {
      return {fmt::format(
          "domain.pml = {} is only {:.2g} of the wavelength at frequency {:.4g}, and a substrate or a guide "
          "enters the layers, whose evanescent fields they then reflect, so results may be several per cent "
          "off: make it {:.3g} or more, and enlarge domain.size by twice the difference",
          pml, axis.layers.thickness / wavelength, frequencies.front() / frame.spacing,
          good_entered * wavelength * frame.spacing)};
    }
    const double sine = widest_sine(paths, axis);
    const Echo echo = strongest_echo(axis, frequencies, sine, orders);
    if (echo.size < strong_echo) {
      const double near = axis.wavenumbers ? 0 : near_field_echo(paths, axis, frequencies.front());
      if (near < strong_echo) continue;
      return {fmt::format(
          "domain.size leaves the layers of {} within the near field of a point source, whose echo is {:.2g} "
          "of its direct wave at frequency {:.4g}: enlarge it along {} by {:.3g}, a wavelength",
          axis.name(), near, frequencies.front() / frame.spacing, axis.name(), wavelength * frame.spacing)};
    }
    const std::optional<double> thickness = thickness_for(axis, frequencies, sine, orders);
    const std::string remedy =
        thickness ? fmt::format("make it {:.3g} or more, and enlarge domain.size by twice the difference",
                                1.005 * *thickness * frame.spacing)
        : axis.wavenumbers
            ? "a wave so near its cutoff needs an absorber of many wavelengths, or another frequency"
            : fmt::format("enlarge domain.size along {}", axis.name());
    return {fmt::format(
        "domain.pml = {} reflects {:.2g} of a wave of frequency {:.4g} that meets the {} of {} at {:.0f} "
        "degrees: {}",
        pml, echo.size, echo.frequency / frame.spacing, axis.layers.is_absorber ? "absorber" : "PML",
        axis.name(), std::asin(std::min(1.0, echo.sine)) * 180 / pi, remedy)};
  }
  return {};
}

}  // namespace seamwave::simulation
