#include <algorithm>
#include <numeric>

#include "simulation/convergence/compare.hpp"
#include "simulation/scene/source_summary.hpp"

namespace seamwave::simulation {

namespace {

/// The values that are neighbours, in their order. Whole fields have none, since no root mean square passes
/// through zero.
std::vector<std::size_t> neighbours_in(const MonitorResult& result) {
  const auto in_order = [](const auto& data) {
    std::vector<double> keys;
    if constexpr (requires { data.times; }) keys = data.times;
    if constexpr (requires { data.frequencies; }) keys = data.frequencies;
    std::vector<std::size_t> order(keys.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t k) { return keys[k]; });
    return order;
  };
  return std::visit(in_order, result.data);
}

void share_with_neighbours(std::vector<ErrorBudget>& budgets, const std::vector<std::size_t>& order) {
  for (const auto part :
       {&ErrorBudget::grid, &ErrorBudget::grid_evidence, &ErrorBudget::box, &ErrorBudget::duration}) {
    std::vector<double> parts;
    parts.reserve(order.size());
    for (const std::size_t k : order) parts.push_back(budgets[k].*part);
    fill_dips(parts);
    for (std::size_t k = 0; k < order.size(); ++k) budgets[order[k]].*part = parts[k];
  }
}

void add_to(Gap& sum, Gap gap) {
  if (gap) sum = sum.value_or(0) + *gap;
}

}  // namespace

std::vector<Estimate> compare_values(const Study& study, const Expectations& expectations,
                                     std::size_t monitor) {
  const GridRun& base = study.base();
  const GridRun& middle = study.middle();
  const GridRun& finest = study.grids.back();
  const GridRun& wider = study.with(Variation::wider).run;
  const GridRun& thicker = study.with(Variation::thicker).run;
  const MonitorResult& result = finest.results.monitors[monitor];
  const auto between = [&](const GridRun& one, const GridRun& other) {
    return gaps_between(one.reading(result.name), other.reading(result.name), result, study.region);
  };
  const std::array grid{between(base, middle), between(base, finest), between(middle, finest)};
  const std::array box{between(base, wider), between(base, thicker), between(wider, thicker)};

  const GridRun& thicker_finer = study.with(Variation::thicker_finer).run;
  const std::array thick{between(thicker, thicker_finer), between(thicker_finer, finest)};

  const std::vector<double> values = values_of(result);
  // The end of the run changes nothing that is recorded at a time.
  const auto* field = std::get_if<FieldResult>(&result.data);
  const std::size_t frames = field != nullptr ? field->frames.size() : 0;
  const bool is_pulse = SourceSummary(base.scene.problem).end().has_value();
  std::vector<ErrorBudget> budgets;
  std::vector<ErrorBudget> by_thick_layers;
  BoxGaps sums;
  for (std::size_t k = 0; k < values.size(); ++k) {
    ErrorBudget budget = grid_budget(expectations.grids, {grid[0][k], grid[1][k], grid[2][k]});
    budget.box = safety * BoxGaps{box[0][k], box[1][k], box[2][k]}.largest();
    if (k >= frames) budget.duration = safety * study.ringdowns[monitor].remainder(k - frames, is_pulse);
    budgets.push_back(budget);
    by_thick_layers.push_back(budget_by_thick_layers(expectations.grids, thick[0][k], thick[1][k]));
    add_to(sums.own_to_thicker, box[1][k]);
    add_to(sums.wider_to_thicker, box[2][k]);
  }
  share_with_neighbours(budgets, neighbours_in(result));
  share_with_neighbours(by_thick_layers, neighbours_in(result));

  std::vector<Estimate> estimates;
  for (std::size_t k = 0; k < values.size(); ++k) {
    budgets[k].narrow_to(by_thick_layers[k]);
    budgets[k].box_cause = expectations.box_cause(sums);
    estimates.push_back(budgets[k].estimate_of(values[k]));
  }
  return estimates;
}

}  // namespace seamwave::simulation
