#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "seamwave/errors.hpp"
#include "simulation/convergence/coarse_results.hpp"
#include "simulation/convergence/compare.hpp"
#include "simulation/scene/scene_model.hpp"
#include "simulation/scene/validate.hpp"
#include "solver/make_model.hpp"

namespace seamwave {

namespace simulation {

namespace {

/// Both sides hold whole cells at any multiple of resolution / gcd(nx, ny).
std::vector<double> resolutions_for(const Domain& domain, int grids) {
  const geometry::Frame frame = solver::frame_of(domain);
  const double common = std::gcd(frame.nx, frame.ny);
  std::vector<double> resolutions{domain.resolution};
  for (double multiple = common; std::ssize(resolutions) < grids;) {
    multiple = std::max(multiple + 1, std::floor(1.5 * multiple));
    resolutions.push_back(domain.resolution * multiple / common);
  }
  return resolutions;
}

/// Whether the error matters, and yet does not fall in an orderly way.
bool is_unclean(const Estimate& estimate, double scale) {
  return !estimate.error || (estimate.order.value_or(0) < 1 && *estimate.error > 1e-7 * scale);
}

void warn_of_doubts(const Monitor& monitor, const MonitorEstimates& estimates,
                    std::vector<std::string>& warnings) {
  for (const ModeEstimate& mode : estimates.modes) {
    if (!is_unclean(mode.frequency, mode.frequency.value)) continue;
    warnings.push_back(fmt::format("{} has a mode at {:.6g} that {}: start from a higher resolution",
                                   label_of(monitor), mode.frequency.value,
                                   mode.frequency.error
                                       ? "does not converge cleanly, so its error bar is wide"
                                       : "only the finest grid shows, so it has no error bar"));
  }
  double scale = 0;
  for (const Estimate& estimate : estimates.values) scale = std::max(scale, std::abs(estimate.value));
  // A few are to be expected, where the error changes sign.
  const auto unclean =
      std::ranges::count_if(estimates.values, [&](const Estimate& each) { return is_unclean(each, scale); });
  if (4 * unclean <= std::ssize(estimates.values)) return;
  warnings.push_back(
      fmt::format("{} has {} of {} values that do not converge cleanly, so their error bars are wide: start "
                  "from a higher resolution, or lengthen the run",
                  label_of(monitor), unclean, estimates.values.size()));
}

void visit_finished(const Archive& archive, const Scene& scene, int grids, std::vector<Results>& runs) {
  std::int64_t count = std::ssize(runs);
  archive.integer("grids_done", count);
  archive.require("grids_done", count < grids);
  runs.resize(count);
  for (std::size_t k = 0; k < runs.size(); ++k)
    visit_coarse_results(archive.within("done", k), scene, runs[k]);
}

}  // namespace

Convergence controlled_convergence(const Scene& scene, const Control& control, int grids) {
  if (grids < 3 || grids > 6) throw InputError(fmt::format("grids = {}: give 3 to 6", grids));
  Convergence convergence{resolutions_for(scene.problem.domain, grids)};
  Scene refined = scene;
  // Every grid is checked before any is run.
  std::vector<double> work_before{0};
  for (const double resolution : convergence.resolutions) {
    refined.problem.domain.resolution = resolution;
    work_before.push_back(work_before.back() + check(refined).seconds);
  }

  std::vector<Results> runs;
  const Archive* stored = control.stored;
  if (stored != nullptr) visit_finished(*stored, scene, grids, runs);
  for (auto grid = static_cast<int>(runs.size()); grid < grids; ++grid) {
    const auto pause = [&](double share, const VisitState& state) {
      control.pause(std::lerp(work_before[grid], work_before[grid + 1], share) / work_before.back(),
                    [&](const Archive& archive) {
                      visit_finished(archive, scene, grids, runs);
                      state(archive);
                    });
    };
    refined.problem.domain.resolution = convergence.resolutions[grid];
    // Records of different lengths would differ for another reason than their grids.
    if (scene.stop.decay && grid > 0) refined.stop = {.time = runs[0].time};
    runs.push_back(controlled_run(
        refined, {pause, std::exchange(stored, nullptr), control.final_fields && grid + 1 == grids}));
  }

  const double index = highest_index(model_of(scene));
  for (std::size_t k = 0; k < scene.monitors.size(); ++k) {
    convergence.monitors.push_back(compare_runs(runs, k, index));
    warn_of_doubts(scene.monitors[k], convergence.monitors.back(), runs.back().warnings);
  }
  convergence.finest = std::move(runs.back());
  return convergence;
}

}  // namespace simulation

Convergence converge(const Scene& scene, const RunOptions& options, int grids) {
  return simulation::controlled_convergence(scene, simulation::control_for(options), grids);
}

}  // namespace seamwave
