// A FieldStore as xtensor sees it, for work on whole arrays.
#pragma once

#include "grid/array.hpp"
#include "grid/field_store.hpp"
#include "grid/huge_pages.hpp"

namespace seamwave::grid {

struct FieldStore::Buffer {
  /// (array, row, column), with the ghosts and the padding. Node (0, 0) is at (Lattice::halo, Lattice::line).
  xt::xtensor_container<xt::uvector<double, StreamedAllocator<double>>, 3, xt::layout_type::row_major> values;
};

/// One array with its ghosts and padding. It is contiguous, so expressions on it run at the speed of a loop.
template <class Store>
auto whole(Store& store, int index) {
  return xt::view(store.buffer().values, index);
}

/// Some nodes of one array, as (j, i).
template <class Store>
auto nodes_of(Store& store, int index, NodeRange range) {
  return xt::view(store.buffer().values, index,
                  xt::range(range.j_begin + Lattice::halo, range.j_end + Lattice::halo),
                  xt::range(range.i_begin + Lattice::line, range.i_end + Lattice::line));
}

}  // namespace seamwave::grid
