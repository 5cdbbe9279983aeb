#include "schemes/cfm/streamed_weights.hpp"

#include <algorithm>

#include "grid/huge_pages.hpp"

namespace seamwave::schemes::cfm {

StreamedWeights::StreamedWeights(std::vector<double> values) : size_(values.size()) {
  const auto owner = std::make_shared<std::vector<double>>(std::move(values));
  data_ = {owner, owner->data()};
}

void StreamedWeights::pack(std::span<StreamedWeights* const> all) {
  std::size_t total = 0;
  for (const StreamedWeights* weights : all) total += weights->size_;
  const auto block = std::make_shared<std::vector<double, grid::StreamedAllocator<double>>>(total);
  double* next = block->data();
  for (StreamedWeights* weights : all) {
    std::copy_n(weights->data(), weights->size_, next);
    weights->data_ = {block, next};
    next += weights->size_;
  }
}

}  // namespace seamwave::schemes::cfm
