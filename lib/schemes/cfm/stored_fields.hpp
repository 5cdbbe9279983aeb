#pragma once

#include "grid/field_store.hpp"
#include "schemes/archive.hpp"

namespace seamwave::schemes::cfm {

/// Saves or restores the fields, and the multistep method's partial sums as further levels. Ghosts that have
/// an image are not stored, but copied from it.
void visit_fields(const Archive& archive, const grid::Lattice& lattice, grid::FieldStore& fields, int levels);

}  // namespace seamwave::schemes::cfm
