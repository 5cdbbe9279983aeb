#pragma once

#include <functional>
#include <vector>

#include "schedule/task_graph.hpp"

namespace seamwave::schedule {

/// A Task that is part of every step. Its body is told which step of the pass it is in.
struct StepTask {
  std::string_view kind;
  std::function<void(int)> body;
  std::vector<Resource> reads;
  std::vector<Resource> writes;
};

/// Takes a pass of several steps as one graph, with no barrier between them.
///
/// A task of a later step runs as soon as it may, so the steps cross the grid together, each a tile behind
/// the one before, and all but the first find their tile in cache.
class StepPipeline {
 public:
  /// The tasks of one step, in an order that is right for one thread.
  StepPipeline(const Workers& workers, std::vector<StepTask> tasks, int most_steps);

  [[nodiscard]] int most_steps() const { return most_steps_; }
  void run(int steps);
  /// Takes one step.
  std::vector<TraceEvent> run_traced();

 private:
  [[nodiscard]] std::vector<Task> unrolled(int steps) const;

  std::vector<StepTask> tasks_;
  int most_steps_;
  int steps_ = 0;
  TaskGraph one_step_;
  TaskGraph whole_pass_;
};

}  // namespace seamwave::schedule
