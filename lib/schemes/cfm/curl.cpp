#include "schemes/cfm/curl.hpp"

namespace seamwave::schemes::cfm {

namespace {

const Coefficient& inertia_of(const Material& material, Component component) {
  return component == Component::z ? material.epsilon : material.mu;
}

}  // namespace

std::vector<Arm> arms_of(Component target, int radius) {
  std::vector<Arm> arms;
  // The difference along (di, dj) whose first node ahead is `ahead` steps from the target's own index.
  const auto add_difference = [&](Component source, int di, int dj, int ahead, double sign) {
    for (int k = 0; k < radius; ++k) {
      const double weight = sign * (radius == 1 ? 1 : k == 0 ? kernels::near_weight : kernels::far_weight);
      arms.push_back({source, di * (ahead + k), dj * (ahead + k), weight});
      arms.push_back({source, di * (ahead - 1 - k), dj * (ahead - 1 - k), -weight});
    }
  };
  if (target == Component::x) add_difference(Component::z, 0, 1, 0, -1);
  if (target == Component::y) add_difference(Component::z, 1, 0, 0, 1);
  if (target == Component::z) {
    add_difference(Component::y, 1, 0, 1, 1);
    add_difference(Component::x, 0, 1, 1, -1);
  }
  return arms;
}

std::vector<double> increment_shares(bool multistep) {
  constexpr kernels::Multistep method = kernels::staggered_multistep();
  return multistep ? std::vector<double>(method.b.begin(), method.b.end()) : std::vector{1.0};
}

double inertia_at(const Model& model, Component component, Point at, int region) {
  return inertia_of(model.material_of(region), component)(at);
}

CurlSweep::CurlSweep(const Model& model, const schedule::Workers& workers) : lattice_(model.lattice) {
  for (const Component component : grid::all_components) {
    const grid::NodeRange nodes = lattice_.updated(component);
    const double step = component == Component::x ? -model.dt : model.dt;
    auto& rows = rows_[grid::number_of(component)];
    rows.resize(nodes.j_end);
    workers.for_each(nodes.j_end - nodes.j_begin, [&](std::size_t k) {
      const int j = nodes.j_begin + static_cast<int>(k);
      std::vector<Run>& runs = rows[j];
      for (const auto& [begin, end, region] : model.regions.row(component, j, nodes.i_begin, nodes.i_end)) {
        const Coefficient& inertia = inertia_of(model.material_of(region), component);
        Run run{begin, end - begin, inertia.is_constant() ? step / inertia({}) : step, {}};
        for (int i = begin; i < end && !inertia.is_constant(); ++i) {
          run.grading.push_back(1 / inertia(grid::position_of(component, {i, j})));
        }
        if (!runs.empty() && runs.back().grading.empty() && run.grading.empty() &&
            runs.back().scale == run.scale) {
          runs.back().count += run.count;
        } else {
          runs.push_back(std::move(run));
        }
      }
    });
  }
}

void CurlSweep::advance_row(kernels::CurlKernel kernel, Component component, int j,
                            const grid::FieldStore& source, grid::FieldStore& target) const {
  const std::ptrdiff_t stride = lattice_.stride();
  for (const Run& run : rows_[grid::number_of(component)][j]) {
    const std::ptrdiff_t first = lattice_.offset({run.begin, j});
    const auto read = [&](Component part) { return source.array(grid::number_of(part)) + first; };
    kernels::CurlRun work{.field = target.array(grid::number_of(component)) + first,
                          .level_stride = 3 * lattice_.array_size(),
                          .plus = {read(Component::z), component == Component::x ? stride : 1},
                          .scale = run.scale,
                          .grading = run.grading.empty() ? nullptr : run.grading.data(),
                          .count = run.count};
    if (component == Component::z) {
      work.plus = {read(Component::y) + 1, 1};
      work.minus = {read(Component::x) + stride, stride};
    }
    kernel(work);
  }
}

void CurlSweep::advance_split(kernels::CurlKernel kernel, int j, int begin, int count,
                              const grid::FieldStore& source, double* split) const {
  for (const Run& run : rows_[grid::number_of(Component::z)][j]) {
    const int first = std::max(begin, run.begin);
    const int end = std::min(begin + count, run.begin + run.count);
    if (first >= end) continue;
    double* field = split + (first - begin);
    const double* above = source.array(grid::number_of(Component::x)) + lattice_.offset({first, j + 1});
    kernel({.field = field,
            .level_stride = count,
            .plus = {above, lattice_.stride()},
            .scale = -run.scale,
            .grading = run.grading.empty() ? nullptr : &run.grading[first - run.begin],
            .count = end - first});
  }
}

}  // namespace seamwave::schemes::cfm
