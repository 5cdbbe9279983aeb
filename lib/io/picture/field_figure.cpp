#include "io/picture/field_figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/picture/axes.hpp"
#include "io/picture/resample.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

constexpr int shades = 255;
constexpr std::uint8_t blank = 255;

/// Blue through white to red, equally light at equal distances from zero, then the blank entry.
std::vector<Colour> diverging_palette() {
  constexpr std::array<Colour, 7> stops{{{18, 52, 112, 255},
                                         {52, 118, 184, 255},
                                         {158, 198, 226, 255},
                                         {250, 250, 248, 255},
                                         {243, 178, 148, 255},
                                         {200, 76, 60, 255},
                                         {112, 12, 32, 255}}};
  std::vector<Colour> palette(shades + 1);
  for (int shade = 0; shade < shades; ++shade) {
    const double position = shade * (stops.size() - 1.0) / (shades - 1);
    const std::size_t stop = std::min(static_cast<std::size_t>(position), stops.size() - 2);
    for (std::size_t channel = 0; channel < 4; ++channel) {
      const double low = stops[stop][channel];
      palette[shade][channel] = std::lround(low + (position - stop) * (stops[stop + 1][channel] - low));
    }
  }
  return palette;
}

double greatest_magnitude(const Snapshot& field) {
  double greatest = 0;
  for (std::size_t node = 0; node < field.values.size(); ++node) {
    if (field.regions[node] < 0 || !std::isfinite(field.values[node])) continue;
    greatest = std::max(greatest, std::abs(field.values[node]));
  }
  return greatest > 1e-300 ? greatest : 1;
}

/// Two pixels to each of the picture's, for print and dense screens.
IndexedImage render(const FieldFigure& figure, const Snapshot& field, Point size, const Scale& colours) {
  IndexedImage image{static_cast<int>(2 * size.x), static_cast<int>(2 * size.y), diverging_palette()};
  for (const double value : resample(field, figure.outlines, figure.view, image.width, image.height)) {
    const double fraction = std::clamp(colours.fraction(value), 0.0, 1.0);
    image.pixels.push_back(std::isnan(value) ? blank : std::lround((shades - 1) * fraction));
  }
  return image;
}

/// Very large or small values are labelled as multiples of a power of ten, which stands above the bar.
void draw_colour_bar(Svg& svg, Box bar, double limit) {
  IndexedImage gradient{1, shades, diverging_palette(), std::vector<std::uint8_t>(shades)};
  std::iota(gradient.pixels.rbegin(), gradient.pixels.rend(), 0);
  svg.image(bar, gradient);
  svg.rectangle(bar, {.width = 0.8});

  const int power = static_cast<int>(std::floor(std::log10(limit)));
  if (power < -1 || power > 2) {
    limit /= std::pow(10.0, power);
    svg.text(bar.low - Point{0, 7},
             {.text = "×10", .superscript = fmt::format("{}{}", power < 0 ? "−" : "", std::abs(power))},
             {Anchor::start, 12});
  }
  const Scale scale{-limit, limit};
  for (const Tick& tick : scale.ticks()) {
    const Point at{bar.high.x, std::lerp(bar.high.y, bar.low.y, scale.fraction(tick.value))};
    svg.line(at, at + Point{3, 0});
    svg.text(at + Point{6, 4}, tick.label, {Anchor::start, 12});
  }
}

void draw_panel(Svg& svg, const FieldFigure& figure, const FieldPanel& panel, Box frame) {
  const Box& view = figure.view;
  const Axes axes{frame, {view.low.x, view.high.x}, {view.low.y, view.high.y}};
  const double limit = greatest_magnitude(panel.field);
  svg.image(frame, render(figure, panel.field, frame.high - frame.low, {-limit, limit}));

  svg.begin_clip(frame);
  for (std::vector<Point> outline : figure.outlines) {
    for (Point& point : outline) point = axes.to_picture(point);
    svg.polygon(outline, {"#000", 1.2});
  }
  svg.end_clip();

  axes.draw_frame(svg);
  const Point middle = 0.5 * (frame.low + frame.high);
  svg.text({middle.x, frame.low.y - 11}, panel.name, {.size = 16, .italic = true});
  svg.text({middle.x, frame.high.y + 38}, {"x"}, {.size = 14, .italic = true});
  svg.text({frame.low.x - 44, middle.y + 4}, {"y"}, {.size = 14, .italic = true});
  draw_colour_bar(svg, {{frame.high.x + 10, frame.low.y}, {frame.high.x + 22, frame.high.y}}, limit);
}

void check(const FieldFigure& figure) {
  const Point extent = figure.view.high - figure.view.low;
  if (!(extent.x > 0 && extent.y > 0) || !std::isfinite(extent.x + extent.y)) {
    throw InputError(fmt::format("the figure's view is {} by {}; both must be positive", extent.x, extent.y));
  }
  for (const auto& [name, field] : figure.panels) {
    const std::size_t nodes = static_cast<std::size_t>(field.nx) * field.ny;
    if (field.values.size() == nodes && field.regions.size() == nodes) continue;
    throw InputError(fmt::format("panel {}{} has {} values and {} regions; give {} by {} of each", name.text,
                                 name.subscript, field.values.size(), field.regions.size(), field.nx,
                                 field.ny));
  }
}

}  // namespace

std::string to_svg(const FieldFigure& figure) {
  check(figure);
  constexpr double longer_side = 280;
  constexpr double least_side = 40;
  constexpr Point before{62, 66};
  constexpr Point after{68, 52};
  const Point extent = figure.view.high - figure.view.low;
  const Point to_scale = longer_side / std::max(extent.x, extent.y) * extent;
  const Point size{std::max(std::round(to_scale.x), least_side),
                   std::max(std::round(to_scale.y), least_side)};
  const Point pitch = before + size + after;

  const double width = pitch.x * static_cast<double>(std::max<std::size_t>(figure.panels.size(), 1));
  Svg svg(width, pitch.y, figure.title);
  svg.text({width / 2, 24}, {figure.title}, {.size = 15});
  Point corner = before;
  for (const FieldPanel& panel : figure.panels) {
    draw_panel(svg, figure, panel, {corner, corner + size});
    corner.x += pitch.x;
  }
  return svg.document();
}

}  // namespace seamwave::io
