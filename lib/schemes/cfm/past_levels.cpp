#include "schemes/cfm/past_levels.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace seamwave::schemes::cfm {

namespace {

/// Two above the scheme's order, since the drives are of size 1 / h.
constexpr int drive_degree = 6;
/// Over 3.5 steps the fastest mode turns by under 7 radians, and 7^60 / 60! is far below rounding.
constexpr int most_terms = 60;

/// Row n holds the coefficient of (t / dt)^n in every slot, for zero fields and -span <= t / dt <= 0.
std::vector<std::vector<double>> expand_drives(Closure& closure, const grid::FieldStore& zero, double dt,
                                               double span, const schedule::Workers& workers) {
  std::vector<double> nodes;
  std::vector<std::vector<double>> rows;
  for (int k = 0; k <= drive_degree; ++k) {
    nodes.push_back(span * (std::cos(std::numbers::pi * k / drive_degree) - 1) / 2);
    closure.fill_all(zero, nodes.back() * dt, workers);
    rows.emplace_back(closure.slots().begin(), closure.slots().end());
  }
  // Divided differences, and then Newton's form multiplied out.
  for (std::size_t slot = 0; slot < rows[0].size(); ++slot) {
    for (int order = 1; order <= drive_degree; ++order) {
      for (int k = drive_degree; k >= order; --k) {
        rows[k][slot] = (rows[k][slot] - rows[k - 1][slot]) / (nodes[k] - nodes[k - order]);
      }
    }
    for (int order = drive_degree - 1; order >= 0; --order) {
      for (int k = order; k < drive_degree; ++k) rows[k][slot] -= nodes[order] * rows[k + 1][slot];
    }
  }
  return rows;
}

void sample_initial_fields(const Model& model, grid::FieldStore& fields, const schedule::Workers& workers) {
  if (!model.initial_fields) return;
  sample_levels(model, {{{model.initial_fields, [](double) { return 1.0; }}}, {}}, 1, 0, fields, workers);
}

}  // namespace

void sample_levels(const Model& model, const FieldFunction& function, int levels, double h_lag,
                   grid::FieldStore& past, const schedule::Workers& workers) {
  for (const Component component : grid::all_components) {
    const grid::NodeRange nodes = model.lattice.updated(component);
    const auto time_of = [&](int level) {
      return -level * model.dt - (component == Component::z ? 0 : h_lag);
    };
    std::vector<double> signals;
    for (const auto& term : function.terms) {
      for (int level = 0; level < levels; ++level) signals.push_back(term.signal(time_of(level)));
    }
    workers.for_each(nodes.j_end - nodes.j_begin, [&](std::size_t k) {
      const int j = nodes.j_begin + static_cast<int>(k);
      for (const auto& run : model.regions.row(component, j, nodes.i_begin, nodes.i_end)) {
        for (int i = run.begin; i < run.end && run.region != RegionMap::outside; ++i) {
          const Site site{grid::position_of(component, {i, j}), run.region};
          const auto value_at = [&](int level) -> double& {
            return past.array(3 * level + grid::number_of(component))[model.lattice.offset({i, j})];
          };
          const double* signal = signals.data();
          for (const auto& term : function.terms) {
            const double profile = grid::part_of(term.profile(site), component);
            for (int level = 0; level < levels; ++level) value_at(level) += profile * *signal++;
          }
          for (int level = 0; level < levels && function.general; ++level) {
            value_at(level) += grid::part_of(function.general(site, time_of(level)), component);
          }
        }
      }
    });
  }
}

void step_half_back(const Model& model, const Method& method, const CurlSweep& sweep,
                    grid::FieldStore& fields, const schedule::Workers& workers) {
  const grid::Tile rows = RowUpdater::all_rows(model.lattice);
  Closure closure(model, method, 0, grid::make_tiles(model.lattice, rows, 8), workers);
  const RowUpdater updater(model.lattice, sweep, closure, kernels::best_kernels().second_order_leapfrog,
                           false);
  sample_initial_fields(model, fields, workers);
  closure.fill_all(fields, 0, workers);
  workers.for_each(rows.end - rows.begin, [&](std::size_t k) {
    updater.complete(Component::z, rows.begin + static_cast<int>(k), fields);
  });

  for (const Component component : {Component::x, Component::y}) {
    const grid::NodeRange nodes = model.lattice.updated(component);
    workers.for_each(nodes.j_end - nodes.j_begin, [&](std::size_t k) {
      const int j = nodes.j_begin + static_cast<int>(k);
      double* row = fields.array(grid::number_of(component)) + model.lattice.offset({0, j});
      const std::vector<double> initial(row, row + nodes.i_end);
      updater.advance(component, j, fields, fields);
      for (int i = nodes.i_begin; i < nodes.i_end; ++i) row[i] = initial[i] - (row[i] - initial[i]) / 2;
    });
  }
}

void trace_back_levels(const Model& model, const Method& method, const CurlSweep& sweep, int levels,
                       grid::FieldStore& past, const schedule::Workers& workers) {
  const grid::Tile rows = RowUpdater::all_rows(model.lattice);
  Closure closure(model, method, 0, grid::make_tiles(model.lattice, rows, 8), workers);
  const RowUpdater updater(model.lattice, sweep, closure, kernels::best_kernels().fourth_order_leapfrog,
                           false);
  const auto for_each_row = [&](const auto& visit) {
    workers.for_each(rows.end - rows.begin, [&](std::size_t k) {
      for (const Component component : grid::all_components)
        visit(component, rows.begin + static_cast<int>(k));
    });
  };

  // `term` is the coefficient of (t / dt)^n, and the next is dt (F term + g_n) / (n + 1).
  grid::FieldStore term(model.lattice, 3);
  grid::FieldStore next(model.lattice, 3);
  const double span = levels - 0.5;
  const auto drives = expand_drives(closure, term, model.dt, span, workers);
  sample_initial_fields(model, term, workers);

  double largest = 0;
  for (int n = 0; n < most_terms; ++n) {
    const double size = std::sqrt(term.sum_of_squares(0) + term.sum_of_squares(1) + term.sum_of_squares(2)) *
                        std::pow(span, n);
    largest = std::max(largest, size);
    if (n > drive_degree + 1 && size <= 1e-15 * largest) break;

    closure.fill_all(term, 0, workers);
    const std::span<double> slots = closure.slots();
    for (std::size_t slot = 0; slot < slots.size() && n > 0; ++slot) {
      slots[slot] = (slots[slot] - drives[0][slot]) + (n <= drive_degree ? drives[n][slot] : 0);
    }
    for_each_row([&](Component component, int j) { updater.complete(component, j, term); });
    next.clear();
    for_each_row([&](Component component, int j) { updater.advance(component, j, term, next); });

    for_each_row([&](Component component, int j) {
      const int part = grid::number_of(component);
      const std::ptrdiff_t first = model.lattice.offset({0, j});
      const int count = model.lattice.updated(component).i_end;
      for (int level = 0; level < levels; ++level) {
        const double power = std::pow(-level - (component == Component::z ? 0 : 0.5), n);
        for (int i = 0; i < count; ++i)
          past.array(3 * level + part)[first + i] += power * term.array(part)[first + i];
      }
      for (int i = 0; i < count; ++i) next.array(part)[first + i] /= n + 1;
    });
    std::swap(term, next);
  }
}

}  // namespace seamwave::schemes::cfm
