#include "schemes/conservative/state/state.hpp"

#include <algorithm>
#include <numeric>

#include "grid/field_views.hpp"
#include "schemes/conservative/state/initial_error.hpp"
#include "schemes/conservative/state/potential.hpp"
#include "schemes/time_zero.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// One zeroed row for a kernel to write.
class ScratchRow {
 public:
  explicit ScratchRow(const grid::Lattice& lattice) : values_(lattice.stride() + grid::Lattice::line) {}

  double* data() {
    void* start = values_.data();
    std::size_t space = values_.size() * sizeof(double);
    return static_cast<double*>(
        std::align(grid::Lattice::line * sizeof(double), sizeof(double), start, space));
  }

 private:
  std::vector<double> values_;
};

/// 2 dt^2 times a node's energy per mass, from two levels of w and A = dt^2 K / M times each. The leapfrog's
/// own invariant is the first two terms, which give a mode sin^2(omega dt) for (omega dt)^2. The third is the
/// same invariant for A w / 3, so the sum is conserved too, and is right to fourth order.
double energy_density(double after, double before, double force_after, double force_before) {
  const double change = after - before;
  return change * change + (before * force_after + after * force_before) / 2 +
         (change * (force_after - force_before) + force_after * force_before) / 3;
}

}  // namespace

WaveState::WaveState(const Model& model, const WaveOperator& wave_operator, const schedule::Workers& workers)
    : model_(model),
      operator_(wave_operator),
      workers_(workers),
      store_(model.lattice, 2 * parts()),
      halo_(model.lattice, Component::z) {}

void WaveState::refresh_ghosts(std::int64_t level, int j) {
  if (parts() == 1) return halo_.refresh(array(level), j);
  halo_.refresh(array(level, 0), array(level, 1), j);
}

void WaveState::for_each_row(const std::function<void(int)>& visit) const {
  const grid::NodeRange nodes = PrescribedWalls::extent(model_.lattice);
  workers_.for_each(nodes.j_end - nodes.j_begin,
                    [&](std::size_t k) { visit(nodes.j_begin + static_cast<int>(k)); });
}

void WaveState::smooth(std::int64_t level, double factor) {
  const grid::Lattice& lattice = model_.lattice;
  for_each_row([&](int j) { refresh_ghosts(level, j); });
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
      refresh_ghosts(level, j);
    });
  }
}

double WaveState::open_energy(std::int64_t step) const {
  // Node i holds -(1/2) sum over j of K_ij (a_i - a_j) (b_i - b_j), which is (a K b + b K a - K (a b))_i / 2.
  // Unlike (b K a)_i, this has no term at the edge of a part of the domain.
  const grid::Lattice& lattice = model_.lattice;
  const grid::NodeRange nodes = model_.energy_nodes();
  grid::FieldStore product(lattice, 1);
  std::vector<double> rows(nodes.j_end - nodes.j_begin);
  for (int part = 0; part < parts(); ++part) {
    const std::array<const double*, 3> arrays{array(step, part), array(step - 1, part), product.array(0)};
    const auto after = grid::whole(store_, index_of(step, part));
    const auto before = grid::whole(store_, index_of(step - 1, part));
    xt::noalias(grid::whole(product, 0)) = after * before + (after - before) * (after - before) / 3.0;
    workers_.for_each(rows.size(), [&](std::size_t row) {
      const int j = nodes.j_begin + static_cast<int>(row);
      const std::ptrdiff_t first = lattice.offset({0, j});
      std::vector<double> masses(lattice.x().cells);
      operator_.fill_masses(j, masses);
      std::array scratch{ScratchRow(lattice), ScratchRow(lattice), ScratchRow(lattice)};
      const std::array stepped{scratch[0].data(), scratch[1].data(), scratch[2].data()};
      for (int k = 0; k < 3; ++k) operator_.apply_row(j, arrays[k] + first, stepped[k]);
      for (int i = nodes.i_begin; i < nodes.i_end; ++i) {
        const double a = arrays[0][first + i];
        const double b = arrays[1][first + i];
        const double force_a = 2 * a - stepped[0][i];
        const double force_b = 2 * b - stepped[1][i];
        const double edge = arrays[2][first + i] - stepped[2][i] / 2;
        rows[row] += masses[i] * (energy_density(a, b, force_a, force_b) - edge);
      }
    });
  }
  // The few negative couplings at the edge can outweigh an interior that is still at rest.
  return std::max(0.0, std::accumulate(rows.begin(), rows.end(), 0.0) / (2 * model_.dt * model_.dt));
}

double WaveState::energy(std::int64_t step) const {
  if (model_.layers.exist()) return open_energy(step);
  const grid::Lattice& lattice = model_.lattice;
  std::vector<double> rows(lattice.y().cells);
  workers_.for_each(rows.size(), [&](std::size_t row) {
    const int j = static_cast<int>(row);
    std::vector<double> masses(lattice.x().cells);
    operator_.fill_masses(j, masses);
    for (int part = 0; part < parts(); ++part) {
      const double* after = array(step, part) + lattice.offset({0, j});
      const double* before = array(step - 1, part) + lattice.offset({0, j});
      std::array scratch{ScratchRow(lattice), ScratchRow(lattice)};
      const std::array stepped{scratch[0].data(), scratch[1].data()};
      operator_.apply_row(j, after, stepped[0]);
      operator_.apply_row(j, before, stepped[1]);
      for (std::size_t i = 0; i < masses.size(); ++i) {
        rows[row] += masses[i] * energy_density(after[i], before[i], 2 * after[i] - stepped[0][i],
                                                2 * before[i] - stepped[1][i]);
      }
    }
  });
  return std::accumulate(rows.begin(), rows.end(), 0.0) / (2 * model_.dt * model_.dt);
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
    for_each_row([&](int j) { refresh_ghosts(level, j); });
  }
}

void WaveState::visit_state(const Archive& archive, std::int64_t step) {
  const grid::NodeRange nodes = PrescribedWalls::extent(model_.lattice);
  for (int part = 0; part < parts(); ++part) {
    archive.within("part", part).nodes("before", model_.lattice, array(step - 1, part), nodes);
    archive.within("part", part).nodes("after", model_.lattice, array(step, part), nodes);
  }
  for (int j = nodes.j_begin; j < nodes.j_end && archive.is_restoring(); ++j) {
    for (const int level : {0, 1}) refresh_ghosts(level, j);
  }
}

}  // namespace seamwave::schemes::conservative
