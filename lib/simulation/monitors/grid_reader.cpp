#include "simulation/monitors/grid_reader.hpp"

#include "simulation/monitors/interpolation.hpp"

namespace seamwave::simulation {

namespace {

constexpr int points = 4;

/// Four nodes of x or y, and their weights for one z node.
struct Stencil {
  std::array<std::size_t, points> nodes{};
  const std::vector<double>* weights = nullptr;  ///< null where the medium is too narrow
};

}  // namespace

FieldGrid field_grid(const Host& host) {
  Snapshot blank = schemes::blank_snapshot(host.state.model, Component::z, 0);
  const geometry::Frame& frame = host.state.units.frame();
  return {blank.nx, blank.ny, frame.to_user(blank.origin), frame.spacing, std::move(blank.regions)};
}

template <class Visit>
void GridReader::for_each_stencil(Component component, Visit visit) const {
  // The z node is half a cell past the stencil's node `before`. The centred choice comes first.
  constexpr std::array choices{1, 0, 2, -1, 3};
  std::array<std::vector<double>, choices.size()> weights;
  for (std::size_t c = 0; c < choices.size(); ++c)
    weights[c] = Interpolation(choices[c] + 0.5, points, 0, points - 1).weights;

  const Snapshot z = schemes::blank_snapshot(model_, Component::z, 0);
  const Snapshot own = schemes::blank_snapshot(model_, component, 0);
  const grid::NodeRange nodes = model_.lattice.updated(component);
  const auto medium_of = [&](int region) {
    return host_.scene.settings.staircase ? std::min(region, 0) : model_.medium_of(region);
  };
  const grid::Node along = component == Component::x ? grid::Node{0, 1} : grid::Node{1, 0};
  // Release 1 extrapolated at a periodic wall.
  const grid::Axis& axis = component == Component::x ? model_.lattice.y() : model_.lattice.x();
  const bool wraps = axis.wall == grid::Wall::periodic && model_.revision != schemes::Revision::release_1;
  const auto stencil_for = [&](grid::Node node, int medium) {
    for (std::size_t c = 0; c < choices.size(); ++c) {
      Stencil stencil{.weights = &weights[c]};
      int alike = 0;
      for (; alike < points; ++alike) {
        grid::Node next{node.i + (alike - choices[c]) * along.i, node.j + (alike - choices[c]) * along.j};
        if (wraps) next = model_.lattice.fold(component, next).node;
        if (!nodes.contains(next)) break;
        stencil.nodes[alike] =
            static_cast<std::size_t>(next.j - nodes.j_begin) * own.nx + (next.i - nodes.i_begin);
        if (medium_of(own.regions[stencil.nodes[alike]]) != medium) break;
      }
      if (alike == points) return stencil;
    }
    return Stencil{};
  };
  std::size_t k = 0;
  for (int j = 0; j < z.ny; ++j) {
    for (int i = 0; i < z.nx; ++i, ++k) {
      if (z.regions[k] != schemes::RegionMap::outside) visit(k, stencil_for({i, j}, medium_of(z.regions[k])));
    }
  }
}

GridReader::GridReader(const Host& host)
    : host_(host), model_(host.state.model), is_staggered_(host.state.scheme != Scheme::conservative) {
  if (!is_staggered_) return;
  const auto nx = static_cast<std::size_t>(model_.lattice.x().cells);
  std::vector<Point> places;
  for (const Component component : {Component::x, Component::y}) {
    for_each_stencil(component, [&](std::size_t node, const Stencil& stencil) {
      if (stencil.weights != nullptr) return;
      narrow_.push_back(node);
      const grid::Node at{static_cast<int>(node % nx), static_cast<int>(node / nx)};
      places.push_back(host.state.units.frame().to_user(grid::position_of(Component::z, at)));
    });
  }
  if (!places.empty()) narrow_sampler_ = host.sampler_at(places);
}

std::array<std::size_t, 2> GridReader::shape_of(int array) const {
  if (array == arrays - 1) return {narrow_.size(), 2};
  const grid::NodeRange nodes =
      model_.lattice.updated(is_staggered_ ? grid::all_components[array] : Component::z);
  return {static_cast<std::size_t>(nodes.j_end - nodes.j_begin),
          static_cast<std::size_t>(nodes.i_end - nodes.i_begin)};
}

grid::Array<double, 2> GridReader::read(int array, Part part) const {
  const auto [rows, columns] = shape_of(array);
  if (array < arrays - 1) {
    const schemes::Stepper& stepper = *host_.state.stepper;
    const Component component = grid::all_components[array];
    return grid::as_rows(
        part == Part::real ? stepper.snapshot(component).values : stepper.imaginary_snapshot(component), rows,
        columns);
  }
  std::vector<Fields> fields(narrow_.size());
  if (narrow_sampler_) narrow_sampler_->read(fields);
  std::vector<double> values;
  for (const Fields& each : fields) values.insert(values.end(), {each.x, each.y});
  return grid::as_rows(std::move(values), rows, columns);
}

FieldFrame GridReader::on_z_nodes(Reading reading) const {
  for (int array = 0; array < 2; ++array) {
    if (is_staggered_) {
      grid::Array<double, 2> moved = xt::zeros<double>(reading[2].shape());
      for_each_stencil(grid::all_components[array], [&](std::size_t node, const Stencil& stencil) {
        for (int k = 0; k < points && stencil.weights != nullptr; ++k) {
          moved.flat(node) += (*stencil.weights)[k] * reading[array].flat(stencil.nodes[k]);
        }
      });
      for (std::size_t k = 0; k < narrow_.size(); ++k) moved.flat(narrow_[k]) = reading[arrays - 1](k, array);
      reading[array] = std::move(moved);
    }
    reading[array] *= host_.state.units.dual({1, 1, 1}).x;
  }
  return {0, std::move(reading[0].storage()), std::move(reading[1].storage()),
          std::move(reading[2].storage())};
}

}  // namespace seamwave::simulation
