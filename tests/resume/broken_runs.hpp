// Scenes for the tests of checkpoints, and a way to break off their runs.
#pragma once

#include <filesystem>
#include <string>

#include "seamwave/seamwave.hpp"
#include "solver/make_model.hpp"
#include "support/catch.hpp"

namespace seamwave::testing {

namespace fs = std::filesystem;

inline const fs::path samples = SEAMWAVE_SAMPLE_FOLDER;

struct Break : std::exception {};

inline Scene sample(const std::string& name, const SceneOverrides& overrides = {}) {
  Scene scene = read_scene(samples / name / "scene.toml", overrides).scene;
  scene.settings.threads = 1;
  return scene;
}

/// A single run fills only `finest`.
inline Convergence solve(const Scene& scene, int grids, const RunOptions& options,
                         const Checkpoints& checkpoints) {
  if (grids > 1) return converge(scene, options, grids, checkpoints);
  return {.finest = run(scene, options, checkpoints)};
}

inline void break_at(double share, const Scene& scene, const fs::path& file, int grids = 1) {
  const auto progress = [&](double done) {
    if (done >= share) throw Break();
  };
  REQUIRE_THROWS_AS(solve(scene, grids, {progress}, {file}), Break);
}

/// Quick to set up, since it has no interface.
inline Scene empty_scene(Scheme scheme, Boundary along_x, Boundary along_y, Point size = {3, 2.9}) {
  const bool is_open = solver::is_absorbing(along_x) || solver::is_absorbing(along_y);
  return {.problem = {.domain = {.size = size,
                                 .resolution = 10,
                                 .boundary_x = along_x,
                                 .boundary_y = along_y,
                                 .pml = is_open ? 0.8 : 0},
                      .sources = {PointSource{{0.31, 0.2}, {.frequency = 0.7}}}},
          .monitors = {{"tip", ProbeMonitor{{-0.4, 0.1}}}},
          .stop = {.time = 30.02},
          .settings = {.scheme = scheme, .threads = 1}};
}

}  // namespace seamwave::testing
