#include "grid/field_store.hpp"

#include <array>

#include "grid/field_views.hpp"

namespace seamwave::grid {

FieldStore::FieldStore(const Lattice& lattice, int arrays)
    : buffer_(std::make_unique<Buffer>()), array_size_(lattice.array_size()) {
  buffer_->values.resize({static_cast<std::size_t>(arrays),
                          static_cast<std::size_t>(array_size_ / lattice.stride()),
                          static_cast<std::size_t>(lattice.stride())});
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
