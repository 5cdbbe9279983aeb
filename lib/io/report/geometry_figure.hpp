#pragma once

#include <string>

#include "io/report/outlines.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::io {

/// An SVG document: the materials, absorbing layers, sources and monitors, and the forecast's marks.
std::string geometry_svg(const Scene& scene, const Outlines& outlines, const Forecast& forecast);

}  // namespace seamwave::io
