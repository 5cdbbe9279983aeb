#include "io/picture/line_plot.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "io/picture/axes.hpp"

namespace seamwave::io {
namespace {

/// From Okabe and Ito's set, which colour-blind readers can tell apart.
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};

bool can_show(const LinePlot& plot, Point point) {
  const auto fits = [](const PlotAxis& axis, double value) {
    return std::isfinite(value) && (!axis.logarithmic || value > 0);
  };
  return fits(plot.x, point.x) && fits(plot.y, point.y);
}

/// The range of the data, with a margin.
Scale scale_for(const LinePlot& plot, const PlotAxis& axis, double Point::*coordinate) {
  std::vector<double> values;
  for (const Series& series : plot.series) {
    for (const Point& point : series.points) {
      if (!can_show(plot, point)) continue;
      values.push_back(axis.logarithmic ? std::log10(point.*coordinate) : point.*coordinate);
    }
  }
  if (values.empty()) values.push_back(0);
  const auto [low, high] = std::ranges::minmax(values);
  const double range = high - low;
  if (axis.logarithmic) {
    const double margin = std::max(0.06 * range, (0.5 - range) / 2);
    return {std::pow(10.0, low - margin), std::pow(10.0, high + margin), true};
  }
  const double size = std::max(std::abs(low), std::abs(high));
  const double margin = range > 1e-9 * size ? 0.02 * range : size > 0 ? size / 2 : 1;
  return {low - margin, high + margin};
}

Pen pen_for(const Series& series) {
  if (series.style == LineStyle::guide) return {"#666", 1.2, "1.5 3"};
  const char* colour = colours[series.colour % colours.size()];
  if (series.style == LineStyle::reference) return {colour, 1.2, "5 3"};
  return {colour, series.style == LineStyle::marked ? 1.8 : 1.4};
}

/// Markers differ in shape as well as colour, for printing in grey.
void draw_marker(Svg& svg, const Series& series, Point at) {
  if (series.style != LineStyle::marked && series.style != LineStyle::reference) return;
  struct Polygon {
    int corners;
    double radius;
    double turn;  ///< in units of the angle between corners
  };
  constexpr std::array<Polygon, 5> shapes{
      {{16, 3.6, 0}, {4, 4.4, 0.5}, {3, 4.8, 0}, {4, 4.6, 0}, {3, 4.8, 0.5}}};
  const Polygon& shape = shapes[series.colour % shapes.size()];
  std::vector<Point> corners(shape.corners);
  for (int k = 0; k < shape.corners; ++k) {
    const double angle = 2 * std::numbers::pi * (k + shape.turn) / shape.corners;
    corners[k] = at + shape.radius * Point{std::sin(angle), -std::cos(angle)};
  }
  const std::string_view colour = pen_for(series).colour;
  svg.polygon(corners, {colour, 1.2}, series.style == LineStyle::marked ? colour : "#fff");
}

void draw_series(Svg& svg, const LinePlot& plot, const Axes& axes, const Series& series) {
  std::vector<std::vector<Point>> pieces(1);
  for (const Point point : series.points) {
    if (can_show(plot, point)) {
      pieces.back().push_back(axes.to_picture(point));
    } else {
      pieces.emplace_back();
    }
  }
  for (const auto& piece : pieces) {
    if (piece.size() > 1) svg.polyline(piece, pen_for(series));
    for (const Point point : piece) draw_marker(svg, series, point);
  }
}

/// An upper estimate, since the font is the viewer's.
double text_width(const std::string& text, double size) {
  const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
  return 0.58 * size * static_cast<double>(std::ranges::count_if(text, starts_character));
}

}  // namespace

std::string to_svg(const LinePlot& plot) {
  constexpr Box frame{{84, 42}, {544, 382}};
  constexpr double legend_pitch = 21;
  const Axes axes{frame, scale_for(plot, plot.x, &Point::x), scale_for(plot, plot.y, &Point::y)};

  double width = frame.low.x + text_width(plot.title, 14);
  for (const Series& series : plot.series) {
    if (series.name.empty()) continue;
    width = std::max(width, frame.high.x + 56 + text_width(series.name, 12));
  }
  const double legend_bottom = frame.low.y + legend_pitch * static_cast<double>(plot.series.size() + 1);
  Svg svg(std::max(width, frame.high.x) + 12, std::max(frame.high.y + 56, legend_bottom), plot.title);

  axes.draw_grid(svg);
  // The first series goes on top.
  std::for_each(plot.series.rbegin(), plot.series.rend(),
                [&](const Series& series) { draw_series(svg, plot, axes, series); });
  axes.draw_frame(svg);

  const Point middle = 0.5 * (frame.low + frame.high);
  svg.text({frame.low.x, 26}, {plot.title}, {Anchor::start, 14});
  svg.text({middle.x, frame.high.y + 42}, {plot.x.name});
  svg.text({22, middle.y}, {plot.y.name}, {.upward = true});

  Point key{frame.high.x + 32, frame.low.y + 10};
  for (const Series& series : plot.series) {
    if (series.name.empty()) continue;
    svg.line(key - Point{16, 0}, key + Point{16, 0}, pen_for(series));
    draw_marker(svg, series, key);
    svg.text(key + Point{24, 4}, {series.name}, {Anchor::start, 12});
    key.y += legend_pitch;
  }
  return svg.document();
}

}  // namespace seamwave::io
