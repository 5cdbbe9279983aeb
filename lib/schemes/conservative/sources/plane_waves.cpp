#include "schemes/conservative/sources/plane_waves.hpp"

#include "schemes/conservative/operator/taps.hpp"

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

PlaneWaves::PlaneWaves(const Model& model, std::vector<std::string>& warnings)
    : model_(model), kernels_(kernels::best_kernels().sums) {
  for (const IncidentWave& incident : model.excitation.waves) {
    Wave wave{{model, incident, dispersion_of(medium_in(model, 0), model.dt), warnings}};
    for (int j = 0; j < model.lattice.y().cells; ++j) add_row(wave, j);
    waves_.push_back(std::move(wave));
  }
  prepare(0, 0);
}

void PlaneWaves::add_row(Wave& wave, int j) const {
  const Excitation& excitation = model_.excitation;
  const Medium medium = medium_in(model_, 0);
  const StiffnessRow row = bulk_row(medium, model_.dt);
  for (int i = 0; i < model_.lattice.x().cells; ++i) {
    if (!excitation.is_near_side(position_of({i, j}), 2)) continue;
    TableSum sum;
    for (int point = 0; point < band_points; ++point) {
      const Point other = position_of(neighbour_of({i, j}, point));
      const int missing = excitation.incident_share(position_of({i, j})) - excitation.incident_share(other);
      if (missing != 0 && row[point] != 0)
        wave.table.add(sum, other, -missing * model_.dt * model_.dt * row[point] / medium.epsilon);
    }
    if (sum.weights.empty()) continue;
    std::map<std::ptrdiff_t, std::array<double, 1>> terms;
    for (int k = 0; k < std::ssize(sum.weights); ++k) terms[sum.first + k] = {sum.weights[k]};
    append_taps(terms, std::ssize(wave.table.values(0)), wave.taps);
    wave.nodes.push_back(model_.lattice.offset({i, j}));
  }
  wave.first_tap.push_back(wave.taps.size());
  wave.first_node.push_back(wave.nodes.size());
}

void PlaneWaves::prepare(std::int64_t first_step, int count) {
  for (Wave& wave : waves_) wave.table.prepare(first_step - 1, first_step + count);
}

void PlaneWaves::add_to_rows(grid::Tile rows, std::int64_t level, double* next) const {
  for (const Wave& wave : waves_) {
    if (wave.table.is_quiet(level)) continue;
    const std::size_t first = wave.first_tap[rows.begin];
    kernels_.add_taps(std::span(wave.taps).subspan(first, wave.first_tap[rows.end] - first),
                      wave.table.values(level).data(), wave.nodes.data() + wave.first_node[rows.begin], next);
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

}  // namespace seamwave::schemes::conservative
