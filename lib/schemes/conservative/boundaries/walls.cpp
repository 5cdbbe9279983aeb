#include "schemes/conservative/boundaries/walls.hpp"

#include <algorithm>
#include <span>

#include "schemes/conservative/operator/stencil.hpp"

namespace seamwave::schemes::conservative {

grid::NodeRange PrescribedWalls::extent(const grid::Lattice& lattice) {
  const auto ghosts = [](const grid::Axis& axis) { return axis.wall == grid::Wall::prescribed ? depth : 0; };
  return {-ghosts(lattice.x()), lattice.x().cells + ghosts(lattice.x()), -ghosts(lattice.y()),
          lattice.y().cells + ghosts(lattice.y())};
}

PrescribedWalls::PrescribedWalls(const Model& model, const schedule::Workers& workers)
    : model_(model), rows_(model.lattice.y().cells + 2 * depth) {
  const grid::NodeRange all = extent(model.lattice);
  const grid::NodeRange domain = model.lattice.updated(Component::z);
  workers.for_each(all.j_end - all.j_begin, [&](std::size_t k) {
    const int j = all.j_begin + static_cast<int>(k);
    Row& row = rows_[j + depth];
    for (int i = all.i_begin; i < all.i_end; ++i) {
      if (domain.contains({i, j})) {
        i = domain.i_end - 1;
        continue;
      }
      row.columns.push_back(i);
      for (const auto& term : model.boundary_values.terms)
        row.profiles.push_back(term.profile(site_of({i, j})).z);
    }
  });
}

Site PrescribedWalls::site_of(grid::Node node) const {
  return {position_of(node), model_.regions.at(Component::z, node)};
}

void PrescribedWalls::prepare(std::int64_t first_step, int count) {
  first_ = static_cast<double>(first_step) + 0.5;
  length_ = model_.dt;
  integrate_signals(count);
}

void PrescribedWalls::prepare_start(double time) {
  first_ = 0;
  length_ = time;
  integrate_signals(1);
}

void PrescribedWalls::integrate_signals(int intervals) {
  signal_integrals_.clear();
  for (int interval = 0; interval < intervals; ++interval) {
    for (const auto& term : model_.boundary_values.terms) {
      double integral = 0;
      for (const auto& [at, weight] : rule_)
        integral += length_ * weight * term.signal(time_in(interval, at));
      signal_integrals_.push_back(integral);
    }
  }
}

void PrescribedWalls::advance_row(int j, int interval, const double* now, double* next) const {
  const FieldFunction& values = model_.boundary_values;
  const Row& row = rows_[j + depth];
  const std::size_t terms = interval == no_interval ? 0 : values.terms.size();
  const std::span<const double> signals(signal_integrals_.data() + terms * std::max(interval, 0), terms);
  const bool has_general = interval != no_interval && values.general;
  const double* profile = row.profiles.data();
  for (const int i : row.columns) {
    double integral = 0;
    for (const double signal : signals) integral += *profile++ * signal;
    for (std::size_t k = 0; has_general && k < rule_.size(); ++k) {
      integral +=
          length_ * rule_[k].weight * values.general(site_of({i, j}), time_in(interval, rule_[k].at)).z;
    }
    next[i] = now[i] + integral;
  }
}

}  // namespace seamwave::schemes::conservative
