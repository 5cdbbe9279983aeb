// The one place that includes xtensor, whose headers moved in its release 0.26.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#if __has_include(<xtensor/containers/xtensor.hpp>)
#include <xtensor/containers/xtensor.hpp>
#include <xtensor/core/xnoalias.hpp>
#include <xtensor/misc/xcomplex.hpp>
#include <xtensor/views/xview.hpp>
#else
#include <xtensor/xcomplex.hpp>
#include <xtensor/xnoalias.hpp>
#include <xtensor/xtensor.hpp>
#include <xtensor/xview.hpp>
#endif

namespace seamwave::grid {

/// Field data, with the last index along x. Its storage is a std::vector, which the public results take over
/// without a copy. A new one is zero.
template <class Value, std::size_t rank>
using Array = xt::xtensor_container<std::vector<Value>, rank, xt::layout_type::row_major>;

/// Takes over values that lie row by row.
template <class Value>
Array<Value, 2> as_rows(std::vector<Value> values, std::size_t rows, std::size_t columns) {
  Array<Value, 2> array;
  array.storage() = std::move(values);
  array.resize({rows, columns}, /*force=*/true);
  return array;
}

}  // namespace seamwave::grid
