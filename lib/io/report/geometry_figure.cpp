#include "io/report/geometry_figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "io/picture/axes.hpp"
#include "io/picture/resample.hpp"
#include "io/scene/text.hpp"

namespace seamwave::io {
namespace {

constexpr Pen source_pen{"#d55e00", 2.2};
constexpr Pen monitor_pen{"#00795a", 1.8};
constexpr Pen mark_pen{"#c4007a", 1.4};
constexpr Pen wave_pen{"#d55e00", 1.2, "6 4"};
constexpr std::string_view absorber_fill = "#e69f0030";
constexpr int shades = 256;

/// From near white to slate blue.
std::vector<Colour> index_palette() {
  std::vector<Colour> palette;
  for (int shade = 0; shade < shades; ++shade) {
    const auto mix = [&](double light, double dark) {
      return static_cast<std::uint8_t>(std::lround(std::lerp(light, dark, shade / (shades - 1.0))));
    };
    palette.push_back({mix(252, 104), mix(252, 136), mix(251, 178), 255});
  }
  return palette;
}

/// sqrt(epsilon mu) at the centre of each pixel, top row first.
std::vector<double> indices_of(const Problem& problem, const Outlines& outlines, int width, int height) {
  const Box view = box_of(problem.domain);
  std::vector<double> xs(width);
  for (int k = 0; k < width; ++k) xs[k] = std::lerp(view.low.x, view.high.x, (k + 0.5) / width);
  std::vector<double> indices;
  for (int row = 0; row < height; ++row) {
    const double y = std::lerp(view.high.y, view.low.y, (row + 0.5) / height);
    const std::vector<int> regions = regions_along(xs, y, outlines.polygons);
    for (int k = 0; k < width; ++k) {
      const int polygon = regions[k] - 1;
      const Material& material =
          polygon < 0 ? problem.domain.background : problem.shapes[outlines.shapes[polygon]].material;
      const Point at = Point{xs[k], y} - (polygon < 0 ? Point{} : outlines.shifts[polygon]);
      const double index = std::sqrt(material.epsilon(at) * material.mu(at));
      indices.push_back(std::isfinite(index) ? index : 1);
    }
  }
  return indices;
}

class GeometryFigure {
 public:
  explicit GeometryFigure(const Domain& domain)
      : view_(box_of(domain)),
        axes_{frame_for(domain.size), {view_.low.x, view_.high.x}, {view_.low.y, view_.high.y}},
        svg_(axes_.frame.high.x + 210, std::max(axes_.frame.high.y + 50, 280.0), "Geometry"),
        key_{axes_.frame.high.x + 34, axes_.frame.low.y + 10} {}

  void draw_materials(const Problem& problem, const Outlines& outlines) {
    const Point size = axes_.frame.high - axes_.frame.low;
    IndexedImage image{static_cast<int>(size.x), static_cast<int>(size.y), index_palette()};
    const std::vector<double> indices = indices_of(problem, outlines, image.width, image.height);
    const auto [least, most] = std::ranges::minmax(indices);
    for (const double index : indices) {
      image.pixels.push_back(most > least ? std::lround((shades - 1) * (index - least) / (most - least)) : 0);
    }
    svg_.image(axes_.frame, image);
    svg_.begin_clip(axes_.frame);
    for (std::vector<Point> polygon : outlines.polygons) {
      for (Point& point : polygon) point = axes_.to_picture(point);
      svg_.polygon(polygon, {"#1c2b40", 1.2});
    }
    svg_.end_clip();
    swatch(next_key(fmt::format("index {:.4g}", least)), "#fcfcfb");
    if (most > least) swatch(next_key(fmt::format("index {:.4g}", most)), "#6888b2");
  }

  void draw_absorbers(Box interior) {
    const auto [low, high] = view_;
    for (const Box side : {Box{low, {high.x, interior.low.y}}, Box{{low.x, interior.high.y}, high},
                           Box{{low.x, interior.low.y}, {interior.low.x, interior.high.y}},
                           Box{{interior.high.x, interior.low.y}, {high.x, interior.high.y}}}) {
      svg_.polygon(corners_of(in_picture(side)), {"none"}, absorber_fill);
    }
    swatch(next_key("absorbing layer"), absorber_fill);
  }

  void draw_sources(const std::vector<Source>& sources, const std::optional<Box>& total_field_box) {
    for (const Source& source : sources) {
      if (const auto* point = std::get_if<PointSource>(&source)) dot(axes_.to_picture(point->position));
      if (const auto* line = std::get_if<LineSource>(&source)) segment(line->from, line->to, source_pen);
      if (const auto* wave = std::get_if<PlaneWave>(&source))
        arrow(total_field_box.value_or(view_), wave->angle);
    }
    if (!sources.empty()) dot(next_key("source"));
    if (!total_field_box) return;
    svg_.rectangle(in_picture(*total_field_box), wave_pen);
    const Point key = next_key("plane wave's box");
    svg_.line(key - Point{9, 0}, key + Point{9, 0}, wave_pen);
  }

