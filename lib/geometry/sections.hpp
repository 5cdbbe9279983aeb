#pragma once

#include <vector>

#include "geometry/cover.hpp"
#include "geometry/span.hpp"

namespace seamwave::geometry {

/// A span of interface, with the regions on its left and right.
struct Border {
  Span span;
  int inner_region = 0;
  int outer_region = 0;
  bool starts_outline = false;  ///< its start is the point of its curve at parameter 0
};

/// Consecutive borders of one outline, which no other curve meets except at the two ends.
struct Section {
  std::vector<Border> borders;
  bool loop = false;  ///< it is the whole outline, and has no ends
};

/// The sections that show between different media, each once, over the domain and its margin.
std::vector<Section> visible_sections(const Cover& cover, const std::vector<int>& media);

}  // namespace seamwave::geometry
