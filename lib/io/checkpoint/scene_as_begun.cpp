#include "io/checkpoint/scene_as_begun.hpp"

#include "geometry/outline.hpp"
#include "seamwave/errors.hpp"
#include "simulation/run/control.hpp"

namespace seamwave::io {

std::optional<Scene> scene_as_begun(const Scene& scene, RecordReader& file) {
  const auto is_smoothed = [](const Shape& shape) { return shape.outline.smoothing_distance() > 0; };
  if (std::ranges::none_of(scene.problem.shapes, is_smoothed)) return {};
  const Archive stored(file);
  if (simulation::revision_for({.stored = &stored}) != schemes::Revision::release_1) return {};

  std::vector<Curve> outlines;
  outlines.reserve(scene.problem.shapes.size());
  for (const Shape& shape : scene.problem.shapes) outlines.push_back(shape.outline);
  try {
    outlines = geometry::Outline::as_in_release_1(std::move(outlines));
  } catch (const InputError&) {
    return {};  // Release 1 refused this scene, so the file is of another.
  }
  Scene begun = scene;
  for (std::size_t k = 0; k < outlines.size(); ++k) begun.problem.shapes[k].outline = outlines[k];
  return begun;
}

}  // namespace seamwave::io
