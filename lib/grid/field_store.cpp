#include "grid/field_store.hpp"

#include <array>

#if __has_include(<xtensor/containers/xtensor.hpp>)
#include <xtensor/containers/xtensor.hpp>
#else
#include <xtensor/xtensor.hpp>
#endif

#include "grid/huge_pages.hpp"

namespace seamwave::grid {

struct FieldStore::Buffer {
  /// Shape (arrays, Lattice::array_size()).
  xt::xtensor_container<xt::uvector<double, StreamedAllocator<double>>, 2, xt::layout_type::row_major> values;
};

FieldStore::FieldStore(const Lattice& lattice, int arrays)
    : buffer_(std::make_unique<Buffer>()), array_size_(lattice.array_size()) {
  buffer_->values.resize({static_cast<std::size_t>(arrays), static_cast<std::size_t>(array_size_)});
  data_ = buffer_->values.data();
  clear();
}

FieldStore::FieldStore(FieldStore&& other) noexcept = default;
FieldStore& FieldStore::operator=(FieldStore&& other) noexcept = default;
FieldStore::~FieldStore() = default;

std::span<double> FieldStore::all() { return {data_, buffer_->values.size()}; }

double FieldStore::sum_of_squares(int index) const {
  std::array<double, Lattice::line> lanes{};
  const double* values = array(index);
  for (std::ptrdiff_t k = 0; k < array_size_; k += Lattice::line) {
    for (int lane = 0; lane < Lattice::line; ++lane) lanes[lane] += values[k + lane] * values[k + lane];
  }
  double sum = 0;
  for (const double lane : lanes) sum += lane;
  return sum;
}

void FieldStore::clear() { buffer_->values.fill(0.0); }

}  // namespace seamwave::grid
