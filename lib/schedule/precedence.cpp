#include "schedule/precedence.hpp"

#include <optional>
#include <unordered_map>

namespace seamwave::schedule {

std::vector<std::set<std::size_t>> find_predecessors(const std::vector<Task>& tasks) {
  struct Use {
    std::optional<std::size_t> writer;
    std::vector<std::size_t> readers;
  };
  std::unordered_map<Resource, Use> uses;
  std::vector<std::set<std::size_t>> predecessors(tasks.size());
  for (std::size_t k = 0; k < tasks.size(); ++k) {
    for (const Resource resource : tasks[k].reads) {
      Use& use = uses[resource];
      if (use.writer) predecessors[k].insert(*use.writer);
      use.readers.push_back(k);
    }
    for (const Resource resource : tasks[k].writes) {
      Use& use = uses[resource];
      if (use.writer) predecessors[k].insert(*use.writer);
      predecessors[k].insert(use.readers.begin(), use.readers.end());
      use = {k, {}};
    }
    predecessors[k].erase(k);
  }
  return predecessors;
}

}  // namespace seamwave::schedule
