#include "schemes/conservative/sources/currents.hpp"

#include <map>

#include "schemes/open/waveform.hpp"

namespace seamwave::schemes::conservative {

Currents::Currents(const Model& model, const Reconstruction& reconstruction,
                   const WaveOperator& wave_operator, const schedule::Workers& workers)
    : model_(model), rows_(model.lattice.y().cells) {
  const grid::Lattice& lattice = model.lattice;
  for (std::size_t index = 0; index < model.excitation.currents.size(); ++index) {
    const std::vector<Current::Element>& elements = model.excitation.currents[index].elements;
    std::vector<NodeWeights> weights(elements.size());
    workers.for_each(elements.size(), [&](std::size_t k) {
      const patch::TaylorForm value = patch::value_at({});
      const double v = time_correction(medium_in(model, elements[k].region), model.dt);
      const std::array<patch::TaylorForm, 1> forms{
          patch::combine(elements[k].weight, value, elements[k].weight * v, patch::of_laplacian(value))};
      weights[k] = reconstruction.weights(elements[k].at, elements[k].region, forms);
    });
    std::map<std::pair<int, int>, std::complex<double>> loads;
    for (const NodeWeights& element : weights) {
      for (std::size_t k = 0; k < element.nodes.size(); ++k) {
        const grid::Node node = lattice.fold(Component::z, element.nodes[k]).node;
        if (!lattice.updated(Component::z).contains(node)) continue;
        loads[{node.j, node.i}] += element.weights[0][k] * std::conj(lattice.factor_of(element.nodes[k]));
      }
    }
    for (const auto& [node, load] : loads)
      rows_[node.first].push_back({node.second, static_cast<int>(index), {load.real(), load.imag()}});
  }
  std::vector<double> masses(lattice.x().cells);
  for (int j = 0; j < lattice.y().cells; ++j) {
    if (!rows_[j].empty()) wave_operator.fill_masses(j, masses);
    for (Load& load : rows_[j]) {
      for (double& part : load.parts) part *= model.dt * model.dt / masses[load.column];
    }
  }
}

void Currents::prepare(std::int64_t first_step, int count) {
  signals_.clear();
  for (std::int64_t step = first_step; step < first_step + count; ++step) {
    for (const Current& current : model_.excitation.currents) {
      const auto at = [&](double offset) {
        return value_of(current.waveform, (static_cast<double>(step) + offset) * model_.dt);
      };
      signals_.push_back((at(-0.5) + 10 * at(0.5) + at(1.5)) / 12);
    }
  }
}

void Currents::add_to_rows(grid::Tile rows, int step, int part, double* next) const {
  const std::size_t first = step * model_.excitation.currents.size();
  for (int j = rows.begin; j < rows.end; ++j) {
    for (const Load& load : rows_[j])
      next[model_.lattice.offset({load.column, j})] += load.parts[part] * signals_[first + load.current];
  }
}

}  // namespace seamwave::schemes::conservative
