#include "schemes/conservative/operator/wave_operator.hpp"

#include <algorithm>

namespace seamwave::schemes::conservative {

namespace {

constexpr int block = kernels::WaveRun::block;

kernels::BulkWeights bulk_update(Medium medium, double dt) {
  const kernels::BulkWeights stiffness = bulk_stiffness(medium, dt);
  const double factor = -dt * dt / medium.epsilon;
  return {2 + factor * stiffness.center, factor * stiffness.near, factor * stiffness.diagonal,
          factor * stiffness.far};
}

}  // namespace

WaveOperator::WaveOperator(const Model& model, const NodeSet& band, const BandRows& band_rows,
                           const schedule::Workers& workers)
    : model_(model),
      band_(band),
      band_rows_(band_rows),
      kernels_(kernels::best_kernels().wave),
      rows_(model.lattice.y().cells) {
  workers.for_each(rows_.size(), [&](std::size_t j) { rows_[j] = lay_out(static_cast<int>(j)); });
}

double WaveOperator::mass(grid::Node node) const {
  const int band_node = band_.find(node);
  if (band_node != NodeSet::absent) return band_rows_.masses[band_node];
  return medium_at(model_, model_.lattice.fold(Component::z, node).node).epsilon;
}

StiffnessRow WaveOperator::row(grid::Node node) const {
  const int band_node = band_.find(node);
  if (band_node == NodeSet::absent)
    return bulk_row(medium_at(model_, model_.lattice.fold(Component::z, node).node), model_.dt);
  const Flip flip = flip_at(model_.lattice, node);
  StiffnessRow reflected;
  for (int point = 0; point < band_points; ++point) {
    reflected[point] =
        band_rows_
            .stiffness[band_node][point_of(flip.x * band_offsets[point].i, flip.y * band_offsets[point].j)];
  }
  return reflected;
}

WaveOperator::Row WaveOperator::lay_out(int j) const {
  const int nx = model_.lattice.x().cells;
  const double dt = model_.dt;
  Row laid;
  int done = 0;
  // The medium changes only under the band, so each gap in it is one run.
  const auto add_bulk_until = [&](int end) {
    if (done < end)
      laid.runs.push_back({done, end - done, false, bulk_update(medium_at(model_, {done, j}), dt)});
    done = end;
  };
  for (int next = band_.first_in_row(j); next < band_.first_in_row(j + 1);) {
    add_bulk_until(band_[next].i / block * block);
    if (laid.runs.empty() || !laid.runs.back().is_band) laid.runs.push_back({done, 0, true, {}});
    laid.runs.back().count += block;
    const std::size_t first = laid.band_weights.size();
    laid.band_weights.resize(first + static_cast<std::size_t>(band_points) * block);
    for (int i = done; i < std::min(done + block, nx); ++i) {
      const StiffnessRow stiffness = row({i, j});
      const double node_mass = mass({i, j});
      if (next < band_.first_in_row(j + 1) && band_[next].i == i) {
        laid.band_masses.emplace_back(i, node_mass);
        ++next;
      }
      for (int point = 0; point < band_points; ++point) {
        laid.band_weights[first + point * block + (i - done)] =
            (point == center_point ? 2 : 0) - dt * dt * stiffness[point] / node_mass;
      }
    }
    done += block;
  }
  add_bulk_until((nx + block - 1) / block * block);
  laid.band_weights.shrink_to_fit();
  return laid;
}

void WaveOperator::apply_row(int j, const double* now, double* next) const {
  const double* weights = rows_[j].band_weights.data();
  for (const Run& run : rows_[j].runs) {
    const kernels::WaveRun work{now + run.begin, next + run.begin, model_.lattice.stride(), run.count};
    if (run.is_band) {
      kernels_.band(work, weights);
      weights += static_cast<std::ptrdiff_t>(run.count) * band_points;
    } else {
      kernels_.bulk(work, run.weights);
    }
  }
}

void WaveOperator::fill_masses(int j, std::span<double> masses) const {
  for (const auto& run : model_.regions.row(Component::z, j, 0, model_.lattice.x().cells)) {
    std::fill(masses.begin() + run.begin, masses.begin() + run.end, medium_in(model_, run.region).epsilon);
  }
  for (const auto& [i, band_mass] : rows_[j].band_masses) masses[i] = band_mass;
}

}  // namespace seamwave::schemes::conservative
