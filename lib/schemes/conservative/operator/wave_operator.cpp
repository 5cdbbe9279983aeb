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

using BlockWeights = std::array<std::array<double, block>, band_points>;

void add_terms(const BlockWeights& weights, std::ptrdiff_t stride, std::vector<kernels::BandTerms>& terms) {
  int count = 0;
  for (int point = 0; point < band_points; ++point) {
    if (point != center_point && weights[point] == std::array<double, block>{}) continue;
    const int place = count++ % kernels::BandTerms::count;
    if (place == 0) terms.emplace_back();
    terms.back().weights[place] = weights[point];
    terms.back().offsets[place] =
        static_cast<std::int32_t>(band_offsets[point].j * stride + band_offsets[point].i);
  }
  terms.back().ends_block = true;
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
      laid.runs.push_back({done, end - done, -1, bulk_update(medium_at(model_, {done, j}), dt)});
    done = end;
  };
  for (int next = band_.first_in_row(j); next < band_.first_in_row(j + 1);) {
    add_bulk_until(band_[next].i / block * block);
    if (laid.runs.empty() || laid.runs.back().first_terms < 0)
      laid.runs.push_back({done, 0, static_cast<int>(laid.band_terms.size()), {}});
    laid.runs.back().count += block;
    BlockWeights weights{};
    for (int i = done; i < std::min(done + block, nx); ++i) {
      const StiffnessRow stiffness = row({i, j});
      const double node_mass = mass({i, j});
      if (next < band_.first_in_row(j + 1) && band_[next].i == i) {
        laid.band_masses.emplace_back(i, node_mass);
        ++next;
      }
      for (int point = 0; point < band_points; ++point)
        weights[point][i - done] = (point == center_point ? 2 : 0) - dt * dt * stiffness[point] / node_mass;
    }
    add_terms(weights, model_.lattice.stride(), laid.band_terms);
    done += block;
  }
  add_bulk_until((nx + block - 1) / block * block);
  laid.band_terms.shrink_to_fit();
  return laid;
}

void WaveOperator::apply_row(int j, const double* now, double* next, int begin, int end) const {
  for (const Run& run : rows_[j].runs) {
    const int first = std::max(begin, run.begin);
    const kernels::WaveRun work{now + first, next + first, model_.lattice.stride(),
                                std::min(end, run.begin + run.count) - first};
    if (work.count <= 0) continue;
    if (run.first_terms < 0) {
      kernels_.bulk(work, run.weights);
      continue;
    }
    const kernels::BandTerms* terms = &rows_[j].band_terms[run.first_terms];
    for (int column = run.begin; column < first; ++terms) column += terms->ends_block ? block : 0;
    kernels_.band(work, terms);
  }
}

double WaveOperator::cost_of_row(int j) const {
  // As profiled on the ring: the terms take about as long as a block of the bulk, and a run takes that of
  // five to start.
  return model_.lattice.x().cells + block * (static_cast<double>(rows_[j].band_terms.size()) +
                                             5 * static_cast<double>(rows_[j].runs.size()));
}

void WaveOperator::fill_masses(int j, std::span<double> masses) const {
  for (const auto& run : model_.regions.row(Component::z, j, 0, model_.lattice.x().cells)) {
    std::fill(masses.begin() + run.begin, masses.begin() + run.end, medium_in(model_, run.region).epsilon);
  }
  for (const auto& [i, band_mass] : rows_[j].band_masses) masses[i] = band_mass;
}

}  // namespace seamwave::schemes::conservative
