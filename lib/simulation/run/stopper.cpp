#include "simulation/run/stopper.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace seamwave::simulation {

namespace {

/// The energy costs as much as ten steps or so, but a short pulse's peak must not be missed.
std::int64_t stride_at(std::int64_t step) {
  return static_cast<std::int64_t>(
      std::bit_floor(static_cast<std::uint64_t>(std::clamp<std::int64_t>(step / 8, 16, 256))));
}

/// A run with no time to stop at gives up once doubling its length leaves more than this share of the energy.
constexpr double stalled_share = 0.99;

}  // namespace

Stopper::Stopper(const Host& host)
    : host_(host), last_step_(host.last_step), quiet_step_(never), review_step_(never) {
  const auto end = host.sources.end();
  if (!host.scene.stop.decay || !end) return;
  quiet_step_ = step_at(*end, host.time_of(1));
  if (last_step_ == never) review_step_ = step_at(4 * (*end + host.sources.crossing_time()), host.time_of(1));
}

std::int64_t Stopper::next_step(std::int64_t from) const {
  const std::int64_t step = next_multiple(from, stride_at(from));
  return quiet_step_ != never && step + notice < last_step_ ? step : never;
}

void Stopper::record(std::int64_t step) {
  latest_ = std::abs(host_.solver.energy());
  peak_ = std::max(peak_, latest_);
  if (step < quiet_step_) return;
  const bool has_decayed = latest_ <= host_.scene.stop.decay.value_or(0) * peak_;
  if (!has_decayed && step >= review_step_) {
    has_stalled_ = !(latest_ < stalled_share * reviewed_);
    reviewed_ = latest_;
    review_step_ = 2 * step;
  }
  if (has_decayed || has_stalled_) last_step_ = step + notice;
}

void Stopper::visit_state(const Archive& archive) {
  archive.integer("last_step", last_step_);
  archive.integer("review_step", review_step_);
  archive.number("peak", peak_);
  archive.number("latest", latest_);
  archive.number("reviewed", reviewed_);
  archive.flag("stalled", has_stalled_);
}

double Stopper::share_done(std::int64_t step) const {
  const auto steps = static_cast<double>(step);
  const double by_time = steps / static_cast<double>(std::max<std::int64_t>(last_step_, 1));
  if (quiet_step_ == never) return by_time;
  // The sources count for a fifth, and each factor by which the energy must fall for the same share of the
  // rest.
  constexpr double sources = 0.2;
  if (step < quiet_step_) return std::max(by_time, sources * steps / static_cast<double>(quiet_step_));
  const double fallen =
      latest_ > 0 ? std::log(latest_ / peak_) / std::log(host_.scene.stop.decay.value_or(0)) : 0;
  return std::max(by_time, sources + (1 - sources) * std::min(fallen, 1.0));
}

void Stopper::add_warnings(std::vector<std::string>& warnings) const {
  if (!has_stalled_) return;
  warnings.push_back(fmt::format(
      "the energy stopped falling at {:.2g} of its peak, above run.decay = {}, so the run ended at time "
      "{:.6g}: a mode is trapped, so give run.time",
      latest_ / peak_, host_.scene.stop.decay.value_or(0), host_.solver.time()));
}

}  // namespace seamwave::simulation
