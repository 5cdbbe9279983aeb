#pragma once

#include <string>
#include <vector>

#include "seamwave/point.hpp"

namespace seamwave::io {

enum class LineStyle {
  plain,
  marked,     ///< with a filled marker at each point
  reference,  ///< dashed, with open markers: values to compare with
  guide,      ///< dotted and grey: a slope or a limit
};

struct Series {
  std::string name;           ///< empty to stay out of the legend
  std::vector<Point> points;  ///< the line breaks at one that the axes cannot show, such as NaN or log(0)
  LineStyle style = LineStyle::plain;
  unsigned colour = 0;  ///< series with the same number share a colour and a marker
};

struct PlotAxis {
  std::string name;
  bool logarithmic = false;
};

struct LinePlot {
  std::string title;
  PlotAxis x;
  PlotAxis y;
  std::vector<Series> series;
};

/// An SVG document, with the legend beside the axes.
std::string to_svg(const LinePlot& plot);

}  // namespace seamwave::io
