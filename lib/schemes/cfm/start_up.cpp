#include "schemes/cfm/start_up.hpp"

#include <algorithm>
#include <cmath>

#include "schemes/cfm/past_levels.hpp"

namespace seamwave::schemes::cfm {

void start_up(const Model& model, const Method& method, const CurlSweep& sweep, Closure& closure,
              const RowUpdater& updater, grid::FieldStore& fields, const schedule::Workers& workers) {
  const bool is_driven =
      !model.volume_source.empty() || !model.boundary_values.empty() || !model.jumps.empty();
  if (model.history.empty() && !model.initial_fields && !is_driven) return;

  const int levels = method.fourth_order ? kernels::Multistep::levels : 1;
  // Leapfrog has no past but its one level, which is then found in place.
  std::optional<grid::FieldStore> separate;
  grid::FieldStore& past = levels > 1 ? separate.emplace(model.lattice, 3 * levels) : fields;
  if (!model.history.empty()) {
    sample_levels(model, model.history, levels, model.dt / 2, past, workers);
  } else if (method.fourth_order) {
    trace_back_levels(model, method, sweep, levels, past, workers);
  } else {
    step_half_back(model, method, sweep, fields, workers);
  }

  const grid::Tile rows = RowUpdater::all_rows(model.lattice);
  const auto for_each_row = [&](const auto& visit) {
    workers.for_each(rows.end - rows.begin, [&](std::size_t k) { visit(rows.begin + static_cast<int>(k)); });
  };
  const auto load = [&](Component component, int level) {
    const int part = grid::number_of(component);
    if (separate) std::copy_n(past.array(3 * level + part), model.lattice.array_size(), fields.array(part));
    for_each_row([&](int j) { updater.start(component, j, fields); });
  };

  // The partial sums depend only on the last three steps. So take those steps, and after each half of one put
  // the known values in place of the computed ones.
  closure.fill_all(fields, -levels * model.dt, workers);
  for (const Component component : grid::all_components) load(component, levels - 1);
  for (int level = levels - 1; level > 0; --level) {
    closure.fill_all(fields, -level * model.dt, workers);
    for (const Component component : grid::all_components) {
      for_each_row([&](int j) { updater.advance(component, j, fields, fields); });
      load(component, level - 1);
    }
  }
}

}  // namespace seamwave::schemes::cfm
