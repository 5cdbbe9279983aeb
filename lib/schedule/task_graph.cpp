#include "schedule/task_graph.hpp"

#include <oneapi/tbb/flow_graph.h>
#include <oneapi/tbb/task_arena.h>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <deque>
#include <optional>
#include <utility>

#include "schedule/precedence.hpp"

namespace seamwave::schedule {

namespace {

using Clock = std::chrono::steady_clock;

#ifdef __SSE2__
class FlushSubnormals {
 public:
  FlushSubnormals() { _mm_setcsr(saved_ | flush_results | flush_inputs); }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;
  ~FlushSubnormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned flush_results = 0x8000;
  static constexpr unsigned flush_inputs = 0x40;
  unsigned saved_ = _mm_getcsr();
};
#elif defined(__aarch64__)
class FlushSubnormals {
 public:
  FlushSubnormals() {
    asm volatile("mrs %0, fpcr" : "=r"(saved_));
    set(saved_ | flush_both);
  }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;
  ~FlushSubnormals() { set(saved_); }

 private:
  static void set(std::uint64_t control) { asm volatile("msr fpcr, %0" : : "r"(control) : "memory"); }

  static constexpr std::uint64_t flush_both = 1 << 24;
  std::uint64_t saved_ = 0;
};
#else
struct FlushSubnormals {};
#endif

/// Whether some two tasks can overlap at all.
bool has_parallelism(const std::vector<std::set<std::size_t>>& predecessors) {
  for (std::size_t k = 1; k < predecessors.size(); ++k) {
    if (!predecessors[k].contains(k - 1)) return true;
  }
  return false;
}

}  // namespace

struct TaskGraph::Flow {
  using Signal = tbb::flow::continue_msg;

  const Workers& workers;
  std::vector<Task> tasks;
  std::optional<tbb::flow::graph> graph;  // absent when the tasks simply run in order
  std::deque<tbb::flow::continue_node<Signal>> nodes;
  std::vector<std::size_t> roots;
  std::deque<tbb::flow::continue_node<Signal>> starters;
  std::vector<TraceEvent> trace;  // one for each task while tracing
  Clock::time_point start;

  void perform(std::size_t k) {
    [[maybe_unused]] const FlushSubnormals flush;
    if (trace.empty()) return tasks[k].body();
    const auto elapsed = [this] { return std::chrono::duration<double>(Clock::now() - start).count(); };
    const double begin = elapsed();
    tasks[k].body();
    trace[k] = {tasks[k].kind, graph ? tbb::this_task_arena::current_thread_index() : 0, begin, elapsed()};
  }

  void connect(const std::vector<std::set<std::size_t>>& predecessors) {
    graph.emplace();
    for (std::size_t k = 0; k < tasks.size(); ++k) {
      nodes.emplace_back(*graph, [this, k](Signal) { perform(k); });
      for (const std::size_t before : predecessors[k]) tbb::flow::make_edge(nodes[before], nodes[k]);
      if (predecessors[k].empty()) roots.push_back(k);
    }
    // Each thread starts on a stretch of its own. It runs the task that it spawned last first, so it goes
    // through the stretch in the order for one thread, which is the best for the cache.
    const std::size_t count = std::min<std::size_t>(workers.count(), roots.size());
    for (std::size_t n = 0; n < count; ++n) {
      starters.emplace_back(
          *graph, [this, begin = roots.size() * n / count, end = roots.size() * (n + 1) / count](Signal) {
            for (std::size_t k = end; k-- > begin;) nodes[roots[k]].try_put({});
          });
    }
  }

  void run_graph() {
    for (auto& starter : starters) starter.try_put({});
    try {
      graph->wait_for_all();
    } catch (...) {
      graph->reset();
      throw;
    }
  }
};

TaskGraph::TaskGraph(const Workers& workers, std::vector<Task> tasks)
    : flow_(new Flow{workers, std::move(tasks)}) {
  if (workers.count() == 1) return;
  const auto predecessors = find_predecessors(flow_->tasks);
  // A graph belongs to the arena in which it is made.
  if (has_parallelism(predecessors)) workers.execute([&] { flow_->connect(predecessors); });
}

TaskGraph::~TaskGraph() = default;

void TaskGraph::run() {
  if (flow_->graph) return flow_->workers.execute([this] { flow_->run_graph(); });
  for (std::size_t k = 0; k < flow_->tasks.size(); ++k) flow_->perform(k);
}

std::vector<TraceEvent> TaskGraph::run_traced() {
  flow_->trace.resize(flow_->tasks.size());
  flow_->start = Clock::now();
  run();
  return std::exchange(flow_->trace, {});
}

}  // namespace seamwave::schedule
