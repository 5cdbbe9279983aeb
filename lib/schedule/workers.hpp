#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace seamwave::schedule {

/// The threads of one solver: a oneTBB arena, so that no limit is set for the rest of the process.
class Workers {
 public:
  /// 0 takes every core.
  explicit Workers(int threads);
  ~Workers();

  [[nodiscard]] int count() const;
  void execute(const std::function<void()>& body) const;
  /// Calls body(k) for k from 0 to count - 1. If some throw, the exception of the lowest k is passed on.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& body) const;

 private:
  struct Arena;
  std::unique_ptr<Arena> arena_;
};

}  // namespace seamwave::schedule
