#pragma once

#include "io/results/outcome.hpp"

namespace seamwave::io {

/// Writes fields.h5; fields.xdmf, which shows viewers every array in it; and <monitor>-frames.xdmf, which
/// shows a monitor's frames as a film. Writes nothing if the results have no grid.
void write_field_files(const OutputFolder& folder, const Outcome& outcome);

}  // namespace seamwave::io
