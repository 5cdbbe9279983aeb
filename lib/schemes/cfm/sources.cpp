#include "schemes/cfm/sources.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "geometry/lagrange.hpp"
#include "schemes/cfm/curl.hpp"
#include "schemes/open/waveform.hpp"

namespace seamwave::schemes::cfm {

namespace {

/// What d/dx becomes on exp(i k x), over i.
double space_symbol(const Method& method, double k) {
  if (!method.fourth_order) return 2 * std::sin(k / 2);
  return 2 * (kernels::near_weight * std::sin(k / 2) + kernels::far_weight * std::sin(3 * k / 2));
}

/// The size of what d/dt becomes on exp(-i omega t). The multistep method's damping is below 1e-9 a period at
/// 20 cells a wavelength.
double time_symbol(const Method& method, double omega, double dt) {
  if (!method.fourth_order) return 2 / dt * std::sin(omega * dt / 2);
  // It rises past any wave of the grid, to a pole at omega dt = 1.07.
  const std::complex<double> back = std::polar(1.0, std::min(omega * dt, 1.06));
  constexpr kernels::Multistep m = kernels::staggered_multistep();
  return std::abs((1.0 + back * (m.a[0] + back * (m.a[1] + back * (m.a[2] + back * m.a[3])))) /
                  (m.b[0] + back * (m.b[1] + back * m.b[2]))) /
         dt;
}

Dispersion dispersion_of(const Model& model, const Method& method) {
  const double mu = model.materials[0].mu({});
  const double speed_squared = 1 / (model.materials[0].epsilon({}) * mu);
  const double dt = model.dt;
  return {[=](Point k) {
            return speed_squared *
                   (std::pow(space_symbol(method, k.x), 2) + std::pow(space_symbol(method, k.y), 2));
          },
          [=](double omega) { return std::pow(time_symbol(method, omega, dt), 2); },
          [=](Point k, double omega) {
            // H is stored half a step before Ez.
            const std::complex<double> factor =
                std::polar(1 / (mu * time_symbol(method, omega, dt)), omega * dt / 2);
            return std::vector<std::complex<double>>{factor * space_symbol(method, k.y),
                                                     -factor * space_symbol(method, k.x), 1};
          }};
}

}  // namespace

Sources::Sources(const Model& model, const Method& method, std::vector<std::string>& warnings)
    : model_(model), method_(method), current_rows_(model.lattice.y().cells) {
  for (int index = 0; index < std::ssize(model.excitation.currents); ++index) add_current(index, warnings);
  for (auto& rows : wave_rows_) rows.resize(model.lattice.y().cells + 1);
  for (const IncidentWave& wave : model.excitation.waves) {
    tables_.emplace_back(model, wave, dispersion_of(model, method), warnings).prepare(0, 0);
    greatest_load_ += std::abs(wave.waveform.amplitude);
    for (const Component component : grid::all_components) {
      const grid::NodeRange nodes = model.lattice.updated(component);
      for (int j = nodes.j_begin; j < nodes.j_end; ++j) {
        for (int i = nodes.i_begin; i < nodes.i_end; ++i)
          add_wave_loads(static_cast<int>(tables_.size()) - 1, component, {i, j});
      }
    }
  }
}

void Sources::add_current(int index, std::vector<std::string>& warnings) {
  constexpr int points = 6;  // along each axis: the fewest even number that is above fourth order
  const Current& current = model_.excitation.currents[index];
  std::map<std::pair<int, int>, double> loads;
  for (const Current::Element& element : current.elements) {
    const geometry::LagrangeWeights<points> x(element.at.x - 0.5);
    const geometry::LagrangeWeights<points> y(element.at.y - 0.5);
    for (int k = 0; k < points * points; ++k) {
      const auto [node, sign] =
          model_.lattice.fold(Component::z, {x.first + k % points, y.first + k / points});
      if (!model_.lattice.updated(Component::z).contains(node)) continue;
      loads[{node.j, node.i}] += sign * element.weight * x.weights[k % points] * y.weights[k / points];
    }
  }
  for (const auto& [place, load] : loads) {
    const grid::Node node{place.second, place.first};
    const int region = model_.regions.at(Component::z, node);
    if (region == RegionMap::outside) continue;
    const double weight =
        model_.dt * load / inertia_at(model_, Component::z, grid::position_of(Component::z, node), region);
    current_rows_[node.j].push_back({node.i, index, weight});
    greatest_load_ += std::abs(weight * current.waveform.amplitude);
  }

  // The current is spread over six nodes. The fields about it fit no polynomial, of a patch or of a window.
  const double reach = std::max(method_.patch.side, method_.damping.empty() ? 0.0 : 7.0) / 2 + 2;
  const auto seen = std::ranges::find_if(current.elements, [&](const Current::Element& element) {
    return !method_.staircase && model_.geometry.nearest(element.at, reach);
  });
  if (seen == current.elements.end()) return;
  warnings.push_back(fmt::format(
      "{} is within {} cells of an interface at {}, where cfm-yee and cfm4 get its strength wrong, though "
      "not the resonances: move it, raise the resolution, or use the conservative scheme",
      current.key, reach, model_.describe(seen->at)));
}

void Sources::add_wave_loads(int wave, Component component, grid::Node node) {
  const Excitation& excitation = model_.excitation;
  const Point at = grid::position_of(component, node);
  if (!excitation.is_near_side(at, method_.radius() - 0.5)) return;
  std::array<TableSum, 3> sums;
  for (const Arm& arm : arms_of(component, method_.radius())) {
    const Point other = grid::position_of(arm.source, {node.i + arm.di, node.j + arm.dj});
    const int missing = excitation.incident_share(at) - excitation.incident_share(other);
    if (missing == 0) continue;
    tables_[wave].add(sums[grid::number_of(arm.source)], other,
                      missing * arm.weight * model_.dt / inertia_at(model_, component, at, 0));
  }
  for (const Component read : grid::all_components) {
    const TableSum& sum = sums[grid::number_of(read)];
    if (!sum.weights.empty())
      wave_rows_[grid::number_of(component)][node.j].push_back({node.i, wave, read, sum});
  }
}

void Sources::prepare(std::int64_t first_step, int count) {
  first_step_ = first_step;
  last_level_ = first_step + count;
  signals_.clear();
  for (std::int64_t step = first_step; step < last_level_; ++step) {
    for (const Current& current : model_.excitation.currents)
      signals_.push_back(value_of(current.waveform, (static_cast<double>(step) + 0.5) * model_.dt));
  }
  for (IncidentTable& table : tables_) table.prepare(first_step, last_level_);
}

void Sources::add_to_row(Component component, int j, grid::FieldStore& fields, std::span<const double> shares,
                         int pass_step) const {
  if (first_step_ < 0) return;
  double* row = fields.array(grid::number_of(component)) + model_.lattice.offset({0, j});
  const auto add = [&](std::ptrdiff_t column, double increment) {
    for (const double share : shares) {
      row[column] += share * increment;
      column += 3 * model_.lattice.array_size();
    }
  };
  if (component == Component::z) {
    const double* signals = signals_.data() + pass_step * model_.excitation.currents.size();
    for (const CurrentLoad& load : current_rows_[j]) add(load.column, load.weight * signals[load.current]);
  }
  // Ez reads the H of this step, and H the Ez of the last.
  const std::int64_t level = first_step_ + pass_step + (component == Component::z ? 1 : 0);
  for (const WaveLoad& load : wave_rows_[grid::number_of(component)][j]) {
    const IncidentTable& table = tables_[load.wave];
    if (!table.is_quiet(level)) add(load.column, table.read(load.sum, grid::number_of(load.read), level));
  }
}

void Sources::add_to_split(int j, SplitPml& layers, int pass_step) const {
  if (first_step_ < 0) return;
  const double* signals = signals_.data() + pass_step * model_.excitation.currents.size();
  for (const CurrentLoad& load : current_rows_[j])
    layers.add_to_split({load.column, j}, load.weight * signals[load.current]);
}

std::vector<Sources::Correction> Sources::corrections_for(std::span<const Request> requests,
                                                          const Closure& closure,
                                                          const schedule::Workers& workers) const {
  const Excitation& excitation = model_.excitation;
  std::vector<Request> near;
  std::vector<Correction> corrections;
  for (std::size_t k = 0; k < requests.size(); ++k) {
    if (!excitation.is_near_side(requests[k].at, std::max(method_.patch.side, 7.0) / 2 + 1)) continue;
    near.push_back(requests[k]);
    for (int wave = 0; wave < static_cast<int>(tables_.size()); ++wave) corrections.push_back({k, wave});
  }
  if (near.empty()) return corrections;
  const std::vector<RequestGroup> groups = group_requests(model_, method_, closure, near, workers);
  std::vector<algebra::Rows> all_weights(groups.size());
  workers.for_each(groups.size(),
                   [&](std::size_t g) { all_weights[g] = groups[g].patch->weights(groups[g].outputs); });
  // In turn, since several groups may add to one correction.
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const RequestGroup& group = groups[g];
    const std::vector<patch::Sample>& samples = group.patch->layout().samples;
    const algebra::Rows& weights = all_weights[g];
    for (int output = 0; output < weights.count(); ++output) {
      const std::size_t request = group.requests[output / 3];
      const auto on_samples = weights[output].last(samples.size());
      for (std::size_t k = 0; k < samples.size(); ++k) {
        const Point at = samples[k].at + group.shift;
        const int missing = excitation.incident_share(near[request].at) - excitation.incident_share(at);
        for (std::size_t wave = 0; wave < tables_.size() && missing != 0; ++wave) {
          Correction& correction = corrections[request * tables_.size() + wave];
          tables_[wave].add(correction.sums[output % 3][grid::number_of(samples[k].component)], at,
                            missing * on_samples[k]);
        }
      }
    }
  }
  return corrections;
}

void Sources::correct(std::span<const Correction> corrections, std::span<Fields> answers) const {
  for (const Correction& correction : corrections) {
    std::array<double, 3> parts{};
    for (int part = 0; part < 3; ++part) {
      for (int read = 0; read < 3; ++read)
        parts[part] += tables_[correction.wave].read(correction.sums[part][read], read, last_level_);
    }
    Fields& answer = answers[correction.request];
    answer = {answer.x + parts[0], answer.y + parts[1], answer.z + parts[2]};
  }
}

}  // namespace seamwave::schemes::cfm
