#include "io/report/report.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/report/geometry_figure.hpp"
#include "io/report/monitor_figures.hpp"
#include "io/results/names.hpp"
#include "keys/words.hpp"

namespace seamwave::io {
namespace {

std::string duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.2g} s", seconds < 0.01 ? 0.01 : std::min(seconds, 99.0));
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

std::string memory(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", std::ceil(bytes / 1e6))
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

std::vector<Fact> grid_facts(const Domain& domain, Scheme scheme, double resolution) {
  return {{"scheme", std::string(name_of(scheme))},
          {"polarization", std::string(component_names(domain.polarization)[2])},
          {"resolution", fmt::format("{:.6g}", resolution)},
          {"cells", fmt::format("{:.0f} x {:.0f}", domain.size.x * resolution, domain.size.y * resolution)}};
}

void add_geometry(Page& page, const Domain& domain, const Forecast& forecast,
                  const std::vector<std::string>& svgs) {
  page.section("Geometry",
               fmt::format("{} along x, {} along y{}", keys::word_for(domain.boundary_x),
                           keys::word_for(domain.boundary_y),
                           domain.bloch == Point{} ? ""
                                                   : fmt::format(", Bloch vector ({:.6g}, {:.6g})",
                                                                 domain.bloch.x, domain.bloch.y)));
  page.figures(svgs);
  if (!forecast.marks.empty())
    page.paragraph("Crosses mark what the grid cannot resolve. The order of accuracy falls there.");
}

void add_certificate(Page& page, const Results& results) {
  page.section("Stability certificate");
  if (!results.certificate) {
    return page.paragraph(
        "Only the conservative scheme has one. With this scheme, errors can grow in a very long run.");
  }
  const Certificate& certificate = *results.certificate;
  page.paragraph(
      "Checked before the first step: every mass is positive, the stiffness is symmetric and positive "
      "semidefinite, and the time step is below the limit. The interfaces cannot make the fields grow.");
  page.facts({{"time step", fmt::format("{:.4g}", results.time_step)},
              {"certified limit", fmt::format("{:.4g}", certificate.step_limit)},
              {"limit without interfaces", fmt::format("{:.4g}", certificate.bulk_step_limit)},
              {"least relative mass", fmt::format("{:.3g}", certificate.least_mass)},
              {"repairs", std::to_string(certificate.repairs)},
              {"places of lower order", std::to_string(certificate.rough_points.size())}});
}

/// Adds one monitor's section.
struct MonitorSection {
  Page& page;
  const Outcome& outcome;
  const Outlines& outlines;
  const Monitor& monitor;
  const std::vector<Table>& tables;

  void add_series(std::string_view label, const std::string& quantity) const {
    page.section(monitor.name, label);
    page.figures(series_svgs(tables.front(), quantity));
  }

  void operator()(const ProbeResult& /*probe*/) const {
    add_series("probe", std::string(component_names(outcome.scene.problem.domain.polarization)[2]));
  }

  void operator()(const EnergyResult& /*energy*/) const {
    add_series("energy outside the absorbing layers", "energy");
  }

  void operator()(const FluxResult& /*flux*/) const {
    add_series("flux spectrum", "flux");
    page.table(tables.front());
  }

  void operator()(const ScatteringResult& scattering) const {
    add_series("scattering width and far field", "scattering width");
    page.figures({pattern_svg(scattering)});
    page.table(tables.front());
  }

  void operator()(const FieldResult& field) const {
    page.section(monitor.name, "fields");
    const std::vector<std::string> svgs = field_svgs(outcome, outlines, field);
    page.figures(svgs);
    if (!tables.empty()) page.table(tables.front());
    page.paragraph(fmt::format(
        "Shown: {} of {}. fields.h5 has them all, with every component.{}", svgs.size(),
        field.frames.size() + field.spectra.size(),
        field.spectra.empty() ? "" : " A frequency is drawn at the phase where it is strongest."));
  }

  void operator()(const ResonanceResult& resonances) const {
    page.section(monitor.name, "resonances");
    if (resonances.modes.empty()) return page.paragraph("No mode rings in this band.");
    if (const auto* band = std::get_if<ResonanceMonitor>(&monitor.kind))
      page.figures({modes_svg(resonances, *band)});
    page.table(tables.front());
    page.paragraph(
        "The column \"error\" is the relative error of the fit alone; --converge measures the rest. A "
        "dash for q means that no decay was measurable.");
  }
};

}  // namespace

std::vector<Fact> facts_of(const Outcome& outcome) {
  const Results& results = outcome.results;
  std::vector<Fact> facts = grid_facts(outcome.scene.problem.domain, results.scheme, results.resolution);
  facts.insert(facts.end(), {{"steps", std::to_string(results.steps)},
                             {"final time", fmt::format("{:.6g}", results.time)},
                             {"set-up", duration(results.setup_seconds)},
                             {"stepping", duration(results.step_seconds)}});
  return facts;
}

std::vector<Fact> facts_of(const Scene& scene, const Forecast& forecast) {
  const Domain& domain = scene.problem.domain;
  std::vector<Fact> facts = grid_facts(domain, scene.settings.scheme, domain.resolution);
  const char* const bound = !scene.stop.decay ? "" : scene.stop.time ? "at most " : "roughly ";
  facts.insert(facts.end(), {{"steps", fmt::format("{}{}", bound, forecast.steps)},
                             {"memory", "about " + memory(forecast.memory_bytes)},
                             {"time on one core", "about " + duration(forecast.seconds)}});
  return facts;
}

std::string report_of(const Outcome& outcome) {
  const Results& results = outcome.results;
  const Scene& scene = outcome.scene;
  Page page(outcome.title,
            fmt::format("A run of Seamwave {}. The speed of light is 1, so a frequency is 1 / wavelength.",
                        version()));
  page.facts(facts_of(outcome));
  if (outcome.convergence != nullptr) {
    page.paragraph(fmt::format(
        "Run at resolutions {:.6g}. Results are from the finest, with absolute error bars and "
        "observed orders. A bar covers the grid, the absorbing layers, the margin inside them and the "
        "duration of the run, and its cause is the largest of these.",
        fmt::join(outcome.convergence->resolutions, ", ")));
  }
  page.warnings(results.warnings);

  const Outlines outlines(scene.problem);
  std::vector<std::string> overview{geometry_svg(scene, outlines, outcome.forecast)};
  if (!results.final_fields.z.empty()) overview.push_back(frame_svg(outcome, outlines, results.final_fields));
  add_geometry(page, scene.problem.domain, outcome.forecast, overview);
  const std::vector<std::string> names = safe_names(results.monitors);
  for (std::size_t k = 0; k < names.size(); ++k) {
    const std::vector<Table> tables = tables_of(results.monitors[k], outcome.estimates_of(k));
    std::visit(MonitorSection{page, outcome, outlines, scene.monitors.at(k), tables},
               results.monitors[k].data);
    std::vector<std::string> files;
    files.reserve(tables.size());
    for (const Table& table : tables) files.push_back(csv_name(names[k], table));
    if (!files.empty()) page.paragraph(fmt::format("Saved in {}.", fmt::join(files, " and ")));
  }
  add_certificate(page, results);
  return page.document();
}

std::string report_of(const std::string& title, const Scene& scene, const Forecast& forecast,
                      const std::string& geometry) {
  Page page(title, fmt::format("Checked by Seamwave {}, and not run.", version()));
  page.facts(facts_of(scene, forecast));
  page.warnings(forecast.warnings);
  add_geometry(page, scene.problem.domain, forecast, {geometry});
  return page.document();
}

}  // namespace seamwave::io
