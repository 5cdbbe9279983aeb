#include "schemes/conservative/readout/probes.hpp"

#include <algorithm>

#include "schemes/conservative/operator/taps.hpp"

namespace seamwave::schemes::conservative {

Probes::Probes(const Model& model, const PlaneWaves& waves, std::span<const Request> requests,
               std::span<const FieldWeights> weights)
    : kernels_(kernels::best_kernels().sums) {
  for (std::size_t source = 0; source <= waves.count(); ++source) {
    for (const double parity : {1, -1}) batches_.push_back({source, parity});
  }
  for (std::size_t k = 0; k < requests.size(); ++k) {
    const PlaneWaves::Correction correction = waves.correction_for(requests[k].at, weights[k]);
    for (Batch& batch : batches_) {
      if (batch.source > correction.size() || batch.parity != weights[k].parity(Component::x)) continue;
      std::map<std::ptrdiff_t, std::array<double, 3>> terms;
      for (const Component component : grid::all_components) {
        const int number = grid::number_of(component);
        if (batch.source == 0) {
          for (const auto& [offset, weight] : weights[k].terms(component)) terms[offset][number] += weight;
        } else {
          const TableSum& sum = correction[batch.source - 1][number];
          for (int n = 0; n < std::ssize(sum.weights); ++n) terms[sum.first + n][number] = sum.weights[n];
        }
      }
      if (terms.empty()) continue;
      append_taps(
          terms,
          batch.source == 0 ? model.lattice.array_size() : std::ssize(waves.table(batch.source - 1, 0)),
          batch.taps);
      batch.requests.push_back(k);
    }
  }
  std::erase_if(batches_, [](const Batch& batch) { return batch.requests.empty(); });
}

void Probes::read(const AllLevels& levels, std::span<Fields> answers) const {
  std::ranges::fill(answers, Fields{});
  std::vector<double> sums(3 * answers.size());
  for (const Batch& batch : batches_) {
    if (batch.source >= levels.size()) continue;
    kernels_.read_taps(batch.taps, levels[batch.source].after, levels[batch.source].before, batch.parity,
                       sums.data());
    for (std::size_t k = 0; k < batch.requests.size(); ++k) {
      Fields& answer = answers[batch.requests[k]];
      answer = {answer.x + sums[3 * k], answer.y + sums[3 * k + 1], answer.z + sums[3 * k + 2]};
    }
  }
}

}  // namespace seamwave::schemes::conservative
