#include "solver/make_excitation.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "geometry/gauss.hpp"
#include "geometry/plane.hpp"
#include "keys/problem_keys.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::solver {

namespace {

using schemes::Current;
using schemes::Excitation;
using schemes::Model;

/// Between the layers and the total-field box, in cells. The widest leaves room for a contour about the box.
constexpr int widest_gap = 8;
constexpr int narrowest_gap = 2;

/// Checks each field of one source, and puts it in cells.
struct ToCells {
  const std::string& source;
  const Model& model;

  void operator()(const keys::Key& key, double& value) const {
    const auto refuse = [&](std::string_view rest) {
      throw InputError(fmt::format("{}.{} = {}{}", source, key.name, value, rest));
    };
    if (key.positive && !(value > 0 && std::isfinite(value))) refuse(": give a positive number");
    if (!std::isfinite(value)) refuse(": give a finite number");
    const double h = model.geometry.frame().spacing;
    if (key.dimension == keys::Dimension::length) value /= h;
    if (key.dimension != keys::Dimension::frequency) return;
    if (key.positive && value * h < 1e-12)
      refuse(" needs over 1e12 steps: give it in cycles per unit length");
    if (const double highest = 0.5 / (model.dt * h); std::abs(value) >= highest) {
      refuse(fmt::format(
          " is more than the time step can follow, which is {:.4g}: lower it, or raise the resolution",
          highest));
    }
    value *= h;
  }

  void operator()(const keys::Key& key, std::optional<double>& value) const {
    if (value) (*this)(key, *value);
  }

  /// A point that is a length is a position.
  void operator()(const keys::Key& key, Point& point) const {
    if (key.dimension != keys::Dimension::length) {
      (*this)(key, point.x);
      (*this)(key, point.y);
      return;
    }
    const geometry::Frame& frame = model.geometry.frame();
    const Box domain{{}, {static_cast<double>(frame.nx), static_cast<double>(frame.ny)}};
    if (!geometry::contains(geometry::grown(domain, 1e-6), frame.to_cells(point))) {
      throw InputError(fmt::format("{}.{} = ({}, {}) is outside the domain: give a point from {} to {}",
                                   source, key.name, point.x, point.y, model.describe(domain.low),
                                   model.describe(domain.high)));
    }
    point = frame.to_cells(point);
  }

  void operator()(const keys::Key& key, std::function<double(Point)>& function) const {
    if (!function) return;
    function = [*this, name = key.name, user = function](Point at) {
      const double value = user(model.geometry.frame().to_user(at));
      if (std::isfinite(value)) return value;
      throw InputError(
          fmt::format("{}.{} is {} at {}: make it finite", source, name, value, model.describe(at)));
    };
  }
};

/// Its functions refer to the key and the model. Each caller unpacks it, so that no new field goes unused.
template <keys::Declared Kind>
Kind in_cells(Kind source, const std::string& key, const Model& model) {
  keys::for_each_key(source, ToCells{key, model});
  return source;
}

void add(const PointSource& source, const std::string& key, const Model& model, Excitation& excitation) {
  const auto [at, waveform] = in_cells(source, key, model);
  // A delta function gives 1 / h^2, and the time derivative that it drives gives h.
  excitation.currents.push_back(
      {key, waveform, {{at, model.geometry.region_at(at), 1 / model.geometry.frame().spacing}}});
}

/// A Gauss rule on pieces of at most a cell, which end at the interfaces.
void add(const LineSource& source, const std::string& key, const Model& model, Excitation& excitation) {
  const auto [from, to, waveform, profile] = in_cells(source, key, model);
  const double length = geometry::distance(from, to);
  if (length < 1e-6)
    throw InputError(fmt::format("{}.from and .to are both {}: part them, or use a point source", key,
                                 model.describe(from)));
  const int pieces = static_cast<int>(std::ceil(length - 5e-7));
  std::vector<double> cuts;
  for (int k = 0; k <= pieces; ++k) cuts.push_back(static_cast<double>(k) / pieces);
  for (const geometry::Crossing& crossing : model.geometry.crossings(from, to))
    cuts.push_back(crossing.fraction);
  std::ranges::sort(cuts);

  Current& current = excitation.currents.emplace_back(Current{key, waveform});
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    if (cuts[k] - cuts[k - 1] < 1e-13) continue;
    for (const auto& [fraction, weight] : geometry::gauss_rule(3, cuts[k - 1], cuts[k])) {
      const Point at = from + fraction * (to - from);
      const double strength = profile ? profile(at) : 1;
      current.elements.push_back({at, model.geometry.region_at(at), strength * weight * length});
    }
  }
}

Box box_at_gap(const schemes::AbsorbingLayers& layers, int gap) {
  const auto inset = [&](const schemes::LayerPair& axis) {
    return axis.exist() ? std::ceil(axis.thickness) + gap : -2.0 * grid::Lattice::halo;
  };
  return {{inset(layers.x), inset(layers.y)},
          {layers.x.cells - inset(layers.x), layers.y.cells - inset(layers.y)}};
}

/// A point of the domain, outside a box, that lies on an interface.
std::optional<Site> interface_outside(const Model& model, const Box& box) {
  const geometry::Frame& frame = model.geometry.frame();
  const Box domain{{}, {static_cast<double>(frame.nx), static_cast<double>(frame.ny)}};
  for (int interface = 0; interface < static_cast<int>(model.geometry.interfaces().size()); ++interface) {
    const double length = model.geometry.interfaces()[interface].length;
    const int count = static_cast<int>(4 * length) + 1;
    for (int k = 0; k < count; ++k) {
      const geometry::InterfacePoint point = model.geometry.point_on(interface, (k + 0.5) / count * length);
      if (!geometry::contains(domain, point.at) || geometry::contains(box, point.at)) continue;
      return Site{point.at, model.media[point.inner_region] != 0 ? point.inner_region : point.outer_region};
    }
  }
  return {};
}

