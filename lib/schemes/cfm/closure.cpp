#include "schemes/cfm/closure.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "schemes/cfm/crossing_arms.hpp"
#include "schemes/cfm/curl.hpp"
#include "schemes/cfm/layouts.hpp"

namespace seamwave::schemes::cfm {

namespace {

constexpr int halo = grid::Lattice::halo;

constexpr int lag_instants = 3;

/// The patches' Gauss times; 0, 1 and 2 times the lag; and the damping's.
std::vector<double> instants_of(const Method& method, double h_lag) {
  std::vector<double> instants;
  for (const auto& time : method.patch.times()) instants.push_back(time.at);
  for (int lags = 0; lags < lag_instants; ++lags) instants.push_back(lags * h_lag);
  if (h_lag > 0) std::ranges::copy(damping_instants(method, h_lag), std::back_inserter(instants));
  return instants;
}

/// (p_inner - p_outer) at a node, at the time when the stencils read that node.
patch::Output jump_at(const patch::Patch& patch, Component component, grid::Node node, double h_lag) {
  patch::Output output;
  for (int side = 0; side < static_cast<int>(patch.layout().sides.size()); ++side) {
    output.emplace_back(side == 0 ? 1 : -1,
                        patch::Evaluation{side, component, grid::position_of(component, node),
                                          component == Component::z ? 0 : h_lag});
  }
  return output;
}

/// The nodes of a row that stand on or beyond a prescribed wall and that a stencil may read.
std::vector<int> prescribed_columns(const grid::Lattice& lattice, Component component, int j) {
  constexpr int depth = 2;
  const grid::NodeRange nodes = lattice.updated(component);
  std::vector<int> columns;
  if (j >= nodes.j_begin && j < nodes.j_end) {
    for (int k = 0; k < depth && lattice.x().wall == grid::Wall::prescribed; ++k) {
      columns.insert(columns.end(), {nodes.i_begin - 1 - k, nodes.i_end + k});
    }
  } else if (lattice.y().wall == grid::Wall::prescribed && j >= nodes.j_begin - depth &&
             j < nodes.j_end + depth) {
    for (int i = nodes.i_begin; i < nodes.i_end; ++i) columns.push_back(i);
  }
  return columns;
}

std::vector<int> updated_columns(const grid::Lattice& lattice, Component component, int j) {
  const grid::NodeRange nodes = lattice.updated(component);
  std::vector<int> columns;
  for (int i = nodes.i_begin; i < nodes.i_end && j >= nodes.j_begin && j < nodes.j_end; ++i)
    columns.push_back(i);
  return columns;
}

}  // namespace

Closure::Closure(const Model& model, const Method& method, double h_lag, std::span<const grid::Tile> tiles,
                 const schedule::Workers& workers)
    : model_(model),
      kernels_(kernels::best_kernels()),
      tiles_(tiles.begin(), tiles.end()),
      gauss_instants_(static_cast<int>(method.patch.times().size())),
      drives_(model, instants_of(method, h_lag)),
      batches_(tiles.size()),
      batch_of_slot_(drives_.signal_slots(), -1) {
  for (auto& rows : rows_) rows.resize(model.lattice.y().cells + 2 * halo);
  if (!method.staircase) {
    patches_.emplace(model, method, -h_lag, workers);
    add_corrections(method, h_lag, workers);
  }
  if (h_lag > 0) add_damping(method, workers);
  pack_weights();
  if (!model.volume_source.empty()) add_drives(DriveSite::Kind::source, workers);
  if (!model.boundary_values.empty()) add_drives(DriveSite::Kind::wall, workers);
  steps_.push_back({0, std::vector<double>(batch_of_slot_.size())});
}

int Closure::new_slot(int batch) {
  batch_of_slot_.push_back(batch);
  return static_cast<int>(batch_of_slot_.size()) - 1;
}

int Closure::batch_near(double y) const {
  const auto tile =
      std::ranges::upper_bound(tiles_, y, {}, [](grid::Tile t) { return static_cast<double>(t.end); });
  return static_cast<int>(std::min(tile, tiles_.end() - 1) - tiles_.begin());
}

void Closure::add_corrections(const Method& method, double h_lag, const schedule::Workers& workers) {
  const PatchSet& patches = *patches_;
  std::vector<CrossingArm> arms = find_crossing_arms(model_, patches, method.radius(), workers);
  // The patches know nothing of the stretch, so an interface turns into a staircase on its way into a layer.
  for (CrossingArm& arm : arms) {
    arm.weight *= model_.layers.closure_share(grid::position_of(arm.target_component, arm.target));
  }
  std::erase_if(arms, [](const CrossingArm& arm) { return arm.weight == 0; });
  using Key = std::tuple<Component, int, int>;
  const auto key_of = [](const CrossingArm& arm) {
    return Key{arm.source_component, arm.source.i, arm.source.j};
  };
  std::vector<std::map<Key, int>> slots_of(patches.size());
  for (const CrossingArm& arm : arms) slots_of[arm.patch][key_of(arm)] = 0;

  std::vector<Projection> projections(patches.size());
  workers.for_each(projections.size(), [&](std::size_t k) {
    const patch::Patch patch = patches.for_stepping(static_cast<int>(k));
    std::vector<patch::Output> outputs;
    for (const auto& [key, slot] : slots_of[k]) {
      outputs.push_back(jump_at(patch, std::get<0>(key), {std::get<1>(key), std::get<2>(key)}, h_lag));
    }
    if (!outputs.empty()) projections[k] = Projection(model_.lattice, drives_, patch, outputs);
  });

  std::vector<std::vector<int>> members(batches_.size());
  // By the lowest row that it reads, so that a batch waits for its own tile and the next one only.
  const double below = method.patch.side / 2 + 1;
  for (int k = 0; k < patches.size(); ++k) {
    if (!slots_of[k].empty()) members[batch_near(patches[k].center.y - below)].push_back(k);
  }
  for (int batch = 0; batch < static_cast<int>(batches_.size()); ++batch) {
    std::set<std::pair<Component, int>> rows_read;
    for (const int k : members[batch]) {
      batches_[batch].products.push_back(
          {std::move(projections[k]), static_cast<int>(batch_of_slot_.size())});
      for (auto& [key, slot] : slots_of[k]) slot = new_slot(batch);
      for (const patch::Sample& sample : patches[k].samples) {
        rows_read.emplace(sample.component, address_of(model_.lattice, sample).node.j);
      }
    }
    batches_[batch].rows_read.assign(rows_read.begin(), rows_read.end());
  }
  for (const CrossingArm& arm : arms) {
    rows_[grid::number_of(arm.target_component)][arm.target.j + halo].increments.push_back(
        {arm.target.i, slots_of[arm.patch][key_of(arm)], arm.weight});
  }
}

void Closure::add_damping(const Method& method, const schedule::Workers& workers) {
  const std::vector<DampedField> fields =
      make_damping(model_, method, drives_, gauss_instants_ + lag_instants, workers);
  std::vector<std::vector<const DampedField*>> members(batches_.size());
  for (const DampedField& field : fields) {
    if (!field.targets.empty()) members[batch_near(field.targets.front().node.j - 1)].push_back(&field);
  }
  for (int batch = 0; batch < std::ssize(batches_); ++batch) {
    std::set rows_read(batches_[batch].rows_read.begin(), batches_[batch].rows_read.end());
    for (const DampedField* field : members[batch]) {
      int slot = static_cast<int>(batch_of_slot_.size());
      batch_of_slot_.resize(slot + field->misfit.outputs(), batch);
      batches_[batch].misfits.push_back({field->misfit, slot});
      for (const auto& [component, node, weight] : field->targets) {
        rows_[grid::number_of(component)][node.j + halo].increments.push_back({node.i, slot++, weight});
        rows_read.emplace(component, node.j);
      }
    }
    batches_[batch].rows_read.assign(rows_read.begin(), rows_read.end());
  }
}

void Closure::pack_weights() {
  std::vector<StreamedWeights*> in_order_of_use;
  for (Batch& batch : batches_) {
    for (Batch::Product& product : batch.products) in_order_of_use.push_back(&product.projection.streamed());
    for (Batch::Damped& damped : batch.misfits) in_order_of_use.push_back(&damped.misfit.streamed());
  }
  StreamedWeights::pack(in_order_of_use);
}

void Closure::add_drives(DriveSite::Kind kind, const schedule::Workers& workers) {
  const bool is_source = kind == DriveSite::Kind::source;
  for (const Component component : grid::all_components) {
    const int part = grid::number_of(component);
    // A source is read halfway through its component's step, and a wall's value at the end of it.
    const int instant = gauss_instants_ + (component == Component::z ? 1 : 0) + (is_source ? 0 : 1);
    const auto for_each_node = [&](std::size_t k, const auto& visit) {
      const int j = static_cast<int>(k) - halo;
      auto& entries = is_source ? rows_[part][k].increments : rows_[part][k].values;
      for (const int i : (is_source ? updated_columns : prescribed_columns)(model_.lattice, component, j)) {
        const DriveSite site{kind, grid::position_of(component, {i, j}),
                             model_.regions.at(component, {i, j})};
        if (site.region == RegionMap::outside) continue;
        visit(entries, i, site,
              is_source ? model_.dt / inertia_at(model_, component, site.at, site.region) : 1);
      }
    };
    workers.for_each(rows_[part].size(), [&](std::size_t k) {
      for_each_node(k, [&](std::vector<Entry>& entries, int i, const DriveSite& site, double scale) {
        for (int term = 0; term < drives_.terms(kind); ++term) {
          const double weight = scale * drives_.profile(site, term)[part];
          if (weight != 0) entries.push_back({i, drives_.slot(kind, term, instant), weight});
        }
      });
    });
    for (std::size_t k = 0; k < rows_[part].size() && drives_.has_general(kind); ++k) {
      for_each_node(k, [&](std::vector<Entry>& entries, int i, const DriveSite& site, double scale) {
        const int batch = batch_near(site.at.y);
        entries.push_back({i, new_slot(batch), scale});
        batches_[batch].readings.push_back({site, component, instant, entries.back().slot});
      });
    }
  }
}

void Closure::fill_signals(double step_time, int pass_step) {
  if (pass_step >= std::ssize(steps_)) steps_.resize(pass_step + 1, steps_[0]);
  steps_[pass_step].time = step_time;
  drives_.update_signals(step_time, steps_[pass_step].slots);
}

void Closure::fill_batch(int batch, const grid::FieldStore& fields, int pass_step) {
  auto& [step_time, slots] = steps_[pass_step];
  for (const auto& [projection, first_slot] : batches_[batch].products) {
    projection.apply(kernels_, drives_, fields.array(0), slots.data(), step_time, &slots[first_slot]);
  }
  for (const auto& [misfit, first_slot] : batches_[batch].misfits) {
    misfit.apply(kernels_, drives_, fields.array(0), slots.data(), step_time, &slots[first_slot]);
  }
  for (const auto& [site, component, instant, slot] : batches_[batch].readings) {
    slots[slot] = drives_.general(site, step_time, instant)[grid::number_of(component)];
  }
}

void Closure::fill_all(const grid::FieldStore& fields, double step_time, const schedule::Workers& workers) {
  fill_signals(step_time, 0);
  workers.for_each(batches_.size(), [&](std::size_t k) { fill_batch(static_cast<int>(k), fields, 0); });
}

void Closure::add_increments(Component component, int j, grid::FieldStore& fields,
                             std::span<const double> shares, int pass_step) const {
  const double* slots = steps_[pass_step].slots.data();
  const std::vector<Entry>& entries = row(component, j).increments;
  for (std::size_t level = 0; level < shares.size() && !entries.empty(); ++level) {
    double* values = fields.array(3 * static_cast<int>(level) + grid::number_of(component)) +
                     model_.lattice.offset({0, j});
    const double share = shares[level];
    for (const Entry& entry : entries) values[entry.column] += share * entry.weight * slots[entry.slot];
  }
}

void Closure::set_prescribed(Component component, int j, grid::FieldStore& fields, int pass_step) const {
  const double* slots = steps_[pass_step].slots.data();
  double* values = fields.array(grid::number_of(component)) + model_.lattice.offset({0, j});
  for (const Entry& entry : row(component, j).values) values[entry.column] = 0;
  for (const Entry& entry : row(component, j).values)
    values[entry.column] += entry.weight * slots[entry.slot];
}

}  // namespace seamwave::schemes::cfm
