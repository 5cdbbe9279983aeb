#include "schedule/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

namespace seamwave::schedule {

struct Workers::Arena {
  tbb::task_arena tbb;
};

Workers::Workers(int threads) : arena_(std::make_unique<Arena>()) {
  // oneTBB prints a warning when asked for more threads than the process allows it.
  const auto allowed =
      static_cast<int>(tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
  arena_->tbb.initialize(threads > 0 ? std::min(threads, allowed) : allowed);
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
