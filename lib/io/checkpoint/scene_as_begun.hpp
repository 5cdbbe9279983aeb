#pragma once

#include <optional>

#include "io/checkpoint/record_file.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::io {

/// The scene as it was drawn when the file's run began, if that differs from how it is drawn now: release 1
/// took every spline through its points.
std::optional<Scene> scene_as_begun(const Scene& scene, RecordReader& file);

}  // namespace seamwave::io
