#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "seamwave/problem.hpp"
#include "seamwave/results.hpp"

namespace seamwave::io {

/// Of the components x, y and z.
std::array<std::string_view, 3> component_names(Polarization polarization);

/// For each monitor, a name that is safe for a file on any system, an HDF5 group and an XDMF path: letters,
/// digits, - and _ only, not long, and unlike the others in any letter case.
std::vector<std::string> safe_names(const std::vector<MonitorResult>& monitors);

}  // namespace seamwave::io