  void draw_monitors(const std::vector<Monitor>& monitors) {
    for (const Monitor& monitor : monitors) {
      if (const auto* probe = std::get_if<ProbeMonitor>(&monitor.kind)) spot(probe->position, monitor.name);
      if (const auto* modes = std::get_if<ResonanceMonitor>(&monitor.kind))
        spot(modes->position, monitor.name);
      const auto* flux = std::get_if<FluxMonitor>(&monitor.kind);
      if (flux == nullptr) continue;
      if (flux->is_box) svg_.rectangle(in_picture({flux->from, flux->to}), monitor_pen);
      if (!flux->is_box) segment(flux->from, flux->to, monitor_pen);
      label(axes_.to_picture(flux->to), monitor.name);
    }
    if (!labels_.empty()) ring(next_key("monitor"), 7, monitor_pen);
  }

  void draw_marks(const std::vector<Mark>& marks) {
    constexpr std::size_t most_drawn = 5000;
    constexpr std::size_t most_keys = 6;
    std::map<std::string, int> counts;
    for (std::size_t k = 0; k < marks.size(); ++k) {
      ++counts[marks[k].reason];
      if (k % (marks.size() / most_drawn + 1) == 0) cross(axes_.to_picture(marks[k].at));
    }
    while (counts.size() > most_keys) counts.erase(counts.begin());
    for (const auto& [reason, count] : counts) cross(next_key(fmt::format("{} ({})", reason, count)));
  }

  std::string finish() {
    const Box& frame = axes_.frame;
    axes_.draw_frame(svg_);
    const Point middle = 0.5 * (frame.low + frame.high);
    svg_.text({middle.x, frame.high.y + 40}, {"x"}, {.size = 14, .italic = true});
    svg_.text({12, middle.y + 4}, {"y"}, {.size = 14, .italic = true});
    return svg_.document();
  }

 private:
  static Box frame_for(Point extent) {
    constexpr Point corner{66, 20};
    const double scale = std::min(640 / extent.x, 400 / extent.y);
    const auto side = [&](double length) { return std::max(std::round(scale * length), 40.0); };
    return {corner, corner + Point{side(extent.x), side(extent.y)}};
  }

  static std::array<Point, 4> corners_of(Box box) {
    return {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
  }

  [[nodiscard]] Box in_picture(Box box) const {
    return {axes_.to_picture(box.low), axes_.to_picture(box.high)};
  }

  /// Writes a line of the legend, and returns the place for its symbol.
  Point next_key(const std::string& text) {
    svg_.text(key_ + Point{18, 4}, {text}, {Anchor::start, 13});
    return std::exchange(key_, key_ + Point{0, 22});
  }

  void swatch(Point at, std::string_view fill) {
    svg_.polygon(corners_of({at - Point{8, 6}, at + Point{8, 6}}), {"#888", 0.8}, fill);
  }

  void ring(Point at, double radius, const Pen& pen, std::string_view fill = "none") {
    std::array<Point, 20> points;
    for (std::size_t k = 0; k < points.size(); ++k) {
      const double angle = 2 * std::numbers::pi * static_cast<double>(k) / points.size();
      points[k] = at + radius * Point{std::cos(angle), std::sin(angle)};
    }
    svg_.polygon(points, pen, fill);
  }

  void dot(Point at) { ring(at, 2.6, source_pen, source_pen.colour); }

  void cross(Point at) {
    for (const Point arm : {Point{4, 4}, Point{4, -4}}) svg_.line(at - arm, at + arm, mark_pen);
  }

  void segment(Point from, Point to, const Pen& pen) {
    svg_.line(axes_.to_picture(from), axes_.to_picture(to), pen);
  }

  /// Along the wave's way, from where it enters the box.
  void arrow(Box box, double degrees) {
    const Box frame = in_picture(box);
    const double angle = degrees * std::numbers::pi / 180;
    const Point along{std::cos(angle), -std::sin(angle)};
    const Point across{-along.y, along.x};
    const Point half = 0.5 * (frame.high - frame.low);
    const double reach = 1 / std::max(std::abs(along.x / half.x), std::abs(along.y / half.y));
    const Point tail = frame.low + half - (reach + 14) * along;
    const Point tip = tail + 30 * along;
    svg_.line(tail, tip, source_pen);
    svg_.polyline(std::array{tip - 9 * along + 5 * across, tip, tip - 9 * along - 5 * across}, source_pen);
  }

  void spot(Point position, const std::string& name) {
    ring(axes_.to_picture(position), 7, monitor_pen);
    label(axes_.to_picture(position), name);
  }

  /// Below any label that is already there.
  void label(Point at, const std::string& name) {
    const auto is_near = [&](Point other) {
      return std::abs(other.x - at.x) < 50 && std::abs(other.y - at.y) < 13;
    };
    while (std::ranges::any_of(labels_, is_near)) at.y += 14;
    labels_.push_back(at);
    const bool fits_right = at.x + 60 < axes_.frame.high.x;
    svg_.text(at + Point{fits_right ? 9.0 : -9.0, -6}, {std::string(first_bytes(name, 24))},
              {fits_right ? Anchor::start : Anchor::end, 12});
  }

  Box view_;
  Axes axes_;
  Svg svg_;
  Point key_;
  std::vector<Point> labels_;
};

}  // namespace

std::string geometry_svg(const Scene& scene, const Outlines& outlines, const Forecast& forecast) {
  GeometryFigure figure(scene.problem.domain);
  figure.draw_materials(scene.problem, outlines);
  if (forecast.interior) figure.draw_absorbers(*forecast.interior);
  figure.draw_sources(scene.problem.sources, forecast.total_field_box);
  figure.draw_monitors(scene.monitors);
  figure.draw_marks(forecast.marks);
  return figure.finish();
}

}  // namespace seamwave::io
