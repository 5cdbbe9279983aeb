#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "common/report.hpp"
#include "io/picture/field_figure.hpp"
#include "io/picture/line_plot.hpp"

namespace seamwave::apps {
namespace {

const io::PlotAxis spacing_axis{"Grid spacing h", true};
const io::PlotAxis error_axis{"Error of the three components, L² norm", true};

io::FieldFigure field_figure(const Results& results) {
  const Problem& problem = results.finest_case.problem;
  const Domain& domain = problem.domain;
  const auto& [x, y, z] = results.finest_fields;
  const bool is_ez = domain.polarization == Polarization::ez;
  const char* in_plane = is_ez ? "H" : "E";
  io::FieldFigure figure{
      .title = fmt::format("{}, h = 1/{:g}, t = {:g}", results.title, domain.resolution, z.time),
      .view = problem.embedded_boundary.value_or(
          Box{domain.center - 0.5 * domain.size, domain.center + 0.5 * domain.size}),
      .panels = {{{in_plane, "x"}, x}, {{in_plane, "y"}, y}, {{is_ez ? "E" : "H", "z"}, z}}};
  for (const Shape& shape : problem.shapes) {
    figure.outlines.push_back(shape.outline.vertices(1e-4 * domain.size.x));
  }
  return figure;
}

/// One of Run::measurements against h, and the paper's values where it has them.
void add_measurement(io::LinePlot& plot, const Results& results, std::size_t measurement,
                     const std::string& name, unsigned colour) {
  const auto order = results.order(measurement);
  io::Series ours{
      order ? fmt::format("{}, order {:.2f}", name, *order) : name, {}, io::LineStyle::marked, colour};
  io::Series paper{name + ", Law and Nave", {}, io::LineStyle::reference, colour};
  for (const Run& run : results.runs) {
    const Measurement& measured = run.measurements[measurement];
    ours.points.push_back({1.0 / run.resolution, measured.value});
    if (measured.paper) paper.points.push_back({1.0 / run.resolution, *measured.paper});
  }
  for (io::Series* series : {&ours, &paper}) {
    std::ranges::sort(series->points, {}, &Point::x);
    if (!series->points.empty()) plot.series.push_back(*series);
  }
}

io::LinePlot convergence_plot(const Results& results) {
  io::LinePlot plot{results.title, spacing_axis, error_axis};
  add_measurement(plot, results, 0, std::string(name_of(results.scheme)), 0);
  if (results.runs.size() > 1) {
    // The scheme's formal order, drawn a little below the finest grid's error.
    const int order = results.scheme == Scheme::cfm_yee ? 2 : 4;
    const Point finest = plot.series.front().points.front();
    const double coarsest = plot.series.front().points.back().x;
    const double start = finest.y / 2;
    plot.series.push_back({fmt::format("slope {}", order),
                           {{finest.x, start}, {coarsest, start * std::pow(coarsest / finest.x, order)}},
                           io::LineStyle::guide});
  }
  return plot;
}

io::LinePlot jump_plot(const Results& results) {
  io::LinePlot plot{results.title, spacing_axis, {"Greatest jump over one patch, L² norm", true}};
  for (unsigned order = 0; order + 1 < results.runs.front().measurements.size(); ++order) {
    add_measurement(plot, results, order + 1, fmt::format("E{}", order), order);
  }
  return plot;
}

io::LinePlot history_plot(const Results& results) {
  io::LinePlot plot{results.title, {"Time t"}, error_axis};
  for (const Run& run : results.runs) {
    io::Series series{.name = fmt::format("h = 1/{}", run.resolution),
                      .style = run.history.size() > 16 ? io::LineStyle::plain : io::LineStyle::marked,
                      .colour = static_cast<unsigned>(plot.series.size())};
    for (const TimedError& sample : run.history) series.points.push_back({sample.time, sample.error});
    plot.series.push_back(series);
  }
  return plot;
}

}  // namespace

std::vector<Figure> figures_of(const Results& results) {
  std::vector<Figure> figures{{"fields", to_svg(field_figure(results))},
                              {"convergence", to_svg(convergence_plot(results))}};
  const Run& run = results.runs.front();
  if (run.measurements.size() > 1) figures.push_back({"conditions", to_svg(jump_plot(results))});
  if (!run.history.empty()) figures.push_back({"history", to_svg(history_plot(results))});
  return figures;
}

}  // namespace seamwave::apps
