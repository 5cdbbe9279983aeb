#include "simulation/monitors/frame_sum.hpp"

namespace seamwave::simulation {

FrameSum::FrameSum(const Host& host, const GridReader& reader, double time, std::int64_t last_step)
    : reader_(reader), time_(time) {
  const double step = std::min(time / host.time_of(1), static_cast<double>(last_step));
  for (int part = 0; part < GridReader::parts; ++part) {
    weights_.emplace_back(step + reader.lag_of(part), levels, 0, last_step);
  }
}

std::int64_t FrameSum::next_step(std::int64_t from) const {
  std::int64_t next = never;
  for (const Interpolation& part : weights_) {
    if (from < part.end()) next = std::min(next, std::max(from, part.first));
  }
  return next;
}

void FrameSum::record(std::int64_t step) {
  for (int part = 0; part < GridReader::parts; ++part) {
    const double weight = weights_[part].weight_of(step);
    if (weight == 0) continue;
    std::vector<double> values = reader_.read(part);
    std::vector<double>& sum = sums_[part];
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] = weight * values[k] + (sum.empty() ? 0 : sum[k]);
    sum = std::move(values);
  }
}

void FrameSum::visit_state(const Archive& archive) {
  for (int part = 0; part < GridReader::parts; ++part) {
    const std::string name = std::to_string(part);
    archive.list(name, sums_[part]);
    archive.require(name, sums_[part].empty() || sums_[part].size() == reader_.size_of(part));
  }
}

FieldFrame FrameSum::finish() {
  FieldFrame frame = reader_.on_z_nodes(std::move(sums_));
  frame.time = time_;
  return frame;
}

}  // namespace seamwave::simulation
