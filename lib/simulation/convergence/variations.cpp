#include "simulation/convergence/variations.hpp"

#include <algorithm>
#include <cmath>

#include "simulation/convergence/enlarge.hpp"
#include "simulation/scene/scene_model.hpp"
#include "simulation/scene/source_summary.hpp"
#include "solver/make_model.hpp"

namespace seamwave::simulation {

namespace {

/// A PML of this many cells reflects under 1e-6 head on (`seamwave-bench open`).
constexpr double good_layer = 12;

bool is_open(const Domain& domain) {
  return solver::is_absorbing(domain.boundary_x) || solver::is_absorbing(domain.boundary_y);
}

/// In whole cells. Three quarters of a wavelength lets the near field of a resonator fall many times over,
/// and reverses the sign of a reflection. A third of the domain's length bounds the cost.
double added_margin(const Problem& problem) {
  const Domain& domain = problem.domain;
  double margin = std::max(solver::is_absorbing(domain.boundary_x) ? domain.size.x : 0,
                           solver::is_absorbing(domain.boundary_y) ? domain.size.y : 0) /
                  3;
  double lowest = HUGE_VAL;
  for (const Source& source : problem.sources) lowest = std::min(lowest, waveform_of(source).frequency);
  const double index =
      std::sqrt(domain.background.epsilon(domain.center) * domain.background.mu(domain.center));
  if (!problem.sources.empty()) margin = std::min(margin, 0.75 / (lowest * index));
  return std::max(4.0, std::ceil(margin * domain.resolution - 1e-6));
}

Scene in_larger_box(Scene scene, Variation variation) {
  const Domain domain = scene.problem.domain;
  double cells = added_margin(scene.problem);
  if (variation != Variation::wider)
    cells += std::max(good_layer, std::ceil(domain.pml * domain.resolution - 1e-6));
  const double by = cells / domain.resolution;
  scene.problem = enlarged(scene.problem, by);
  if (variation != Variation::wider || has_plane_wave(scene.problem)) {
    scene.problem.domain.pml += by;
  } else {
    // The energy is that between the layers, so with a wider margin it is another quantity.
    std::erase_if(scene.monitors,
                  [](const Monitor& each) { return std::holds_alternative<EnergyMonitor>(each.kind); });
  }
  return scene;
}

Scene lengthened(Scene scene, double end) {
  std::erase_if(scene.monitors, [&](const Monitor& each) {
    return !std::holds_alternative<ResonanceMonitor>(each.kind) &&
           !(has_spectra(each) && spectra_settle(scene.problem, each));
  });
  for (Monitor& monitor : scene.monitors) {
    if (auto* field = std::get_if<FieldMonitor>(&monitor.kind)) field->times.clear();
  }
  // A run may end before the pulse has even reached a monitor.
  const SourceSummary sources(scene.problem);
  const double span = std::clamp(sources.end().value_or(0) + sources.crossing_time(), end, 4 * end);
  // A fit is far better on a record twice as long. The trend of a spectrum takes three spans to show.
  scene.stop = {.time = end + (std::ranges::any_of(scene.monitors, has_spectra) ? 3 : 1) * span};
  return scene;
}

}  // namespace

std::optional<Scene> varied(const Scene& scene, Variation variation, double end) {
  if (variation != Variation::longer && !is_open(scene.problem.domain)) return {};
  Scene result = variation == Variation::longer ? lengthened(scene, end) : in_larger_box(scene, variation);
  if (result.monitors.empty()) return {};
  if (variation != Variation::longer) result.stop = {.time = end};
  return result;
}

bool overstates_reflection(const Scene& scene) {
  const schemes::Model model = model_of(scene);
  const schemes::AbsorbingLayers& layers = model.layers;
  if (!layers.x.is_pml() && !layers.y.is_pml()) return false;
  if (std::max(layers.x.thickness, layers.y.thickness) < good_layer) return true;
  // An interface fades to its low-order form in a layer, and before a thin one.
  const Box domain{{}, {static_cast<double>(layers.x.cells), static_cast<double>(layers.y.cells)}};
  return std::ranges::any_of(
      model.geometry.quadrature(domain, 32),
      [&](const geometry::InterfacePoint& point) { return layers.closure_share(point.at) < 1; });
}

bool has_plane_wave(const Problem& problem) {
  return std::ranges::any_of(problem.sources,
                             [](const Source& each) { return std::holds_alternative<PlaneWave>(each); });
}

bool has_spectra(const Monitor& monitor) {
  if (const auto* field = std::get_if<FieldMonitor>(&monitor.kind)) return !field->frequencies.empty();
  return std::holds_alternative<FluxMonitor>(monitor.kind) ||
         std::holds_alternative<ScatteringMonitor>(monitor.kind);
}

bool spectra_settle(const Problem& problem, const Monitor& monitor) {
  // A width is divided by the incident spectrum, which grows alike under a continuous wave.
  return std::holds_alternative<ScatteringMonitor>(monitor.kind) ||
         (is_open(problem.domain) && SourceSummary(problem).end());
}

}  // namespace seamwave::simulation
