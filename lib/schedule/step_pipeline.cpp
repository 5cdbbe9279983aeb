#include "schedule/step_pipeline.hpp"

#include <set>

#include "schedule/precedence.hpp"

namespace seamwave::schedule {

namespace {

/// Of the tasks that are ready, the next is always the first one of the latest step.
std::vector<Task> as_wavefront(std::vector<Task> tasks, std::size_t tasks_a_step) {
  const auto predecessors = find_predecessors(tasks);
  const auto goes_first = [tasks_a_step](std::size_t a, std::size_t b) {
    return a / tasks_a_step == b / tasks_a_step ? a < b : a > b;
  };
  std::set<std::size_t, decltype(goes_first)> ready(goes_first);
  std::vector<std::vector<std::size_t>> successors(tasks.size());
  std::vector<std::size_t> awaited(tasks.size());
  for (std::size_t k = 0; k < tasks.size(); ++k) {
    for (const std::size_t before : predecessors[k]) successors[before].push_back(k);
    awaited[k] = predecessors[k].size();
    if (awaited[k] == 0) ready.insert(k);
  }
  std::vector<Task> ordered;
  while (!ready.empty()) {
    const std::size_t next = ready.extract(ready.begin()).value();
    ordered.push_back(std::move(tasks[next]));
    for (const std::size_t after : successors[next]) {
      if (--awaited[after] == 0) ready.insert(after);
    }
  }
  return ordered;
}

}  // namespace

StepPipeline::StepPipeline(const Workers& workers, std::vector<StepTask> tasks, int most_steps)
    : tasks_(std::move(tasks)),
      most_steps_(most_steps),
      one_step_(workers, unrolled(1)),
      whole_pass_(workers, as_wavefront(unrolled(most_steps), tasks_.size())) {}

std::vector<Task> StepPipeline::unrolled(int steps) const {
  std::vector<Task> tasks;
  for (int step = 0; step < steps; ++step) {
    for (const StepTask& task : tasks_) {
      const auto body = [this, &task, step] {
        if (step < steps_) task.body(step);
      };
      tasks.push_back({task.kind, body, task.reads, task.writes});
    }
  }
  return tasks;
}

void StepPipeline::run(int steps) {
  steps_ = steps;
  (steps == 1 ? one_step_ : whole_pass_).run();
}

std::vector<TraceEvent> StepPipeline::run_traced() {
  steps_ = 1;
  return one_step_.run_traced();
}

}  // namespace seamwave::schedule
