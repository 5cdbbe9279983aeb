#pragma once

#include <set>
#include <vector>

#include "schedule/task_graph.hpp"

namespace seamwave::schedule {

/// For each task, the earlier ones that it must wait for.
std::vector<std::set<std::size_t>> find_predecessors(const std::vector<Task>& tasks);

}  // namespace seamwave::schedule
