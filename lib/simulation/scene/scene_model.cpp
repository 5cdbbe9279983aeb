#include "simulation/scene/scene_model.hpp"

#include <algorithm>
#include <cmath>

#include "solver/make_model.hpp"

namespace seamwave::simulation {

schemes::Model model_of(const Scene& scene) {
  const Domain& domain = scene.problem.domain;
  const solver::Units units(solver::frame_of(domain), domain.polarization);
  const schedule::Workers workers(std::max(scene.settings.threads, 0));
  return solver::make_model(scene.problem, scene.settings, units, workers);
}

}  // namespace seamwave::simulation
