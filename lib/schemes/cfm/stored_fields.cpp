#include "schemes/cfm/stored_fields.hpp"

#include "grid/halo.hpp"

namespace seamwave::schemes::cfm {

namespace {

/// A stencil reads two nodes past those that are stepped.
grid::NodeRange with_prescribed(const grid::Lattice& lattice, grid::NodeRange nodes) {
  const auto depth = [](const grid::Axis& axis) { return axis.wall == grid::Wall::prescribed ? 2 : 0; };
  return {nodes.i_begin - depth(lattice.x()), nodes.i_end + depth(lattice.x()),
          nodes.j_begin - depth(lattice.y()), nodes.j_end + depth(lattice.y())};
}

}  // namespace

void visit_fields(const Archive& archive, const grid::Lattice& lattice, grid::FieldStore& fields,
                  int levels) {
  constexpr std::array names{"x", "y", "z"};
  for (const Component component : grid::all_components) {
    const int part = grid::number_of(component);
    const grid::NodeRange stepped = lattice.updated(component);
    const grid::NodeRange all = with_prescribed(lattice, stepped);
    for (int level = 0; level < levels; ++level) {
      archive.within("level", level)
          .nodes(names[part], lattice, fields.array(3 * level + part), level == 0 ? all : stepped);
    }
    if (!archive.is_restoring()) continue;
    const grid::Halo halo(lattice, component);
    for (int j = all.j_begin; j < all.j_end; ++j) halo.refresh(fields.array(part), j);
  }
}

}  // namespace seamwave::schemes::cfm
