#pragma once

#include "simulation/monitors/grid_reader.hpp"
#include "simulation/monitors/interpolation.hpp"

namespace seamwave::simulation {

/// The fields at one time, by cubic interpolation between the steps about it.
class FrameSum {
 public:
  static constexpr int levels = 4;

  /// It reads no step after `last_step`. The host and the reader must outlive it.
  FrameSum(const Host& host, const GridReader& reader, double time, std::int64_t last_step);

  [[nodiscard]] std::int64_t next_step(std::int64_t from) const;
  void record(std::int64_t step);
  void visit_state(const Archive& archive);
  /// Once it has no next step.
  [[nodiscard]] FieldFrame finish();

 private:
  const GridReader& reader_;
  double time_;
  std::vector<Interpolation> weights_;     // by array
  std::vector<GridReader::Reading> sums_;  // by Part; an array is empty until its first step
};

}  // namespace seamwave::simulation
