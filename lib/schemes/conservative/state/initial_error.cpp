#include "schemes/conservative/state/initial_error.hpp"

#include <algorithm>

#include "grid/field_store.hpp"
#include "grid/field_views.hpp"
#include "grid/halo.hpp"
#include "schemes/conservative/boundaries/walls.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr double relaxation_times = 4;

struct Residual {
  int column = 0;
  double value = 0;  ///< dt^2 (K w / M + (L + dt^2 L^2 / 12) w)
};

/// Sums over the band, whose ratio is the square of a typical frequency.
struct Sizes {
  double rate = 0;   ///< eps Ez_t^2
  double field = 0;  ///< mu H^2
};

/// (L + dt^2 L^2 / 12) w, from L w = Ez_t = curl H / eps. The mean over four points at a distance 2 sqrt(v)
/// adds v times the Laplacian.
double corrected_rate(const Model& model, const std::function<Fields(const Site&)>& fields,
                      const Site& site) {
  constexpr double step = 2e-3;
  const Medium medium = medium_in(model, site.region);
  const double radius = 2 * std::sqrt(time_correction(medium, model.dt));
  double curl = 0;
  for (const Point direction : {Point{1, 0}, Point{-1, 0}, Point{0, 1}, Point{0, -1}}) {
    const auto at = [&](Point shift) { return fields({site.at + radius * direction + shift, site.region}); };
    curl += (at({step, 0}).y - at({-step, 0}).y - at({0, step}).x + at({0, -step}).x) / (8 * step);
  }
  return curl / medium.epsilon;
}

}  // namespace

void add_local_error(const Model& model, const WaveOperator& wave_operator,
                     const std::function<Fields(const Site&)>& fields, grid::FieldStore& store, int index,
                     const schedule::Workers& workers) {
  double* potential = store.array(index);
  const grid::Lattice& lattice = model.lattice;
  const grid::Halo halo(lattice, Component::z);
  const int nx = lattice.x().cells;
  const int ny = lattice.y().cells;
  const auto for_each_row = [&](const auto& visit) {
    workers.for_each(ny, [&](std::size_t j) {
      visit(static_cast<int>(j), lattice.offset({0, static_cast<int>(j)}));
    });
  };
  if (std::all_of(potential, potential + lattice.array_size(), [](double w) { return w == 0; })) return;

  grid::FieldStore levels(lattice, 2);
  std::vector<std::vector<Residual>> residuals(ny);
  std::vector<Sizes> sizes(ny);
  for (int j = -PrescribedWalls::depth; j < ny + PrescribedWalls::depth; ++j) {
    if (lattice.y().fold(j, false).index == j) halo.refresh(potential, j);
  }
  for_each_row([&](int j, std::ptrdiff_t first) {
    double* stepped = levels.array(0) + first;
    wave_operator.apply_row(j, potential + first, stepped);
    for (const auto& [i, mass] : wave_operator.band_masses(j)) {
      const Site site{position_of({i, j}), model.regions.at(Component::z, {i, j})};
      const double rate = corrected_rate(model, fields, site);
      residuals[j].push_back({i, 2 * potential[first + i] - stepped[i] + model.dt * model.dt * rate});
      const Fields h = fields(site);
      sizes[j].rate += medium_in(model, site.region).epsilon * rate * rate;
      sizes[j].field += medium_in(model, site.region).mu * (h.x * h.x + h.y * h.y);
    }
  });
  Sizes total;
  for (const Sizes& row : sizes) total = {total.rate + row.rate, total.field + row.field};
  if (total.field == 0) return;

  // A damped wave equation relaxes to d at the rate `damping` a step, and its shift is (damping / dt)^2.
  const double frequency =
      std::max(std::sqrt(total.rate / total.field), 4 * model.top_speed / std::max(nx, ny));
  const double damping = frequency * model.dt;
  const double factor = std::exp(-damping);
  const int steps = static_cast<int>(relaxation_times / damping) + 1;
  levels.clear();
  for (int step = 0; step < steps; ++step) {
    for_each_row([&](int j, std::ptrdiff_t first) {
      double* next = levels.array((step + 1) % 2) + first;
      for (int i = 0; i < nx; ++i) next[i] *= factor;
      wave_operator.apply_row(j, levels.array(step % 2) + first, next);
      for (const Residual& residual : residuals[j]) next[residual.column] -= residual.value;
      for (int i = 0; i < nx; ++i) next[i] *= factor;
      std::fill_n(next + nx, grid::Lattice::halo, 0.0);
      halo.refresh(levels.array((step + 1) % 2), j);
    });
  }
  xt::noalias(grid::nodes_of(store, index, lattice.updated(Component::z))) +=
      grid::nodes_of(levels, steps % 2, lattice.updated(Component::z));
}

}  // namespace seamwave::schemes::conservative
