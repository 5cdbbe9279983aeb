#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "schedule/workers.hpp"

namespace seamwave::schedule {

/// One piece of shared data, such as a row of an array. The caller numbers them from 0.
using Resource = int;

struct Task {
  std::string_view kind;  ///< a literal, for traces
  std::function<void()> body;
  std::vector<Resource> reads;
  std::vector<Resource> writes;
};

/// When and where a task ran, in seconds from the start of its run.
struct TraceEvent {
  std::string_view kind;
  int thread = 0;
  double begin = 0;
  double end = 0;
};

/// A oneTBB flow graph of tasks, given in an order that is right for one thread. Two tasks keep that order if
/// one writes what the other touches, and may overlap otherwise, so any thread count gives the same bits.
/// Tasks run with subnormal numbers flushed to zero: the tail of a pulse would otherwise slow a sweep.
class TaskGraph {
 public:
  TaskGraph(const Workers& workers, std::vector<Task> tasks);
  ~TaskGraph();

  /// Runs every task once.
  void run();
  std::vector<TraceEvent> run_traced();

 private:
  struct Flow;
  std::unique_ptr<Flow> flow_;
};

}  // namespace seamwave::schedule
