#pragma once

#include <string_view>
#include <vector>

#include "seamwave/point.hpp"

namespace seamwave::io {

/// The points in the bytes of a CSV file, one to a row, as spreadsheets and scripts save them. Throws
/// InputError, naming `file` and the line, for what is wrong or could be read in two ways. An airfoil in
/// Lednicer's format, a row of two counts and then each surface from nose to tail, comes back as one loop.
std::vector<Point> parse_outline(std::string_view bytes, std::string_view file);

}  // namespace seamwave::io
