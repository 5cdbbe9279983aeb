#include "schemes/stepper.hpp"

#include <algorithm>

namespace seamwave::schemes {

Snapshot blank_snapshot(const Model& model, Component layout, double time) {
  const grid::NodeRange nodes = model.lattice.updated(layout);
  Snapshot snapshot{.nx = nodes.i_end - nodes.i_begin,
                    .ny = nodes.j_end - nodes.j_begin,
                    .origin = grid::position_of(layout, {nodes.i_begin, nodes.j_begin}),
                    .spacing = 1,
                    .time = time};
  snapshot.values.resize(static_cast<std::size_t>(snapshot.nx) * snapshot.ny);
  snapshot.regions.reserve(snapshot.values.size());
  for (int j = nodes.j_begin; j < nodes.j_end; ++j) {
    for (const auto& run : model.regions.row(layout, j, nodes.i_begin, nodes.i_end)) {
      snapshot.regions.insert(snapshot.regions.end(), run.end - run.begin, run.region);
    }
  }
  return snapshot;
}

}  // namespace seamwave::schemes
