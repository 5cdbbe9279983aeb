#include "grid/field_store.hpp"

#include <sys/mman.h>

#include <array>
#include <new>

#if __has_include(<xtensor/containers/xtensor.hpp>)
#include <xtensor/containers/xtensor.hpp>
#else
#include <xtensor/xtensor.hpp>
#endif

namespace seamwave::grid {

namespace {

/// Aligns to cache lines, and asks for huge pages under a large buffer: a sweep streams through many arrays.
template <class T>
struct SweepAllocator {
  using value_type = T;
  static constexpr std::size_t huge_page = std::size_t{2} << 20U;

  static std::align_val_t alignment(std::size_t count) {
    return std::align_val_t{count * sizeof(T) >= huge_page ? huge_page : Lattice::line * sizeof(double)};
  }
  T* allocate(std::size_t count) {
    void* memory = ::operator new(count * sizeof(T), alignment(count));
#ifdef MADV_HUGEPAGE
    if (count * sizeof(T) >= huge_page) madvise(memory, count * sizeof(T), MADV_HUGEPAGE);
#endif
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t count) { ::operator delete(memory, alignment(count)); }
  bool operator==(const SweepAllocator&) const = default;
};

}  // namespace

struct FieldStore::Buffer {
  /// Shape (arrays, Lattice::array_size()).
  xt::xtensor_container<xt::uvector<double, SweepAllocator<double>>, 2, xt::layout_type::row_major> values;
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
