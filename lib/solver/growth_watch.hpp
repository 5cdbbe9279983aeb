#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>

#include "schemes/archive.hpp"
#include "schemes/model.hpp"
#include "schemes/stepper.hpp"
#include "seamwave/settings.hpp"

namespace seamwave::solver {

/// Tells when a run gains energy that no source gave it.
///
/// The energy between the layers can rise for a while in a sound run, as an echo returns or two modes beat.
/// So the run is cut into periods of several crossings of the domain, and their greatest energies are
/// compared. Under a continuous source the energy may rise as t^2, so it is divided by t^3 first.
class GrowthWatch {
 public:
  /// Both must outlive it. It is idle where the energy is constant by construction, or where a function of
  /// time drives the fields.
  GrowthWatch(const schemes::Model& model, Scheme scheme, const schemes::Stepper& stepper);

  /// To be called at every multiple of `steps_between_checks`. True if the run must stop.
  [[nodiscard]] bool finds_growth();
  /// Of a rise that is steady, and too small as yet to stop for.
  [[nodiscard]] std::optional<std::string> warning() const;
  /// Why the fields grow, and what to change.
  [[nodiscard]] std::string cause() const;
  /// The greatest energy of this period over that of the period before the rise.
  [[nodiscard]] double rise() const { return std::max(greatest_, last_) / base_; }

  void visit_state(const schemes::Archive& archive);

 private:
  static constexpr double none = std::numeric_limits<double>::infinity();

  [[nodiscard]] std::int64_t period_at(std::int64_t step) const;
  [[nodiscard]] bool is_fed_by_layers() const;

  const schemes::Model& model_;
  const schemes::Stepper& stepper_;
  bool is_conservative_;
  bool is_idle_;
  bool is_continuous_ = false;
  std::int64_t crossing_ = 0;    // steps that the slowest wave takes from corner to corner
  std::int64_t quiet_step_ = 0;  // when the sources have ended, or settled

  std::int64_t next_look_ = 0;
  std::int64_t period_end_ = 0;
  double peak_ = 0;
  double greatest_ = 0;  // in this period
  double last_ = none;   // in the period before
  double base_ = none;   // in the last period that was no higher than the one before it
  std::int64_t base_end_ = 0;
  std::int64_t rises_ = 0;  // periods since then
};

}  // namespace seamwave::solver
