#pragma once

#include <memory>
#include <span>
#include <vector>

namespace seamwave::schemes::cfm {

/// Numbers that every step reads once, from first to last. Copies share them.
class StreamedWeights {
 public:
  StreamedWeights() = default;
  explicit StreamedWeights(std::vector<double> values);

  [[nodiscard]] const double* data() const { return data_.get(); }

  /// Moves them all into one block, in this order. On a large grid they fall out of the cache between two
  /// steps, and a block that lies on huge pages and can be fetched ahead comes back faster.
  static void pack(std::span<StreamedWeights* const> all);

 private:
  std::size_t size_ = 0;
  std::shared_ptr<const double> data_;
};

}  // namespace seamwave::schemes::cfm
