#include "schemes/conservative/state/potential.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geometry/gauss.hpp"
#include "geometry/plane.hpp"
#include "schemes/conservative/boundaries/walls.hpp"
#include "schemes/conservative/operator/stencil.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// The largest value of something, and where it is.
struct Peak {
  double size = 0;
  Point at;

  void include(double value, Point where) {
    if (std::abs(value) > size) *this = {std::abs(value), where};
  }
};

class Integrator {
 public:
  Integrator(const Model& model, const std::function<Fields(const Site&)>& fields)
      : model_(model), fields_(fields) {}

  /// w(to) - w(from), by Gauss's rule on each piece between interfaces.
  [[nodiscard]] double rise(Point from, Point to) const {
    const Point span = to - from;
    double sum = 0;
    double reached = 0;
    const auto add_until = [&](double fraction) {
      const int region = model_.geometry.region_at(from + (reached + fraction) / 2 * span);
      for (const auto& [at, weight] : rule_) {
        const Point point = from + (reached + at * (fraction - reached)) * span;
        const Fields h = fields_({point, region});
        sum += weight * (fraction - reached) * model_.materials[region].mu({}) *
               geometry::cross(span, {h.x, h.y});
      }
      reached = fraction;
    };
    for (const geometry::Crossing& crossing : model_.geometry.crossings(from, to))
      add_until(crossing.fraction);
    add_until(1);
    return sum;
  }

 private:
  const Model& model_;
  const std::function<Fields(const Site&)>& fields_;
  std::vector<geometry::GaussPoint> rule_ = geometry::gauss_rule(2, 0, 1);
};

}  // namespace

void integrate_potential(const Model& model, const std::function<Fields(const Site&)>& fields,
                         double* potential, const schedule::Workers& workers) {
  const grid::Lattice& lattice = model.lattice;
  const grid::NodeRange nodes = PrescribedWalls::extent(lattice);
  const Integrator integrator(model, fields);
  const auto w = [&](int i, int j) -> double& { return potential[lattice.offset({i, j})]; };
  const auto rise = [&](int i, int j, Point step) {
    return integrator.rise(position_of({i, j}), position_of({i, j}) + step);
  };

  // Up the first column from a wall where w is zero, if there is one, and then along every row.
  const int left = nodes.i_begin;
  const bool is_odd_x = lattice.x().wall == grid::Wall::odd;
  const bool is_odd_y = lattice.y().wall == grid::Wall::odd;
  w(left, nodes.j_begin) = is_odd_x   ? -rise(left, nodes.j_begin, {-0.5, 0})
                           : is_odd_y ? -rise(left, 0, {0, -0.5})
                                      : 0;
  for (int j = nodes.j_begin; j + 1 < nodes.j_end; ++j) w(left, j + 1) = w(left, j) + rise(left, j, {0, 1});
  const std::size_t rows = nodes.j_end - nodes.j_begin;
  workers.for_each(rows, [&](std::size_t k) {
    const int j = nodes.j_begin + static_cast<int>(k);
    for (int i = left; i + 1 < nodes.i_end; ++i) w(i + 1, j) = w(i, j) + rise(i, j, {1, 0});
  });

  // Every other path must give the same: some more columns, and the ways to the walls and across them.
  constexpr int column_spacing = 4;
  const int right = nodes.i_end - 1;
  std::vector<Peak> slopes(rows);
  std::vector<Peak> mismatches(rows);
  workers.for_each(rows, [&](std::size_t k) {
    const int j = nodes.j_begin + static_cast<int>(k);
    const auto check = [&](int i, Point step, double expected) {
      const double change = rise(i, j, step);
      slopes[k].include(change, {});
      mismatches[k].include(w(i, j) + change - expected, position_of({i, j}));
    };
    for (int i = left; i < right; ++i) slopes[k].include(w(i + 1, j) - w(i, j), {});
    for (int i = right; i >= left; i -= column_spacing) {
      if (j + 1 < nodes.j_end) check(i, {0, 1}, w(i, j + 1));
      if (j + 1 == nodes.j_end && lattice.y().wall == grid::Wall::periodic) check(i, {0, 1}, w(i, 0));
      if (is_odd_y && j + 1 == nodes.j_end) check(i, {0, 0.5}, 0);
      if (is_odd_y && j == 0) check(i, {0, -0.5}, 0);
    }
    if (lattice.x().wall == grid::Wall::periodic) check(right, {1, 0}, w(0, j));
    if (is_odd_x) check(left, {-0.5, 0}, 0);
    if (is_odd_x) check(right, {0.5, 0}, 0);
  });
  const Peak slope = std::ranges::max(slopes, {}, &Peak::size);
  const Peak mismatch = std::ranges::max(mismatches, {}, &Peak::size);
  if (mismatch.size <= 0.01 * slope.size) return;
  throw InputError(
      fmt::format("the initial in-plane field has a flux of {:.2g} of its peak that starts or ends on the "
                  "way to {}. The conservative scheme needs it smooth and divergence-free, with no net flux "
                  "through the walls: make it so, give only the z field, or use cfm4",
                  mismatch.size / slope.size, model.describe(mismatch.at)));
}

}  // namespace seamwave::schemes::conservative
