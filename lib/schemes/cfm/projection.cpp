#include "schemes/cfm/projection.hpp"

#include <algorithm>
#include <map>

#include "schemes/cfm/layouts.hpp"

namespace seamwave::schemes::cfm {

Projection::Projection(const Drives& drives, std::span<const DriveSite> sites, const algebra::Rows& weights,
                       Instants instants)
    : outputs_(weights.count()), instants_(instants) {
  const std::size_t per_site = 3 * static_cast<std::size_t>(instants.count);
  std::map<int, std::vector<double>> by_slot;
  for (std::size_t s = 0; s < sites.size(); ++s) {
    for (int term = 0; term < drives.terms(sites[s].kind); ++term) {
      const Triple profile = drives.profile(sites[s], term);
      for (int instant = 0; instant < instants.count; ++instant) {
        auto& column =
            by_slot.try_emplace(drives.slot(sites[s].kind, term, instants.first + instant), outputs_)
                .first->second;
        for (int k = 0; k < outputs_; ++k) {
          const auto on_parts = weights[k].subspan(s * per_site + 3 * instant, 3);
          for (int part = 0; part < 3; ++part) column[k] += on_parts[part] * profile[part];
        }
      }
    }
    if (drives.has_general(sites[s].kind)) general_sites_.push_back(sites[s]);
  }
  for (const auto& [slot, column] : by_slot) signal_slots_.push_back(slot);

  for (int k = 0; k < outputs_; ++k) {
    for (const auto& [slot, column] : by_slot) signal_weights_.push_back(column[k]);
    for (std::size_t s = 0; s < sites.size(); ++s) {
      if (!drives.has_general(sites[s].kind)) continue;
      std::ranges::copy(weights[k].subspan(s * per_site, per_site), std::back_inserter(general_weights_));
    }
  }
}

Projection::Projection(const grid::Lattice& lattice, const Drives& drives, const patch::Patch& patch,
                       std::span<const patch::Output> outputs, Point shift) {
  const algebra::Rows weights = patch.weights(outputs);
  *this = Projection(drives, drive_sites(patch.parameters(), patch.layout()), weights,
                     {0, static_cast<int>(patch.parameters().times().size())});
  add_samples(lattice, patch.layout().samples, weights, shift);
}

void Projection::add_samples(const grid::Lattice& lattice, std::span<const patch::Sample> samples,
                             const algebra::Rows& weights, Point shift) {
  const std::size_t first = weights.columns - samples.size();
  constexpr std::size_t multiple = kernels::GatherProduct::column_multiple;
  const std::size_t columns = (samples.size() + multiple - 1) / multiple * multiple;
  std::vector<double> padded(columns * outputs_);
  for (std::size_t column = 0; column < columns; ++column) {
    // The padding reads the last sample again, with weight zero.
    const SampleAddress address = address_of(lattice, samples[std::min(column, samples.size() - 1)], shift);
    sample_offsets_.push_back(address.offset);
    for (int k = 0; k < outputs_ && column < samples.size(); ++k) {
      padded[k * columns + column] = address.sign * weights[k][first + column];
    }
  }
  sample_weights_ = StreamedWeights(std::move(padded));
}

void Projection::apply(const kernels::KernelSet& kernels, const Drives& drives, const double* fields,
                       const double* signals, double step_time, double* outputs) const {
  kernels.gather_product({fields, sample_offsets_.data(), sample_weights_.data(), outputs, outputs_,
                          static_cast<int>(sample_offsets_.size())});
  const double* weight = signal_weights_.data();
  for (int k = 0; k < outputs_ && !signal_slots_.empty(); ++k) {
    double sum = 0;
    for (const int slot : signal_slots_) sum += *weight++ * signals[slot];
    outputs[k] += sum;
  }
  const std::size_t row_length = 3 * general_sites_.size() * instants_.count;
  std::size_t column = 0;
  for (const DriveSite& site : general_sites_) {
    for (int instant = 0; instant < instants_.count; ++instant) {
      for (const double datum : drives.general(site, step_time, instants_.first + instant)) {
        for (int k = 0; k < outputs_; ++k) outputs[k] += general_weights_[k * row_length + column] * datum;
        ++column;
      }
    }
  }
}

}  // namespace seamwave::schemes::cfm
