#include "io/report/monitor_figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/picture/field_figure.hpp"
#include "io/picture/line_plot.hpp"
#include "io/results/names.hpp"

namespace seamwave::io {
namespace {

/// At most `most` indices below `count`, evenly spread, with the first and the last.
std::vector<std::size_t> spread(std::size_t count, std::size_t most) {
  std::vector<std::size_t> indices;
  indices.reserve(std::min(count, most));
  for (std::size_t k = 0; k < std::min(count, most); ++k)
    indices.push_back(count <= most ? k : k * (count - 1) / (most - 1));
  return indices;
}

/// Keeps the lowest and highest point of each stretch, so that a long record keeps its envelope.
std::vector<Point> thinned(const std::vector<Point>& points) {
  const auto stride = std::ssize(points) / 1000;
  if (stride < 3) return points;
  std::vector<Point> kept;
  for (auto first = points.begin(); first != points.end();) {
    const auto last = first + std::min(stride, points.end() - first);
    const auto [low, high] = std::ranges::minmax_element(first, last, {}, &Point::y);
    kept.insert(kept.end(), {*std::min(low, high), *std::max(low, high)});
    first = last;
  }
  return kept;
}

Series series_of(const Table& table, std::size_t column, const std::string& name) {
  std::vector<Point> points;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::optional<double> value = table.columns[column].values.at(row);
    if (value) points.push_back({table.columns[0].values[row].value_or(0), *value});
  }
  std::ranges::stable_sort(points, {}, &Point::x);
  return {name, thinned(points), points.size() <= 40 ? LineStyle::marked : LineStyle::plain};
}

std::string field_svg(const Outcome& outcome, const Outlines& outlines, std::string title,
                      std::vector<double> values) {
  const FieldGrid& grid = outcome.results.grid;
  const Domain& domain = outcome.scene.problem.domain;
  const std::string_view name = component_names(domain.polarization)[2];
  // The fields in the absorbing layers are not physical, so they set neither the view nor the colours.
  const Box view = outcome.forecast.interior.value_or(box_of(domain));
  const Point low = 1 / grid.spacing * (view.low - grid.origin);
  const Point high = 1 / grid.spacing * (view.high - grid.origin);
  // The z component is continuous, so one region serves for all that is shown.
  std::vector<int> regions;
  for (int j = 0; j < grid.ny; ++j) {
    for (int i = 0; i < grid.nx; ++i) {
      const bool in_view = i > low.x - 1 && i < high.x + 1 && j > low.y - 1 && j < high.y + 1;
      regions.push_back(in_view && grid.regions.at(regions.size()) >= 0 ? 0 : -1);
    }
  }
  FieldPanel panel{{std::string(name.substr(0, 1)), "z"},
                   {grid.nx, grid.ny, grid.origin, grid.spacing, 0, std::move(values), std::move(regions)}};
  return to_svg(FieldFigure{std::move(title), view, {std::move(panel)}, outlines.polygons});
}

/// The real part at the phase that makes it largest, for a standing wave vanishes at another.
std::vector<double> at_brightest_phase(const std::vector<std::complex<double>>& values) {
  std::complex<double> squares;
  for (const std::complex<double> value : values) squares += value * value;
  const std::complex<double> turn = std::polar(1.0, -std::arg(squares) / 2);
  std::vector<double> parts;
  parts.reserve(values.size());
  for (const std::complex<double> value : values) parts.push_back((turn * value).real());
  return parts;
}

}  // namespace

std::string frame_svg(const Outcome& outcome, const Outlines& outlines, const FieldFrame& frame) {
  return field_svg(outcome, outlines, fmt::format("time {:.6g}", frame.time), frame.z);
}

std::vector<std::string> field_svgs(const Outcome& outcome, const Outlines& outlines,
                                    const FieldResult& field) {
  constexpr std::size_t most = 6;
  std::vector<std::string> svgs;
  for (const std::size_t k : spread(field.spectra.size(), most)) {
    const FieldSpectrum& spectrum = field.spectra[k];
    svgs.push_back(field_svg(outcome, outlines, fmt::format("frequency {:.6g}", spectrum.frequency),
                             at_brightest_phase(spectrum.z)));
  }
  for (const std::size_t k : spread(field.frames.size(), most))
    svgs.push_back(frame_svg(outcome, outlines, field.frames[k]));
  return svgs;
}

std::vector<std::string> series_svgs(const Table& table, const std::string& quantity) {
  const PlotAxis along{table.columns[0].name};
  Series values = series_of(table, 1, "");
  const bool is_energy = table.name == "energy";
  if (is_energy && !values.points.empty()) {
    // The first moments of a pulse would take up the whole axis.
    const auto peak = std::ranges::max_element(values.points, {}, &Point::y);
    const double floor =
        std::min(peak->y / 100, std::ranges::min_element(peak, values.points.end(), {}, &Point::y)->y);
    std::erase_if(values.points, [&](Point point) { return point.y < floor; });
  }
  LinePlot plot{"", along, {quantity, is_energy}, {values}};
  if (table.columns.back().name == "imag") {
    plot.series[0].name = "real part";
    plot.series.push_back(series_of(table, table.columns.size() - 1, "imaginary part"));
    plot.series[1].colour = 1;
  }
  std::vector<std::string> svgs{to_svg(plot)};
  if (table.columns.size() > 2 && table.columns[2].name.ends_with("_error")) {
    svgs.push_back(
        to_svg(LinePlot{"", along, {"error bar of " + quantity, true}, {series_of(table, 2, "")}}));
  }
  return svgs;
}

std::string pattern_svg(const ScatteringResult& scattering) {
  LinePlot plot{"", {"direction, in degrees from +x"}, {"far-field width per radian", true}};
  for (const std::size_t f : spread(scattering.pattern.size(), 4)) {
    Series series{.name = fmt::format("f = {:.5g}", scattering.frequencies.at(f)),
                  .colour = static_cast<unsigned>(plot.series.size())};
    for (std::size_t k = 0; k < scattering.angles.size(); ++k) {
      series.points.push_back({scattering.angles[k], scattering.pattern[f].at(k)});
    }
    plot.series.push_back(std::move(series));
  }
  return to_svg(plot);
}

std::string modes_svg(const ResonanceResult& resonances, const ResonanceMonitor& monitor) {
  Series lines{.points = {{monitor.low_frequency, 0}}};
  Series tips{.style = LineStyle::marked};
  for (const Mode& mode : resonances.modes) {
    const Point foot{mode.frequency, 0};
    const Point tip{mode.frequency, mode.amplitude};
    lines.points.insert(lines.points.end(), {foot, tip, foot});
    tips.points.insert(tips.points.end(), {tip, {NAN, NAN}});
  }
  lines.points.push_back({monitor.high_frequency, 0});
  return to_svg(LinePlot{"", {"frequency"}, {"amplitude"}, {tips, lines}});
}

}  // namespace seamwave::io
