#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "seamwave/errors.hpp"
#include "simulation/convergence/compare.hpp"
#include "simulation/convergence/doubts.hpp"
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

}  // namespace

Convergence controlled_convergence(const Scene& scene, const Control& control, int grids) {
  if (grids < 3 || grids > 6) throw InputError(fmt::format("grids = {}: give 3 to 6", grids));
  Convergence convergence{resolutions_for(scene.problem.domain, grids)};
  Study study = run_study(scene, convergence.resolutions, control);
  const Expectations expectations = expectations_of(study);
  for (std::size_t k = 0; k < scene.monitors.size(); ++k) {
    convergence.monitors.push_back({scene.monitors[k].name, compare_values(study, expectations, k),
                                    compare_modes(study, expectations, k)});
  }
  const std::vector<std::string> doubts = doubts_about(study, convergence.monitors);
  convergence.finest = std::move(study.grids.back().results);
  convergence.finest.warnings.insert(convergence.finest.warnings.end(), doubts.begin(), doubts.end());
  return convergence;
}

}  // namespace simulation

Convergence converge(const Scene& scene, const RunOptions& options, int grids) {
  return simulation::controlled_convergence(scene, simulation::control_for(options), grids);
}

}  // namespace seamwave
