#include "schemes/cfm/passive_layers.hpp"

#include <cmath>
#include <utility>
#include <xtensor/xbuilder.hpp>

#include "kernels/kernels.hpp"
#include "schemes/open/passive_pml.hpp"

namespace seamwave::schemes::cfm {

namespace {

/// The multistep method's step with no right-hand side, on levels that follow each other.
void advance_levels(double* values, std::ptrdiff_t count) {
  constexpr kernels::Multistep method = kernels::staggered_multistep();
  constexpr int last = kernels::Multistep::levels - 1;
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    const double old = values[i];
    for (int k = 0; k < last; ++k) values[k * count + i] = values[(k + 1) * count + i] - method.a[k] * old;
    values[last * count + i] = -method.a[last] * old;
  }
}

}  // namespace

PassiveLayers::PassiveLayers(const Model& model, std::vector<double> shares)
    : axis_(model.layers.x.exist() ? 0 : 1),
      layers_(axis_ == 0 ? model.layers.x : model.layers.y),
      damping_(passive_split_damping(model, axis_)),
      shares_(std::move(shares)),
      kernel_(kernels::best_kernels().damp),
      at_centers_{rates_at(before, 0.5, model.dt), rates_at(after, 0.5, model.dt)},
      at_faces_{rates_at(before, 0, model.dt), rates_at(after, 0, model.dt)} {
  const bool is_lossy = damping_.ends[0].normal_loss + damping_.ends[1].normal_loss > 0;
  for (int k = 0; k < layers_.cells && is_lossy; ++k) {
    const double rate =
        damping_.at(layers_, k + 0.5).normal_loss * PmlDamping::profile(layers_, k + 0.5) * model.dt / 2;
    normal_rates_[before].push_back(rate);
    normal_rates_[after].push_back(rate / (1 + shares_[0] * rate));
  }
  if (!is_shifted()) return;
  const int across = axis_ == 0 ? model.lattice.y().cells : model.lattice.x().cells;
  slow_ = xt::zeros<double>({2 * (axis_ == 0 ? across : layers_.stretched),
                             shares_.size() > 1 ? kernels::Multistep::levels : 1,
                             axis_ == 0 ? layers_.stretched : across});
}

PassiveLayers::Rates PassiveLayers::rates_at(Half half, double offset, double dt) const {
  Rates rates;
  for (int k = 0; k <= layers_.cells && is_shifted(); ++k) {
    const double sigma = layers_.sigma(k + offset) * dt / 2;
    const double shift = damping_.at(layers_, k + offset).shift * dt / 2;
    const double scale = half == before ? 1 : 1 / (1 + shares_[0] * (sigma + shift));
    rates.sigma.push_back(scale * sigma);
    rates.shift.push_back(scale * shift);
  }
  return rates;
}

void PassiveLayers::damp_normal(Half half, Component component, int j, const kernels::DampedRun& row) const {
  const std::vector<double>& rates = normal_rates_[half];
  if (rates.empty() || component != (axis_ == 0 ? Component::x : Component::y)) return;
  kernels::DampedRun run = row;
  if (axis_ == 1) {
    run.rate_y = rates[j];
    if (run.rate_y > 0) kernel_(run);
    return;
  }
  run.count = static_cast<int>(std::ceil(layers_.thickness));
  for (const int first : {0, layers_.cells - run.count}) {
    run.field = row.field + first;
    run.rates_x = &rates[first];
    kernel_(run);
  }
}

double* PassiveLayers::slow_part_at(grid::Node first) {
  if (axis_ == 0) return &slow_(2 * first.j + (first.i == 0 ? 0 : 1), 0, 0);
  const int between = layers_.cells + 1 - 2 * layers_.stretched;
  return &slow_(first.j < layers_.stretched ? first.j : first.j - between, 0, 0);
}

void PassiveLayers::stretch(Half half, Component component, grid::Node first, const kernels::DampedRun& run) {
  const bool is_z = component == Component::z;
  const Rates& rates = (is_z ? at_centers_ : at_faces_)[half];
  double* part = is_z ? run.split : slow_part_at(first);
  // The split part of Ez is the one that Hx drives, so along y it holds u - slow itself.
  const bool is_fast = is_z && axis_ == 1;
  for (int i = 0; i < run.count; ++i) {
    const int depth = axis_ == 0 ? first.i + i : first.j;
    const double fast = is_fast ? part[i] : run.field[i] - part[i];
    const double loss = rates.sigma[depth] * fast;
    const double slowed = rates.shift[depth] * fast;
    std::ptrdiff_t level = run.first_level;
    for (const double share : shares_) {
      run.field[level * run.level_stride + i] -= share * loss;
      part[level++ * run.count + i] += share * (is_fast ? -(loss + slowed) : slowed);
    }
  }
  if (!is_z && half == before && shares_.size() > 1) advance_levels(part, run.count);
}

void PassiveLayers::visit_state(const Archive& archive) {
  if (is_shifted()) archive.array("slow", slow_.storage());
}

}  // namespace seamwave::schemes::cfm
