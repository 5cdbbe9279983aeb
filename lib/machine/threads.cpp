#include "machine/threads.hpp"

#include <pthread.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <mutex>
#include <vector>

#include "machine/control_groups.hpp"
#include "machine/memory.hpp"

namespace seamwave::machine {

namespace {

/// Threads get a quarter of the address limit, and at most half of what is free; the rest is for the fields.
double threads_in_address_space(std::size_t stack_bytes) {
  const double limit = address_limit();
  if (std::isinf(limit)) return limit;
  // glibc's malloc reserves an arena of 64 MiB for each thread, and oneTBB's allocator takes a few more.
  constexpr double heap_bytes = 68 << 20;
  const double share = std::min(limit / 4, (limit - address_space_taken()) / 2);
  return std::max(0.0, share / (static_cast<double>(stack_bytes) + heap_bytes));
}

/// Starts up to `most` threads, all alive at once, and counts them. Only a trial can tell, since `ulimit -u`
/// counts the threads of all the user's processes.
int threads_that_start(int most, std::size_t stack_bytes) {
  std::vector<pthread_t> threads(most);
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return 0;
  pthread_attr_setstacksize(&attributes, stack_bytes);
  // Unlike a std::thread, this never calls the allocator, and so leaves no arena behind.
  const auto wait = [](void* mutex) -> void* {
    const std::scoped_lock pass(*static_cast<std::mutex*>(mutex));
    return nullptr;
  };
  std::mutex gate;
  int started = 0;
  {
    const std::scoped_lock closed(gate);
    while (started < most && pthread_create(&threads[started], &attributes, wait, &gate) == 0) ++started;
  }
  for (int k = 0; k < started; ++k) pthread_join(threads[k], nullptr);
  pthread_attr_destroy(&attributes);
  return started;
}

}  // namespace

std::optional<int> cpu_quota(const std::filesystem::path& root) {
  double least = HUGE_VAL;
  for (const std::filesystem::path& group : control_groups("cpu", root)) {
    // So many microseconds in each period. No quota is "max" in version 2, and -1 in version 1.
    double quota = 0;
    double period = 0;
    if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
      std::ifstream(group / "cpu.cfs_quota_us") >> quota;
      std::ifstream(group / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) least = std::min(least, std::ceil(quota / period));
  }
  return least < 1e9 ? std::optional(static_cast<int>(least)) : std::nullopt;
}

int room_for_threads(int wanted, std::size_t stack_bytes) {
  const auto fitting = static_cast<int>(std::min<double>(wanted, threads_in_address_space(stack_bytes)));
  // Half of those that start, which leaves as many for other processes under the same limit.
  return threads_that_start(2 * fitting, stack_bytes) / 2;
}

}  // namespace seamwave::machine