/// A shape can fill all that lies beyond a side of the total-field box, and have no interface there. Every
/// such part of the domain holds a corner.
void require_background_in_corners(const std::string& key, const Model& model) {
  const geometry::Frame& frame = model.geometry.frame();
  for (const double y : {0.5, frame.ny - 0.5}) {
    for (const double x : {0.5, frame.nx - 0.5}) {
      const int region = model.geometry.region_at({x, y});
      if (model.media[region] == 0) continue;
      throw InputError(fmt::format(
          "{} is a plane wave, which needs the background in all the absorbing layers, but shapes[{}] lies "
          "in "
          "one at {}: light a substrate or a waveguide with a line source, or end the shape clear of the "
          "layers, or give the domain the material that surrounds the device",
          key, region - 1, model.describe({x, y})));
    }
  }
}

Box total_field_box(const std::string& key, const Model& model, double clearance) {
  if (!schemes::is_constant(model.materials[0])) {
    throw InputError(fmt::format(
        "{} is a plane wave, and domain.background is graded: put the graded material in a shape", key));
  }
  require_background_in_corners(key, model);
  std::optional<Site> obstacle;
  for (int gap = widest_gap; gap >= narrowest_gap; --gap) {
    const Box box = box_at_gap(model.layers, gap);
    if (std::min(box.high.x - box.low.x, box.high.y - box.low.y) < 8) continue;
    Box clear = geometry::grown(box, 1e-6 - clearance);
    if (!model.layers.x.exist()) clear = {{box.low.x, clear.low.y}, {box.high.x, clear.high.y}};
    if (!model.layers.y.exist()) clear = {{clear.low.x, box.low.y}, {clear.high.x, box.high.y}};
    obstacle = interface_outside(model, geometry::grown(clear, 2e-6));
    if (!obstacle) return box;
  }
  if (!obstacle) {
    throw InputError(fmt::format(
        "{} is a plane wave, which needs 12 cells between the absorbing layers: enlarge domain.size", key));
  }
  throw InputError(
      fmt::format("{} is a plane wave in the background, so every shape must stay {:.4g} ({} cells) clear of "
                  "the absorbing layers, but shapes[{}] reaches {}: enlarge domain.size or raise the "
                  "resolution, or light a waveguide or a substrate with a line source",
                  key, (clearance + narrowest_gap) * model.geometry.frame().spacing,
                  clearance + narrowest_gap, obstacle->region - 1, model.describe(obstacle->at)));
}

/// Along an axis without layers the wave must be constant, and the walls must let it be.
void check_axis(char name, const schemes::LayerPair& layers, const grid::Axis& axis, double along,
                const std::string& wave) {
  if (layers.exist()) return;
  if (along != 0 || axis.phase != 0) {
    throw InputError(
        fmt::format("{}, and the {} axis has no absorbing layers, so the wave must travel at right angles to "
                    "it, with no Bloch phase (which would give each frequency another angle): change the "
                    "angle or the boundary, or use a line source",
                    wave, name));
  }
  if (axis.wall != grid::Wall::periodic && axis.wall != grid::Wall::even) {
    throw InputError(fmt::format(
        "{}, which cannot run along the walls of the {} axis: make that boundary periodic or absorbing", wave,
        name));
  }
}

Point direction_of(const PlaneWave& wave, const std::string& key, const Model& model) {
  if (!std::isfinite(wave.angle))
    throw InputError(fmt::format("{}.angle = {}: give a finite number of degrees", key, wave.angle));
  const double angle = std::remainder(wave.angle, 360.0) * std::numbers::pi / 180;
  const auto snapped = [](double value) { return std::abs(value) < 1e-12 ? 0 : value; };
  const Point direction{snapped(std::cos(angle)), snapped(std::sin(angle))};
  const std::string what = fmt::format("{} is a plane wave at angle {}", key, wave.angle);
  check_axis('x', model.layers.x, model.lattice.x(), direction.x, what);
  check_axis('y', model.layers.y, model.lattice.y(), direction.y, what);
  return direction;
}

void add(const PlaneWave& source, const std::string& key, const Model& model, Excitation& excitation,
         double clearance) {
  const Point direction = direction_of(source, key, model);
  const Box box = excitation.total_field ? *excitation.total_field : total_field_box(key, model, clearance);
  excitation.total_field = box;
  const Point entry{direction.x < 0 ? box.high.x : box.low.x, direction.y < 0 ? box.high.y : box.low.y};
  const auto [angle, waveform] = in_cells(source, key, model);
  excitation.waves.push_back({key, waveform, direction, entry});
}

}  // namespace

Excitation make_excitation(const Problem& problem, const Model& model, double clearance) {
  Excitation excitation;
  for (std::size_t k = 0; k < problem.sources.size(); ++k) {
    const std::string key = fmt::format("sources[{}]", k);
    std::visit(
        [&]<class Kind>(const Kind& source) {
          if constexpr (std::is_same_v<Kind, PlaneWave>) {
            add(source, key, model, excitation, clearance);
          } else {
            add(source, key, model, excitation);
          }
        },
        problem.sources[k]);
  }
  return excitation;
}

}  // namespace seamwave::solver
