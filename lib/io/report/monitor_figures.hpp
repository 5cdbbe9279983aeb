// The pictures of what a run recorded. Each is an SVG document.
#pragma once

#include <string>
#include <vector>

#include "io/report/outlines.hpp"
#include "io/results/outcome.hpp"
#include "io/results/tables.hpp"

namespace seamwave::io {

/// The z component.
std::string frame_svg(const Outcome& outcome, const Outlines& outlines, const FieldFrame& frame);

/// Of a long list of frames or spectra, a few that span it.
std::vector<std::string> field_svgs(const Outcome& outcome, const Outlines& outlines,
                                    const FieldResult& field);

/// The table's second column against its first, and its error bars if it has any.
std::vector<std::string> series_svgs(const Table& table, const std::string& quantity);

/// At a few frequencies that span the list.
std::string pattern_svg(const ScatteringResult& scattering);

std::string modes_svg(const ResonanceResult& resonances, const ResonanceMonitor& monitor);

}  // namespace seamwave::io
