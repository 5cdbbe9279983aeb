#include "schemes/open/passive_pml.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

namespace seamwave::schemes {

namespace {

using std::numbers::pi;

/// Over the lowest cutoff. At 1 the conductivity that is needed reflects 2e-4 at 30 degrees, and at 2 the
/// weakened stretch reflects 5e-3 at 60. The wide angles are the worse, so it leans their way.
constexpr double shift_per_cutoff = 1.15;
/// Over the least loss that is passive on the line of nodes, which the scheme follows only closely.
constexpr double safety = 1.3;
/// Of a layer over the period, below which the loss would reflect more than an absorber does.
constexpr double least_thickness = 0.3;
/// The gain falls exponentially with the wavenumber, so the first few set the viscosity.
constexpr std::size_t most_wavenumbers = 12;

double speed_in(const Material& material, Point at) {
  return 1 / std::sqrt(material.epsilon(at) * material.mu(at));
}

/// Whether some wave can be evanescent in a layer and yet stay in the domain. One that a single interface
/// turns back leaves through the other end.
bool can_guide(const Model& model, double least_speed, double greatest_speed) {
  // A graded material needs no interface for that.
  if (!std::ranges::all_of(model.materials, is_constant)) return true;
  double epsilon = 0;
  double mu = 0;
  for (const Material& material : model.materials) {
    epsilon = std::max(epsilon, material.epsilon({}));
    mu = std::max(mu, material.mu({}));
  }
  const std::size_t interfaces = model.geometry.interfaces().size();
  const double slowest = (1 + 1e-9) / std::sqrt(epsilon * mu);
  return interfaces > 0 && slowest < (interfaces > 1 ? greatest_speed : least_speed);
}

/// At evenly spaced rates of decay, from the cutoff down to a low frequency.
bool is_passive_below_cutoff(const LayerResponse& response, double k) {
  constexpr int samples = 200;
  const double cutoff = response.cutoff(k);
  for (int n = 1; n < samples; ++n) {
    if (!response.is_passive(k, cutoff * std::sqrt(1 - std::pow(1.0 * n / samples, 2)))) return false;
  }
  return true;
}

/// The layer at one end of an axis.
struct End {
  const LayerPair& layers;
  double dt;
  std::vector<double> speeds;
  std::vector<double> wavenumbers;

  [[nodiscard]] PmlDamping shifted() const {
    return {.shift = shift_per_cutoff * speeds.back() * wavenumbers[0]};
  }

  /// Raises one of the losses from `least`, in steps of the safety factor, until the layer is passive for k.
  void raise(PmlDamping& damping, double PmlDamping::*loss, double k, double least, double most) const {
    const auto is_enough = [&](double speed) {
      return is_passive_below_cutoff({layers, damping, speed, dt}, k);
    };
    while (damping.*loss < most && !std::ranges::all_of(speeds, is_enough))
      damping.*loss = std::min(most, std::max(least, safety * damping.*loss));
  }
};

PmlDamping least_viscous_damping(const End& end) {
  PmlDamping damping = end.shifted();
  // The viscosity is explicit, so its 8 dt viscosity must fit in what dt^2 K / M leaves below 4. The
  // certificate bounds that by the bulk's, but for the band, which may take a quarter more.
  const double courant = end.dt * end.speeds.back();
  const double stiffness = 1.25 * courant * courant * (32 - 16 * courant * courant) / 3;
  const double most_viscosity = std::max(0.0, 4 - stiffness) / (8 * end.dt) / safety;
  for (const double k : end.wavenumbers) {
    if (k == 0) continue;
    const double cutoff = end.speeds.back() * k;
    if (k == end.wavenumbers[0]) {
      end.raise(damping, &PmlDamping::conductivity, k, 1e-6 * cutoff, 0.1 * cutoff);
    } else {
      end.raise(damping, &PmlDamping::viscosity, k, 1e-5 * cutoff / (k * k), most_viscosity);
    }
  }
  damping.conductivity *= safety;
  damping.viscosity *= safety;
  return damping;
}

PmlDamping least_normal_loss(const End& end) {
  PmlDamping damping = end.shifted();
  for (const double k : end.wavenumbers) {
    // A rate above the frequency shuts the wave out, and takes less from it.
    const double cutoff = end.speeds.back() * k;
    end.raise(damping, &PmlDamping::normal_loss, k, 1e-4 * cutoff, cutoff);
  }
  damping.normal_loss *= safety;
  return damping;
}

AxisDamping damping_of(const Model& model, int axis, PmlDamping (*least_damping)(const End&)) {
  const LayerPair& layers = axis == 0 ? model.layers.x : model.layers.y;
  const grid::Axis& other = axis == 0 ? model.lattice.y() : model.lattice.x();
  if (!layers.is_pml() || (axis == 0 ? model.layers.y : model.layers.x).exist() ||
      model.revision == Revision::release_1 || layers.thickness < least_thickness * other.cells) {
    return {};
  }
  const std::vector<double> low = speeds_in_layer(model, axis, 0);
  const std::vector<double> high = speeds_in_layer(model, axis, 1);
  if (!can_guide(model, std::min(low.front(), high.front()), std::max(low.back(), high.back()))) return {};
  std::vector<double> wavenumbers = wavenumbers_along(other);
  wavenumbers.resize(std::min(wavenumbers.size(), most_wavenumbers));

  return {{least_damping({layers, model.dt, low, wavenumbers}),
           least_damping({layers, model.dt, high, wavenumbers})}};
}

}  // namespace

std::vector<double> wavenumbers_along(const grid::Axis& axis) {
  std::vector<double> wavenumbers;
  for (int m = 0; m <= axis.cells; ++m) {
    if (axis.wall == grid::Wall::periodic) {
      const int order = m % 2 == 0 ? m / 2 : -(m + 1) / 2;
      if (m < axis.cells) wavenumbers.push_back(std::abs(std::abs(axis.phase) + 2 * pi * order) / axis.cells);
    } else if (m > 0 || axis.wall == grid::Wall::even) {
      wavenumbers.push_back(pi * m / axis.cells);
    }
  }
  return wavenumbers;
}

std::vector<double> speeds_in_layer(const Model& model, int axis, int end) {
  const LayerPair& layers = axis == 0 ? model.layers.x : model.layers.y;
  const int across = axis == 0 ? model.lattice.y().cells : model.lattice.x().cells;
  std::set<double> speeds;
  const int depth = end == 0 ? layers.stretched : layers.cells - 1 - layers.stretched;
  for (int k = 0; k < across; ++k) {
    const grid::Node node = axis == 0 ? grid::Node{depth, k} : grid::Node{k, depth};
    speeds.insert(speed_in(model.material_of(model.regions.at(Component::z, node)),
                           grid::position_of(Component::z, node)));
  }
  if (speeds.size() == 1) return {*speeds.begin()};
  return {*speeds.begin(), *speeds.rbegin()};
}

AxisDamping passive_damping(const Model& model, int axis) {
  return damping_of(model, axis, least_viscous_damping);
}

AxisDamping passive_split_damping(const Model& model, int axis) {
  return damping_of(model, axis, least_normal_loss);
}

}  // namespace seamwave::schemes
