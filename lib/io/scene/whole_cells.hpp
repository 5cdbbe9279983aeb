#pragma once

#include <string>
#include <vector>

#include "seamwave/problem.hpp"

namespace seamwave::io {

/// Gives each side a whole number of cells without changing the device: an axis with absorbing layers grows
/// by part of a cell, and for any other the resolution rises a little. Returns a sentence for each change.
/// Throws InputError, with the sizes that would do, if no nearby resolution fits.
std::vector<std::string> fit_whole_cells(Domain& domain);

}  // namespace seamwave::io
