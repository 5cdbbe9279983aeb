// Lattices with corners: their bands against the finite elements, and what a corner adds to the set-up.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <limits>
#include <map>
#include <numbers>

#include "benchmark.hpp"
#include "io/scene/text.hpp"
#include "seamwave/solver.hpp"
#include "verify/corners/finite_elements.hpp"
#include "verify/corners/lattice_cases.hpp"

namespace seamwave::bench {

namespace {

using verify::LatticeCase;
using Names = std::vector<std::string>;

struct Flags {
  Names shapes;
  int positions = 10;
  int repeats = 3;
  std::string only;

  [[nodiscard]] Names shapes_or(const Names& defaults) const { return shapes.empty() ? defaults : shapes; }
};

const Names judged_shapes{"rod", "turned", "triangle", "L", "half-disc", "rod-2", "rod-4", "rod-16"};
constexpr std::array polarizations{Polarization::ez, Polarization::hz};

std::string text_of(Polarization polarization) { return polarization == Polarization::ez ? "Ez" : "Hz"; }

std::string verdict(double measured, std::optional<double> target) {
  if (!target) return "";
  return measured <= *target ? "met" : "missed";
}

/// The other judged shapes may have three times the rod's error.
std::optional<double> target_for(const std::string& shape, int resolution) {
  const std::map<int, double> rod{{20, 2e-4}, {40, 4e-5}, {80, 3e-6}};
  if (!rod.contains(resolution) || std::ranges::count(judged_shapes, shape) == 0) return {};
  return (shape == "rod" ? 1 : 3) * rod.at(resolution);
}

void add_band_rows(const Context& context, const LatticeCase& lattice, Polarization polarization,
                   int positions, Table& table) {
  const std::vector<double> bands = verify::lowest_bands(lattice.pieces, polarization, verify::lattice_bloch);
  for (const int resolution : context.resolutions_or({20, 40, 80})) {
    context.announce(fmt::format("{}, {} at resolution {}", lattice.name, text_of(polarization), resolution));
    std::vector<double> errors;
    double fit = 0;
    int repairs = 0;
    std::size_t warnings = 0;
    for (const Point shift : verify::lattice_shifts(positions)) {
      Scene scene = verify::lattice_scene(lattice, polarization, resolution, shift, bands);
      scene.settings = {.scheme = context.scheme.value_or(Scheme::conservative), .threads = context.threads};
      const Results results = verify::run_until_fitted(scene, bands);
      const verify::BandErrors found = verify::band_errors(results, bands);
      errors.push_back(found.frequency);
      fit = std::max(fit, found.fit);
      repairs += results.certificate.value_or(Certificate{}).repairs;
      warnings += results.warnings.size();
    }
    const auto worst = std::ranges::max_element(errors);
    const std::optional<double> target = target_for(lattice.name, resolution);
    table.rows.push_back({lattice.name, text_of(polarization), resolution, *worst, target,
                          verdict(*worst, target), worst - errors.begin(), std::ranges::min(errors), fit,
                          repairs, warnings});
  }
}

Table band_table(const Context& context, const Flags& flags) {
  Table table{"bands",
              {"shape", "polarization", "resolution", "worst_error", "target", "verdict", "worst_position",
               "least_error", "fit_error", "repairs", "warnings"}};
  for (const std::string& name : flags.shapes_or(judged_shapes)) {
    for (const Polarization polarization : polarizations) {
      add_band_rows(context, verify::lattice_case(name), polarization, flags.positions, table);
    }
  }
  return table;
}

constexpr int copies = 9;
constexpr int setup_resolution = 40;

/// Each copy lies differently on the grid, since equal ones would be designed once.
std::vector<Shape> copies_of(const std::vector<Shape>& figure) {
  std::vector<Shape> shapes;
  const std::vector<Point> shifts = verify::lattice_shifts(copies);
  for (int k = 0; k < copies; ++k) {
    const int row = k / 3;
    const Point place = 2.5 * Point{k % 3 - 1.0, row - 1.0} + 0.2 * shifts[k];
    for (const Shape& shape : figure) shapes.push_back({shape.outline.translated(place), shape.material});
  }
  return shapes;
}

std::vector<Shape> scaled(const LatticeCase& lattice, double scale) {
  std::vector<Shape> figure;
  for (verify::Piece piece : lattice.pieces) {
    for (verify::PieceVertex& vertex : piece.outline) vertex.at = scale * vertex.at;
    figure.push_back(verify::shape_of(piece));
  }
  return figure;
}

/// The least processor time to set up the copies of each figure in a conducting box, on one thread. They take
/// turns, so that all meet the same load.
std::vector<double> setup_seconds(const std::vector<std::vector<Shape>>& figures, Polarization polarization,
                                  int repeats) {
  std::vector<double> best(figures.size(), std::numeric_limits<double>::infinity());
  for (int turn = 0; turn < repeats; ++turn) {
    for (std::size_t k = 0; k < figures.size(); ++k) {
      const Problem problem{
          .domain = {.size = {8, 8}, .resolution = setup_resolution, .polarization = polarization},
          .shapes = copies_of(figures[k])};
      const std::clock_t start = std::clock();
      const Solver solver(problem, {.threads = 1});
      best[k] = std::min(best[k], static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
  }
  return best;
}

/// A figure of twice the size has twice the edge and the same corners. So twice the time of the first, less
/// that of the second and that of the empty box, is what the corners add.
Table setup_table(const Context& context, const Flags& flags) {
  constexpr double radius = 0.4;
  constexpr double target = 20;
  const std::vector<Shape> circle{{Curve::circle({0, 0}, radius), {.epsilon = 12}}};
  Table table{"setup",
              {"shape", "polarization", "corners", "ms_a_corner", "ms_a_cell_of_circle", "corner_in_cells",
               "target", "verdict"}};
  for (const std::string& name : flags.shapes_or({"rod", "turned", "triangle", "L", "half-disc", "12-gon"})) {
    const LatticeCase& lattice = verify::lattice_case(name);
    double corners = 0;
    for (const verify::Piece& piece : lattice.pieces) corners += copies * std::ssize(piece.outline);
    for (const Polarization polarization : polarizations) {
      context.announce(fmt::format("set-up of {}, {}", name, text_of(polarization)));
      const auto seconds =
          setup_seconds({{}, circle, scaled(lattice, 1), scaled(lattice, 2)}, polarization, flags.repeats);
      const double cell =
          (seconds[1] - seconds[0]) / (copies * 2 * std::numbers::pi * radius * setup_resolution);
      const double corner = (2 * seconds[2] - seconds[3] - seconds[0]) / corners;
      table.rows.push_back({name, text_of(polarization), corners, 1e3 * corner, 1e3 * cell, corner / cell,
                            target, verdict(corner / cell, target)});
    }
  }
  return table;
}

}  // namespace

Measurement corners(apps::CommandLine& line) {
  using Text = const std::string&;
  const auto flags = std::make_shared<Flags>();
  std::string names;
  for (const LatticeCase& lattice : verify::lattice_cases())
    names += (names.empty() ? "Of " : ", ") + lattice.name;
  line.option("--shape", "NAME,NAME,...", names, [=](Text text) {
    for (const std::string_view name : io::split(text, ','))
      flags->shapes.push_back(verify::lattice_case(name).name);
  });
  line.option("--positions", "N", "Seeded places of each shape on the grid [10]",
              [=](Text text) { flags->positions = apps::read_integer("--positions", text, 1, 1000); });
  line.choice("--only", {"bands", "setup"}, flags->only, "Only this table");
  line.option("--repeats", "N", "Of each timed set-up [3]",
              [=](Text text) { flags->repeats = apps::read_integer("--repeats", text, 1, 100); });
  return [=](const Context& context) {
    std::vector<Table> tables;
    if (flags->only != "setup") tables.push_back(band_table(context, *flags));
    if (flags->only != "bands") tables.push_back(setup_table(context, *flags));
    return tables;
  };
}

}  // namespace seamwave::bench
