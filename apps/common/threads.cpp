#include "common/threads.hpp"

#include <tbb/global_control.h>

#include <optional>

#include "schedule/workers.hpp"

namespace seamwave::apps {

void run_on_threads(int threads, const std::function<void()>& work) {
  constexpr auto parallelism = tbb::global_control::max_allowed_parallelism;
  std::optional<tbb::global_control> asked;
  if (threads > 0) asked.emplace(parallelism, threads);
  const schedule::Workers workers(threads);
  // The solvers then share these threads, and start no more.
  const tbb::global_control granted(parallelism, workers.count());
  workers.execute(work);
}

}  // namespace seamwave::apps
