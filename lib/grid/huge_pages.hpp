#pragma once

#include <cstddef>

namespace seamwave::grid {

/// Memory that starts on a cache line and, if it is large, lies on huge pages where the system has them. That
/// spares most of the page faults when it is first written, and the TLB misses when it is streamed.
void* allocate_streamed(std::size_t bytes);
void release_streamed(void* memory, std::size_t bytes);

template <class T>
struct StreamedAllocator {
  using value_type = T;

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_streamed(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) { release_streamed(memory, count * sizeof(T)); }
  bool operator==(const StreamedAllocator&) const = default;
};

}  // namespace seamwave::grid
