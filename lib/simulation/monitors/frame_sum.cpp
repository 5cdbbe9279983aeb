#include "simulation/monitors/frame_sum.hpp"

namespace seamwave::simulation {

FrameSum::FrameSum(const Host& host, const GridReader& reader, double time, std::int64_t last_step)
    : reader_(reader), time_(time), sums_(host.is_complex ? 2 : 1) {
  const double step = std::min(time / host.time_of(1), static_cast<double>(last_step));
  for (int array = 0; array < GridReader::arrays; ++array) {
    weights_.emplace_back(step + reader.lag_of(array), levels, 0, last_step);
  }
}

std::int64_t FrameSum::next_step(std::int64_t from) const {
  std::int64_t next = never;
  for (const Interpolation& steps : weights_) {
    if (from < steps.end()) next = std::min(next, std::max(from, steps.first));
  }
  return next;
}

void FrameSum::record(std::int64_t step) {
  for (int array = 0; array < GridReader::arrays; ++array) {
    const double weight = weights_[array].weight_of(step);
    for (std::size_t part = 0; part < sums_.size() && weight != 0; ++part) {
      grid::Array<double, 2> values = reader_.read(array, static_cast<Part>(part));
      grid::Array<double, 2>& sum = sums_[part][array];
      if (sum.size() == 0) sum = xt::zeros<double>(values.shape());
      xt::noalias(sum) += weight * values;
    }
  }
}

void FrameSum::visit_state(const Archive& archive) {
  for (std::size_t part = 0; part < sums_.size(); ++part) {
    for (int array = 0; array < GridReader::arrays; ++array) {
      const std::string name = (part == 0 ? "" : "imag/") + std::to_string(array);
      grid::Array<double, 2>& sum = sums_[part][array];
      archive.list(name, sum.storage());
      if (sum.storage().empty()) continue;
      const auto [rows, columns] = reader_.shape_of(array);
      archive.require(name, sum.storage().size() == rows * columns);
      sum.resize({rows, columns});
    }
  }
}

FieldFrame FrameSum::finish() {
  FieldFrame frame = reader_.on_z_nodes(std::move(sums_[0]));
  frame.time = time_;
  if (sums_.size() == 1) return frame;
  FieldFrame imaginary = reader_.on_z_nodes(std::move(sums_[1]));
  frame.x_imag = std::move(imaginary.x);
  frame.y_imag = std::move(imaginary.y);
  frame.z_imag = std::move(imaginary.z);
  return frame;
}

}  // namespace seamwave::simulation
