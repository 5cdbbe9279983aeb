#include "schemes/conservative/sources/plane_waves.hpp"

namespace seamwave::schemes::conservative {

namespace {

Dispersion dispersion_of(Medium medium, double dt) {
  const kernels::BulkWeights weights = bulk_stiffness(medium, dt);
  return {[=](Point k) {
            // In terms of x = 1 - cos(kx) and y, which keep their digits for long waves.
            const double x = 2 * std::pow(std::sin(k.x / 2), 2);
            const double y = 2 * std::pow(std::sin(k.y / 2), 2);
            return (-2 * weights.near * (x + y) - 4 * weights.diagonal * (x + y - x * y) -
                    4 * weights.far * (x * (2 - x) + y * (2 - y))) /
                   medium.epsilon;
          },
          [=](double omega) { return std::pow(2 / dt * std::sin(omega * dt / 2), 2); },
          // w is the time integral of the z field, and its level 0 is at dt / 2.
          [=](Point /*k*/, double omega) {
            return std::vector{std::polar(1.0, -omega * dt / 2) / std::complex<double>(0, -omega)};
          }};
}

}  // namespace

PlaneWaves::PlaneWaves(const Model& model, std::vector<std::string>& warnings) : model_(model) {
  for (const IncidentWave& incident : model.excitation.waves) {
    Wave wave{{model, incident, dispersion_of(medium_in(model, 0), model.dt), warnings}, {}};
    for (int j = 0; j < model.lattice.y().cells; ++j) wave.rows.push_back(loads_of(wave.table, j));
    waves_.push_back(std::move(wave));
  }
  prepare(0, 0);
}

std::vector<PlaneWaves::Load> PlaneWaves::loads_of(const IncidentTable& table, int j) const {
  const Excitation& excitation = model_.excitation;
  const Medium medium = medium_in(model_, 0);
  const StiffnessRow row = bulk_row(medium, model_.dt);
  std::vector<Load> loads;
  for (int i = 0; i < model_.lattice.x().cells; ++i) {
    if (!excitation.is_near_side(position_of({i, j}), 2)) continue;
    Load load{i};
    for (int point = 0; point < band_points; ++point) {
      const Point other = position_of(neighbour_of({i, j}, point));
      const int missing = excitation.incident_share(position_of({i, j})) - excitation.incident_share(other);
      if (missing != 0 && row[point] != 0)
        table.add(load.sum, other, -missing * model_.dt * model_.dt * row[point] / medium.epsilon);
    }
    loads.push_back(std::move(load));
  }
  return loads;
}

void PlaneWaves::prepare(std::int64_t first_step, int count) {
  for (Wave& wave : waves_) wave.table.prepare(first_step - 1, first_step + count);
}

void PlaneWaves::add_to_row(int j, std::int64_t level, double* next) const {
  for (const Wave& wave : waves_) {
    if (wave.table.is_quiet(level)) continue;
    for (const Load& load : wave.rows[j]) next[load.column] += wave.table.read(load.sum, 0, level);
  }
}

PlaneWaves::Correction PlaneWaves::correction_for(Point at, const FieldWeights& weights) const {
  const Excitation& excitation = model_.excitation;
  if (!excitation.is_near_side(at, grid::Lattice::halo)) return {};
  Correction correction(waves_.size());
  for (const Component component : grid::all_components) {
    for (const auto& [offset, weight] : weights.terms(component)) {
      const Point node = position_of(model_.lattice.node_at(offset));
      const int missing = excitation.incident_share(at) - excitation.incident_share(node);
      for (std::size_t k = 0; k < waves_.size() && missing != 0; ++k) {
        waves_[k].table.add(correction[k][grid::number_of(component)], node, missing * weight);
      }
    }
  }
  return correction;
}

Fields PlaneWaves::corrected(Fields fields, const Correction& correction, const FieldWeights& weights,
                             std::int64_t step) const {
  for (std::size_t k = 0; k < correction.size(); ++k) {
    const auto part = [&](Component component) {
      const TableSum& sum = correction[k][grid::number_of(component)];
      return waves_[k].table.read(sum, 0, step) +
             weights.parity(component) * waves_[k].table.read(sum, 0, step - 1);
    };
    fields = {fields.x + part(Component::x), fields.y + part(Component::y), fields.z + part(Component::z)};
  }
  return fields;
}

}  // namespace seamwave::schemes::conservative
