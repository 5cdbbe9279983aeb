#pragma once

#include <memory>
#include <span>

#include "grid/lattice.hpp"

namespace seamwave::grid {

/// Several zeroed arrays on one lattice, as a structure of arrays in one xtensor buffer. grid/field_views.hpp
/// opens it to expressions, and spares other files xtensor's headers.
/// Kernels borrow plain pointers, because xtensor's views are several times slower than a loop.
class FieldStore {
 public:
  struct Buffer;

  FieldStore(const Lattice& lattice, int arrays);
  FieldStore(FieldStore&& other) noexcept;
  FieldStore& operator=(FieldStore&& other) noexcept;
  ~FieldStore();

  /// Index the result with Lattice::offset. The arrays follow each other, Lattice::array_size() apart.
  [[nodiscard]] double* array(int index) { return data_ + index * array_size_; }
  [[nodiscard]] const double* array(int index) const { return data_ + index * array_size_; }
  [[nodiscard]] std::span<double> all();
  [[nodiscard]] Buffer& buffer() { return *buffer_; }
  [[nodiscard]] const Buffer& buffer() const { return *buffer_; }
  [[nodiscard]] double sum_of_squares(int index) const;
  void clear();

 private:
  std::unique_ptr<Buffer> buffer_;
  double* data_;
  std::ptrdiff_t array_size_;
};

}  // namespace seamwave::grid
