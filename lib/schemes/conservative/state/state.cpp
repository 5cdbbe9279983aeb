#include "schemes/conservative/state/state.hpp"

#include <algorithm>
#include <numeric>

#include "grid/field_views.hpp"
#include "schemes/conservative/state/energy.hpp"
#include "schemes/conservative/state/initial_error.hpp"
#include "schemes/conservative/state/potential.hpp"
#include "schemes/time_zero.hpp"

namespace seamwave::schemes::conservative {

WaveState::WaveState(const Model& model, const WaveOperator& wave_operator, const schedule::Workers& workers)
    : model_(model),
      operator_(wave_operator),
      workers_(workers),
      store_(model.lattice, 2 * parts()),
      halo_(model.lattice, Component::z) {}

void WaveState::refresh_ghosts(std::int64_t level, grid::Tile rows) {
  if (parts() == 1) return halo_.refresh(array(level), rows.begin, rows.end);
  halo_.refresh(array(level, 0), array(level, 1), rows.begin, rows.end);
}

void WaveState::for_each_row(const std::function<void(int)>& visit) const {
  const grid::NodeRange nodes = PrescribedWalls::extent(model_.lattice);
  workers_.for_each(nodes.j_end - nodes.j_begin,
                    [&](std::size_t k) { visit(nodes.j_begin + static_cast<int>(k)); });
}

void WaveState::smooth(std::int64_t level, double factor) {
  const grid::Lattice& lattice = model_.lattice;
  for_each_row([&](int j) { refresh_ghosts(level, {j, j + 1}); });
  grid::FieldStore stepped(lattice, 1);
  const grid::NodeRange domain = lattice.updated(Component::z);
  for (int part = 0; part < parts(); ++part) {
    double* values = array(level, part);
    stepped.clear();
    workers_.for_each(lattice.y().cells, [&](std::size_t j) {
      const std::ptrdiff_t first = lattice.offset({0, static_cast<int>(j)});
      operator_.apply_row(static_cast<int>(j), values + first, stepped.array(0) + first);
    });
    auto smoothed = grid::nodes_of(store_, index_of(level, part), domain);
    xt::noalias(smoothed) = smoothed - factor * (2.0 * smoothed - grid::nodes_of(stepped, 0, domain));
  }
}

void WaveState::start(PrescribedWalls& walls) {
  const grid::Lattice& lattice = model_.lattice;
  const grid::NodeRange nodes = PrescribedWalls::extent(lattice);
  const auto fields = model_.history.empty() ? model_.initial_fields : at_time_zero(model_.history);
  // Level 1/2 first holds w(0), and level -1/2 holds Ez(0).
  if (fields) {
    integrate_potential(model_, fields, array(0), workers_);
    add_local_error(model_, operator_, fields, store_, index_of(0, 0), workers_);
    for_each_row([&](int j) {
      for (const auto& run : model_.regions.row(Component::z, j, nodes.i_begin, nodes.i_end)) {
        for (int i = run.begin; i < run.end; ++i)
          array(-1)[lattice.offset({i, j})] = fields({position_of({i, j}), run.region}).z;
      }
    });
    // w(+-dt/2) = (1 + dt^2 L / 8) w +- (dt / 2) (1 + dt^2 L / 24) Ez, to fourth order.
    smooth(0, 1.0 / 8);
    smooth(-1, 1.0 / 24);
    for (int part = 0; part < parts(); ++part) {
      auto after = grid::nodes_of(store_, index_of(0, part), lattice.updated(Component::z));
      auto before = grid::nodes_of(store_, index_of(-1, part), lattice.updated(Component::z));
      const grid::Array<double, 2> change = model_.dt / 2 * before;
      xt::noalias(before) = after - change;
      xt::noalias(after) = after + change;
    }
  }
  for (const int level : {-1, 0}) {
    walls.prepare_start((level + 0.5) * model_.dt);
    for_each_row([&](int j) {
      walls.advance_row(j, 0, array(0) + lattice.offset({0, j}), array(level) + lattice.offset({0, j}));
      refresh_ghosts(level, {j, j + 1});
    });
  }
}

double WaveState::energy(std::int64_t step) const {
  double sum = 0;
  for (int part = 0; part < parts(); ++part)
    sum += energy_of(model_, operator_, array(step - 1, part), array(step, part), workers_);
  return sum;
}

bool WaveState::is_finite() const { return std::isfinite(store_.sum_of_squares(0)); }

void WaveState::remove_constant(std::int64_t step, std::int64_t steps_to_next) {
  const auto is_free = [](const grid::Axis& axis) {
    return axis.wall == grid::Wall::periodic || axis.wall == grid::Wall::even;
  };
  if (!is_free(model_.lattice.x()) || !is_free(model_.lattice.y()) || parts() > 1) return;
  // Some rows are enough for a mean that only has to be near.
  const auto mean_of = [&](std::int64_t level) {
    const int stride = 1 + model_.lattice.y().cells / 64;
    double sum = 0;
    double count = 0;
    for (int j = 0; j < model_.lattice.y().cells; j += stride, count += model_.lattice.x().cells) {
      const double* row = array(level) + model_.lattice.offset({0, j});
      sum = std::accumulate(row, row + model_.lattice.x().cells, sum);
    }
    return sum / count;
  };
  const double constant =
      std::lerp(mean_of(step - 1), mean_of(step), static_cast<double>(steps_to_next + 1) / 2);
  for (const int level : {0, 1}) {
    grid::nodes_of(store_, level, model_.lattice.updated(Component::z)) -= constant;
    for_each_row([&](int j) { refresh_ghosts(level, {j, j + 1}); });
  }
}

void WaveState::visit_state(const Archive& archive, std::int64_t step) {
  const grid::NodeRange nodes = PrescribedWalls::extent(model_.lattice);
  for (int part = 0; part < parts(); ++part) {
    archive.within("part", part).nodes("before", model_.lattice, array(step - 1, part), nodes);
    archive.within("part", part).nodes("after", model_.lattice, array(step, part), nodes);
  }
  for (int j = nodes.j_begin; j < nodes.j_end && archive.is_restoring(); ++j) {
    for (const int level : {0, 1}) refresh_ghosts(level, {j, j + 1});
  }
}

}  // namespace seamwave::schemes::conservative
