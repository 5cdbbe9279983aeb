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
  for (std::size_t j = 0; j + 1 < rows_.size(); ++j)
    rows_[j].with_next_row = paired(rows_[j].runs, rows_[j + 1].runs);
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
  std::vector<std::pair<std::size_t, std::size_t>> band_runs;  // each with its first terms
  int done = 0;
  // The medium changes only under the band, so each gap in it is one run.
  const auto add_bulk_until = [&](int end) {
    if (done < end)
      laid.runs.push_back({done, end - done, nullptr, bulk_update(medium_at(model_, {done, j}), dt)});
    done = end;
  };
  for (int next = band_.first_in_row(j); next < band_.first_in_row(j + 1);) {
    add_bulk_until(band_[next].i / block * block);
    if (band_runs.empty() || band_runs.back().first + 1 != laid.runs.size()) {
      band_runs.emplace_back(laid.runs.size(), laid.band_terms.size());
      laid.runs.push_back({done});
    }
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
  for (const auto& [run, first] : band_runs) laid.runs[run].terms = &laid.band_terms[first];
  return laid;
}

/// Where both rows have one medium, a run takes the two. The rest of each keeps its own runs.
std::vector<WaveOperator::Run> WaveOperator::paired(const std::vector<Run>& lower,
                                                    const std::vector<Run>& upper) {
  std::vector<Run> runs;
  std::array<std::vector<Run>, 2> left{lower, upper};
  for (Run& run : left[1]) run.first_row = 1;
  // A row's run is cut down to what lies beyond each run of two.
  for (std::array<std::size_t, 2> at{}; at[0] < lower.size() && at[1] < upper.size();) {
    Run& low = left[0][at[0]];
    Run& high = left[1][at[1]];
    const int begin = std::max(low.begin, high.begin);
    const int end = std::min(low.begin + low.count, high.begin + high.count);
    if (begin < end && low.terms == nullptr && high.terms == nullptr && low.weights == high.weights) {
      for (Run* run : {&low, &high}) {
        if (run->begin < begin)
          runs.push_back({run->begin, begin - run->begin, nullptr, run->weights, run->first_row});
        run->count -= end - run->begin;
        run->begin = end;
      }
      runs.push_back({begin, end - begin, nullptr, low.weights, 0, 2});
    }
    for (const int row : {0, 1}) {
      const Run& run = left[row][at[row]];
      if (run.begin + run.count > end) continue;
      if (run.count > 0) runs.push_back(run);
      ++at[row];
    }
  }
  return runs;
}

void WaveOperator::apply(const std::vector<Run>& runs, const double* now, double* next, int begin,
                         int end) const {
  const std::ptrdiff_t stride = model_.lattice.stride();
  for (const Run& run : runs) {
    const int first = std::max(begin, run.begin);
    const std::ptrdiff_t offset = run.first_row * stride + first;
    const kernels::WaveRun work{now + offset, next + offset, stride,
                                std::min(end, run.begin + run.count) - first};
    if (work.count <= 0) continue;
    if (run.terms == nullptr) {
      kernels_.bulk[run.rows - 1](work, run.weights);
      continue;
    }
    const kernels::BandTerms* terms = run.terms;
    for (int column = run.begin; column < first; ++terms) column += terms->ends_block ? block : 0;
    kernels_.band(work, terms);
  }
}

void WaveOperator::apply_row(int j, const double* now, double* next, int begin, int end) const {
  apply(rows_[j].runs, now, next, begin, end);
}

void WaveOperator::apply_pair(int j, const double* now, double* next, int begin, int end) const {
  apply(rows_[j].with_next_row, now, next, begin, end);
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
