#include "schedule/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <exception>
#include <mutex>

#include "machine/memory.hpp"
#include "machine/threads.hpp"

namespace seamwave::schedule {

namespace {

using Control = tbb::global_control;

/// oneTBB starts its threads when there is first work for them. This gives each a task that waits for the
/// others, though not for long, since the rest of the program may be keeping them busy.
void start_threads(tbb::task_arena& arena) {
  const int count = arena.max_concurrency();
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(500);
  std::mutex guard;
  std::condition_variable arrival;
  int arrived = 0;
  const auto meet = [&](int /*task*/) {
    std::unique_lock lock(guard);
    if (++arrived == count) arrival.notify_all();
    arrival.wait_until(lock, deadline, [&] { return arrived == count; });
  };
  arena.execute([&] { tbb::parallel_for(0, count, meet, tbb::simple_partitioner()); });
}

}  // namespace

struct Workers::Arena {
  tbb::task_arena tbb;
};

Workers::Workers(int threads) : arena_(std::make_unique<Arena>()) {
  // oneTBB prints a warning when asked for more threads than the process allows it.
  const auto allowed = static_cast<int>(Control::active_value(Control::max_allowed_parallelism));
  const int wanted = std::min(allowed, threads > 0 ? threads : machine::cpu_quota().value_or(allowed));
  // It aborts the process if it cannot start a thread. So ask for no more than there is room for, and where
  // room is short, take it before the fields or another process do.
  const int count =
      1 + machine::room_for_threads(wanted - 1, Control::active_value(Control::thread_stack_size));
  arena_->tbb.initialize(count);
  if (count > 1 && (count < wanted || std::isfinite(machine::address_limit()))) start_threads(arena_->tbb);
}

Workers::~Workers() = default;

int Workers::count() const { return arena_->tbb.max_concurrency(); }

void Workers::execute(const std::function<void()>& body) const { arena_->tbb.execute(body); }

void Workers::for_each(std::size_t count, const std::function<void(std::size_t)>& body) const {
  std::mutex guard;
  std::atomic<std::size_t> first_failure = count;
  std::exception_ptr failure;
  execute([&] {
    tbb::parallel_for(std::size_t{0}, count, [&](std::size_t k) {
      if (k > first_failure) return;
      try {
        body(k);
      } catch (...) {
        const std::scoped_lock lock(guard);
        if (k < first_failure) {
          first_failure = k;
          failure = std::current_exception();
        }
      }
    });
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace seamwave::schedule
