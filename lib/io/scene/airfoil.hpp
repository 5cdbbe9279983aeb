#pragma once

#include <vector>

#include "seamwave/point.hpp"

namespace seamwave::io {

/// The outline that the rows of a file stand for. In Lednicer's format the first row counts the points of an
/// airfoil's two surfaces, and each then runs from nose to tail; they are joined into one loop. Other rows
/// are the outline already. Throws InputError, whose message continues a quotation of the first row, if that
/// row looks like counts and the others do not bear it out.
std::vector<Point> without_counts(std::vector<Point> rows);

}  // namespace seamwave::io
