#pragma once

#include "simulation/monitors/recorder.hpp"

namespace seamwave::simulation {

/// Decides when a run ends.
class Stopper {
 public:
  /// The last step is settled at least this many steps before it is taken.
  static constexpr std::int64_t notice = 4;

  explicit Stopper(const Host& host);

  /// `never` until the fields have decayed, if the scene gives no time.
  [[nodiscard]] std::int64_t last_step() const { return last_step_; }
  [[nodiscard]] std::int64_t next_step(std::int64_t from) const;
  void record(std::int64_t step);
  void visit_state(const Archive& archive);
  [[nodiscard]] double share_done(std::int64_t step) const;
  void add_warnings(std::vector<std::string>& warnings) const;

 private:
  const Host& host_;
  std::int64_t last_step_;
  std::int64_t quiet_step_;   // when the sources have ended
  std::int64_t review_step_;  // at which the energy is compared with that at half the time
  double peak_ = 0;
  double latest_ = 0;
  double reviewed_ = std::numeric_limits<double>::infinity();
  bool has_stalled_ = false;
};

}  // namespace seamwave::simulation
