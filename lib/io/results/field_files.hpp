#pragma once

#include <array>

#include "io/results/outcome.hpp"

namespace seamwave::io {

inline constexpr std::array grid_files{"fields.h5", "fields.xdmf"};
inline std::string film_name(const std::string& safe_name) { return safe_name + "-frames.xdmf"; }

/// Of the files that write_field_files writes.
std::vector<std::string> field_file_names(const Results& results);

/// Writes fields.h5; fields.xdmf, which shows viewers every array in it; and <monitor>-frames.xdmf, which
/// shows a monitor's frames as a film. Writes nothing if the results have no grid.
void write_field_files(const OutputFolder& folder, const Outcome& outcome);

}  // namespace seamwave::io
