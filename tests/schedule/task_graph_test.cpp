// A task graph gives the result of running its tasks in order, on any number of threads.
#include "schedule/task_graph.hpp"

#include <tbb/global_control.h>

#include <cstdint>
#include <numeric>
#include <random>
#include <stdexcept>
#include <string>
#include <utility>

#include "schedule/step_pipeline.hpp"
#include "support/catch.hpp"

namespace seamwave::schedule {
namespace {

constexpr auto parallelism = tbb::global_control::max_allowed_parallelism;

/// Each task hashes two cells into a third, so any two that conflict do not commute.
std::vector<Task> random_tasks(std::vector<std::uint64_t>& cells, unsigned seed) {
  std::iota(cells.begin(), cells.end(), 1);
  std::mt19937 engine(seed);
  const auto pick = [&] { return static_cast<int>(engine() % cells.size()); };
  std::vector<Task> tasks(200);
  for (Task& task : tasks) {
    task = {"hash", {}, {pick(), pick()}, {pick()}};
    task.body = [&cells, from = task.reads, to = task.writes[0]] {
      cells[to] = (cells[to] * 6364136223846793005U + cells[from[0]]) ^ (cells[from[1]] >> 7U);
    };
  }
  return tasks;
}

TEST_CASE("random task graphs give the serial result") {
  const tbb::global_control limit(parallelism, 5);
  const int threads = GENERATE(1, 2, 5);
  const Workers workers(threads);
  REQUIRE(workers.count() == threads);
  for (unsigned seed = 0; seed < 10; ++seed) {
    std::vector<std::uint64_t> expected(30);
    std::vector<std::uint64_t> cells(30);
    const std::vector<Task> serial = random_tasks(expected, seed);
    TaskGraph graph(workers, random_tasks(cells, seed));
    for (int run = 0; run < 3; ++run) {
      for (const Task& task : serial) task.body();
      graph.run();
    }
    CHECK(cells == expected);
  }
}

TEST_CASE("a pipeline gives the result of its steps in turn, and starts one before the last has ended") {
  constexpr int count = 12;
  const tbb::global_control limit(parallelism, 5);
  const Workers workers(GENERATE(1, 2, 5));
  std::vector<std::uint64_t> cells(count, 1);
  std::vector<int> steps_seen;
  std::vector<StepTask> tasks;
  for (int k = 0; k < count; ++k) {
    const int before = std::max(k - 1, 0);
    const int after = std::min(k + 1, count - 1);
    const auto body = [&, k, before, after](int step) {
      cells[k] = (cells[before] * 6364136223846793005U + step + k) ^ (cells[after] >> 7U);
      if (workers.count() == 1) steps_seen.push_back(step);
    };
    tasks.push_back({"hash", body, {before, after}, {k}});
  }
  const std::vector<int> passes{4, 1, 3};
  for (const int steps : passes) {
    for (int k = 0; k < steps * count; ++k) tasks[k % count].body(k / count);
  }
  const auto expected = std::exchange(cells, std::vector<std::uint64_t>(count, 1));
  steps_seen.clear();
  StepPipeline pipeline(workers, tasks, 4);
  for (const int steps : passes) pipeline.run(steps);
  CHECK(cells == expected);
  if (workers.count() == 1)
    CHECK(std::vector(steps_seen.begin(), steps_seen.begin() + 6) == std::vector{0, 0, 1, 0, 1, 2});
}

TEST_CASE("a trace holds every task, each after those that it waits for") {
  const tbb::global_control limit(parallelism, 2);
  const Workers workers(GENERATE(1, 2));
  TaskGraph graph(workers,
                  {{"left", [] {}, {}, {0}}, {"right", [] {}, {}, {1}}, {"both", [] {}, {0, 1}, {}}});
  const auto trace = graph.run_traced();
  REQUIRE(trace.size() == 3);
  CHECK(trace[2].kind == "both");
  CHECK(trace[2].begin >= std::max(trace[0].end, trace[1].end));
}

TEST_CASE("a task's exception reaches the caller, and the graph runs again") {
  const tbb::global_control limit(parallelism, 2);
  const Workers workers(GENERATE(1, 2));
  bool fails = true;
  int completed = 0;
  const auto first = [&] {
    if (fails) throw std::runtime_error("refused");
  };
  TaskGraph graph(
      workers,
      {{"first", first, {}, {0}}, {"aside", [] {}, {}, {1}}, {"last", [&] { ++completed; }, {0}, {}}});
  CHECK_THROWS_WITH(graph.run(), "refused");
  fails = false;
  graph.run();
  CHECK(completed == 1);
}

TEST_CASE("a parallel loop passes on the exception of the lowest index") {
  const tbb::global_control limit(parallelism, 5);
  const auto body = [](std::size_t k) {
    if (k % 100 == 37) throw std::runtime_error(std::to_string(k));
  };
  CHECK_THROWS_WITH(Workers(5).for_each(1000, body), "37");
}

}  // namespace
}  // namespace seamwave::schedule
