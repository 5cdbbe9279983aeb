#pragma once

#include <string>
#include <vector>

#include "io/picture/svg.hpp"
#include "seamwave/fields.hpp"

namespace seamwave::io {

struct FieldPanel {
  Label name;
  Snapshot field;
};

/// Panels side by side. Each has its own colour bar, symmetric about zero; nodes of region -1 stay blank.
struct FieldFigure {
  std::string title;
  Box view;
  std::vector<FieldPanel> panels;
  std::vector<std::vector<Point>> outlines;  ///< polygon k bounds region k + 1; drawn on every panel
};

/// An SVG document. Throws InputError for an empty view or a snapshot whose sizes disagree.
std::string to_svg(const FieldFigure& figure);

}  // namespace seamwave::io
