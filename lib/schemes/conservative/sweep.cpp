#include "schemes/conservative/sweep.hpp"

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

WaveSweep::WaveSweep(const Model& model, const Design& design, const schedule::Workers& workers)
    : model_(model), kernels_(kernels::best_kernels().wave), rows_(model.lattice.y().cells) {
  workers.for_each(rows_.size(), [&](std::size_t j) { rows_[j] = lay_out(design, static_cast<int>(j)); });
}

WaveSweep::Row WaveSweep::lay_out(const Design& design, int j) const {
  const NodeSet& band = design.band.nodes;
  const int nx = model_.lattice.x().cells;
  const double dt = model_.dt;
  Row row;
  int done = 0;
  // The medium changes only under the band, so each gap in it is one run.
  const auto add_bulk_until = [&](int end) {
    if (done < end)
      row.runs.push_back({done, end - done, false, bulk_update(medium_at(model_, {done, j}), dt)});
    done = end;
  };
  for (int next = band.first_in_row(j); next < band.first_in_row(j + 1);) {
    add_bulk_until(band[next].i / block * block);
    if (row.runs.empty() || !row.runs.back().is_band) row.runs.push_back({done, 0, true, {}});
    row.runs.back().count += block;
    const std::size_t first = row.band_weights.size();
    row.band_weights.resize(first + static_cast<std::size_t>(band_points) * block);
    for (int i = done; i < std::min(done + block, nx); ++i) {
      const bool in_band = next < band.first_in_row(j + 1) && band[next].i == i;
      const Medium medium = medium_at(model_, {i, j});
      const StiffnessRow stiffness = in_band ? design.rows.stiffness[next] : bulk_row(medium, dt);
      const double mass = in_band ? design.rows.masses[next++] : medium.epsilon;
      if (in_band) row.band_masses.emplace_back(i, mass);
      for (int point = 0; point < band_points; ++point) {
        row.band_weights[first + point * block + (i - done)] =
            (point == center_point ? 2 : 0) - dt * dt * stiffness[point] / mass;
      }
    }
    done += block;
  }
  add_bulk_until((nx + block - 1) / block * block);
  row.band_weights.shrink_to_fit();
  return row;
}

void WaveSweep::advance_row(int j, const double* now, double* next) const {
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

void WaveSweep::fill_masses(int j, std::span<double> masses) const {
  for (const auto& run : model_.regions.row(Component::z, j, 0, model_.lattice.x().cells)) {
    std::fill(masses.begin() + run.begin, masses.begin() + run.end, medium_in(model_, run.region).epsilon);
  }
  for (const auto& [i, mass] : rows_[j].band_masses) masses[i] = mass;
}

}  // namespace seamwave::schemes::conservative
