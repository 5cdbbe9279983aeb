#include "schemes/cfm/row_updater.hpp"

namespace seamwave::schemes::cfm {

RowUpdater::RowUpdater(const grid::Lattice& lattice, const CurlSweep& sweep, const Closure& closure,
                       kernels::CurlKernel kernel, bool multistep, SplitPml* layers, const Sources* sources)
    : lattice_(lattice),
      sweep_(sweep),
      closure_(closure),
      layers_(layers),
      sources_(sources),
      kernel_(kernel),
      shares_(increment_shares(multistep)),
      halos_{{{lattice, Component::x}, {lattice, Component::y}, {lattice, Component::z}}} {}

grid::Tile RowUpdater::all_rows(const grid::Lattice& lattice) {
  const grid::Axis& y = lattice.y();
  return y.wall == grid::Wall::prescribed ? grid::Tile{-2, y.cells + 2} : grid::Tile{0, y.end(true)};
}

void RowUpdater::advance(Component component, int j, const grid::FieldStore& source, grid::FieldStore& target,
                         int pass_step) const {
  const grid::NodeRange nodes = lattice_.updated(component);
  if (j >= nodes.j_begin && j < nodes.j_end) {
    if (layers_ != nullptr) layers_->damp(Half::before, component, j, target);
    sweep_.advance_row(kernel_, component, j, source, target);
    closure_.add_increments(component, j, target, shares_, pass_step);
    if (sources_ != nullptr) sources_->add_to_row(component, j, target, shares_, pass_step);
    if (layers_ != nullptr && component == Component::z) advance_split(j, source, pass_step);
    if (layers_ != nullptr) layers_->damp(Half::after, component, j, target);
  }
  complete(component, j, target, pass_step);
}

void RowUpdater::advance_split(int j, const grid::FieldStore& source, int pass_step) const {
  layers_->advance_split(kernel_, j, source);
  if (!layers_->shares_sources(j)) return;
  const std::span<const double> slots = closure_.slots(pass_step);
  for (const auto& [column, slot, weight] : closure_.row(Component::z, j).increments)
    layers_->add_to_split({column, j}, weight * slots[slot]);
  if (sources_ != nullptr) sources_->add_to_split(j, *layers_, pass_step);
}

void RowUpdater::start(Component component, int j, grid::FieldStore& fields) const {
  if (layers_ != nullptr && component == Component::z) layers_->start_split(j, fields);
  complete(component, j, fields);
}

void RowUpdater::complete(Component component, int j, grid::FieldStore& fields, int pass_step) const {
  // One row past a mirror wall, only Hx has nodes of its own.
  if (lattice_.y().fold(j, component == Component::x).index != j) return;
  closure_.set_prescribed(component, j, fields, pass_step);
  halos_[grid::number_of(component)].refresh(fields.array(grid::number_of(component)), j);
}

}  // namespace seamwave::schemes::cfm
