#include "verify/invariants/draw.hpp"

#include <fmt/core.h>

#include <numeric>

#include "geometry/arrangement.hpp"
#include "geometry/gauss.hpp"
#include "schemes/open/waveform.hpp"
#include "solver/make_model.hpp"
#include "verify/invariants/stage.hpp"

namespace seamwave::verify::invariants {

namespace {

using geometry::Coordinate;

enum class Enclosure { box, four_lines, two_lines };
constexpr auto enclosure_names =
    std::to_array<std::string_view>({"flux box", "four flux lines", "two flux lines across the cell"});
constexpr std::string_view is_aligned = "aligned with the grid";
constexpr std::string_view has_profile = "line with a profile";
constexpr std::string_view spans_cell = "line across the cell";
constexpr std::string_view has_background = "background other than vacuum";
constexpr std::string_view has_short_step = "short time step";
constexpr std::string_view encloses_source = "flux round the source";

/// Draws of a place that should keep a distance, after which the last one stands.
constexpr int attempts = 200;

Boundary boundary_of(Wall wall) {
  switch (wall) {
    case Wall::periodic:
    case Wall::bloch:
      return Boundary::periodic;
    case Wall::pec:
      return Boundary::pec;
    case Wall::pml:
      return Boundary::pml;
    case Wall::absorber:
      break;
  }
  return Boundary::absorber;
}

Stage draw_stage(std::uint64_t seed, Random& random, Sketch& sketch) {
  Stage stage{.combination = combination_of(seed), .is_careless = is_careless(seed)};
  stage.is_aligned = sketch.has_ties = random.one_in(3);
  if (stage.is_aligned) sketch.features.emplace_back(is_aligned);
  stage.walls = stage.combination.walls;
  if (random.one_in(2)) std::swap(stage.walls[0], stage.walls[1]);
  sketch.features.push_back(name_of(stage.combination));

  Domain& domain = sketch.frame.problem.domain;
  domain.resolution = random.among({1.0, 10.0, 16.0, random.between(0.1, 50)});
  stage.cell = 1 / domain.resolution;
  domain.center =
      stage.cell * random.among({Point{}, Point{random.between(-40, 40), random.between(-40, 40)}});
  domain.polarization = stage.combination.polarization;
  domain.boundary_x = boundary_of(stage.walls[0]);
  domain.boundary_y = boundary_of(stage.walls[1]);
  if (random.one_in(4)) {
    domain.background = {random.between(1, 2), random.between(0.8, 1.5)};
    sketch.features.emplace_back(has_background);
  }
  const double layer = random.among({8.0, 9.0, 10.0, random.between(8, 11)});
  Point inset;
  for (const Coordinate axis : geometry::coordinates) {
    int cells = 10 + random.below(13);
    if (absorbs(stage.wall(axis))) {
      domain.pml = inset.*axis = layer * stage.cell;
      cells = 2 * static_cast<int>(std::ceil(layer)) +
              (stage.combination.source == SourceKind::plane ? 28 : 18) + random.below(7);
    }
    domain.size.*axis = cells * stage.cell;
    if (stage.wall(axis) == Wall::bloch)
      domain.bloch.*axis = random.among({0.5, random.between(-0.5, 0.5), random.between(-0.2, 0.2),
                                         random.between(-1.5, 1.5)}) /
                           domain.size.*axis;
  }
  stage.whole = {domain.center - 0.5 * domain.size, domain.center + 0.5 * domain.size};
  stage.interior = {stage.whole.low + inset, stage.whole.high - inset};
  return stage;
}

geometry::Arrangement arrangement_of(const Sketch& sketch) {
  std::vector<Curve> outlines;
  outlines.reserve(sketch.figures.size());
  for (const Figure& figure : sketch.figures) outlines.push_back(figure.shape().outline);
  std::vector<int> media(outlines.size() + 1);
  std::iota(media.begin(), media.end(), 0);
  return {outlines, media, solver::frame_of(sketch.domain())};
}

/// In cells.
double least_radius_of_curvature(const geometry::Arrangement& geometry) {
  constexpr double step = 0.05;
  double curvature = 0;
  for (int interface = 0; interface < std::ssize(geometry.interfaces()); ++interface) {
    for (int k = 0; k * step < geometry.interfaces()[interface].length; ++k)
      curvature = std::max(curvature, std::abs(geometry.point_on(interface, k * step).curvature));
  }
  return curvature > 0 ? 1 / curvature : HUGE_VAL;
}

/// Adds the source, the monitors and the settings, once the shapes are there.
class Drawer {
 public:
  Drawer(const Stage& stage, Random& random, Sketch& sketch)
      : stage_(stage), random_(random), sketch_(sketch), geometry_(arrangement_of(sketch)) {}

  void draw() {
    const Waveform waveform = draw_waveform();
    sketch_.frame.problem.sources.push_back(draw_source(waveform));
    // A wave in the slowest material then has the time to cross the domain several times.
    const double time = schemes::settling_time(waveform) + random_.between(10, 16) / waveform.frequency;
    sketch_.frame.stop.time = time;
    sketch_.frame.settings = {.scheme = stage_.combination.scheme, .threads = 1};
    if (random_.one_in(8)) {
      sketch_.frame.settings.courant = random_.between(0.25, 0.33);
      sketch_.features.emplace_back(has_short_step);
    }

    const double f = waveform.frequency;
    const std::vector<double> frequencies =
        waveform.bandwidth ? std::vector{0.85 * f, f, 1.15 * f} : std::vector{f};
    add(role::energy, EnergyMonitor{});
    const Point partner = draw_partner();
    add(role::partner, ProbeMonitor{partner});
    switch (stage_.combination.extra) {
      case Extra::field:
        add("field", FieldMonitor{{f}, {time * random_.between(0.2, 0.9)}});
        break;
      case Extra::resonances:
        add("resonances", ResonanceMonitor{partner, 0.6 * f, 1.4 * f});
        break;
    }
    if (stage_.combination.source == SourceKind::plane && absorbs(stage_.walls[0]) &&
        absorbs(stage_.walls[1]))
      add(role::scattering, ScatteringMonitor{frequencies});
    const Point from = any_point();
    add("slanted flux", FluxMonitor{from, point_near(from), frequencies});
    add_enclosure(frequencies);
    sketch_.takes_noise = random_.one_in(2);
    // A patch continues the field across a bend, and that is singular near the centre of curvature.
    if (stage_.combination.scheme != Scheme::conservative)
      sketch_.least_radius =
          std::min(sketch_.least_radius, stage_.cell * least_radius_of_curvature(geometry_));
  }

 private:
  void add(std::string_view role, decltype(Monitor::kind) kind) {
    std::vector<Monitor>& monitors = sketch_.frame.monitors;
    monitors.push_back({fmt::format("{} {}", role, monitors.size()), std::move(kind)});
  }

  /// 14 to 20 cells to a wavelength in the slowest material.
  Waveform draw_waveform() {
    Waveform waveform{.frequency = 1 / (random_.between(14, 20) * stage_.cell * sketch_.greatest_index())};
    if (stage_.combination.is_pulsed) waveform.bandwidth = waveform.frequency * random_.between(1, 1.6);
    waveform.amplitude = random_.among({1.0, random_.between(-3, -0.1)});
    return waveform;
  }

  /// Between the layers. It keeps half a cell from the walls, on which a conductor would leave no field.
  Point any_point() {
    const Box box = geometry::grown(stage_.interior, -0.5 * stage_.cell);
    const Point at{random_.between(box.low.x, box.high.x), random_.between(box.low.y, box.high.y)};
    return {stage_.placed(at.x, &Point::x, random_), stage_.placed(at.y, &Point::y, random_)};
  }

  Point point_near(Point other) {
    for (;;) {
      const Point at = any_point();
      const double cells = geometry::distance(at, other) / stage_.cell;
      if (cells > 2 && cells < 10) return at;
    }
  }

  /// The paper's schemes warn that a current near an interface has the wrong strength.
  [[nodiscard]] bool suits_current(Point at) const {
    return stage_.combination.scheme == Scheme::conservative ||
           !geometry_.nearest(geometry_.frame().to_cells(at), source_clearance);
  }

  Point source_point() {
    Point at = any_point();
    for (int k = 0; k < attempts / 10 && !suits_current(at); ++k) at = any_point();
    return at;
  }

  Point draw_partner() {
    Point at = source_point();
    for (int k = 0; k < attempts && sketch_.is_near_current(at); ++k) at = source_point();
    return at;
  }

  Source draw_source(const Waveform& waveform) {
    switch (stage_.combination.source) {
      case SourceKind::point: {
        const Point at = source_point();
        add_current(at, 1);
        return PointSource{at, waveform};
      }
      case SourceKind::line:
        return draw_line(waveform);
      case SourceKind::plane:
        break;
    }
    const double back = 180.0 * random_.below(2);
    if (!absorbs(stage_.walls[1])) return PlaneWave{back, waveform};
    if (!absorbs(stage_.walls[0])) return PlaneWave{back + 90, waveform};
    return PlaneWave{random_.among({45.0 * random_.below(8), random_.between(-180, 360)}), waveform};
  }

  LineSource draw_line(const Waveform& waveform) {
    LineSource line{.from = source_point(), .waveform = waveform};
    line.to = point_near(line.from);
    for (int k = 0; k < attempts && !suits_current(line.to); ++k) line.to = point_near(line.from);
    if (const Coordinate axis = geometry::coordinates[random_.below(2)];
        !absorbs(stage_.wall(axis)) && random_.one_in(2)) {
      line.to = line.from;
      line.from.*axis = stage_.whole.low.*axis;
      line.to.*axis = stage_.whole.high.*axis;
      sketch_.features.emplace_back(spans_cell);
    }
    const Point way = line.to - line.from;
    const double length = geometry::norm(way);
    if (random_.one_in(2)) {
      line.profile = Ramp{line.from, (1 / length) * Point{random_.between(-1, 2), random_.between(-1, 2)}};
      sketch_.features.emplace_back(has_profile);
    }
    // The field has a kink at an interface, so each stretch between two has its own Gauss rule.
    std::vector<double> cuts{0};
    for (const auto& crossing :
         geometry_.crossings(geometry_.frame().to_cells(line.from), geometry_.frame().to_cells(line.to)))
      cuts.push_back(crossing.fraction);
    cuts.push_back(1);
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      // An even count puts no point in the middle of the cell.
      const int count = 4 + 2 * static_cast<int>((cuts[k] - cuts[k - 1]) * length / (6 * stage_.cell));
      for (const auto& [fraction, weight] : geometry::gauss_rule(count, cuts[k - 1], cuts[k])) {
        const Point at = line.from + fraction * way;
        add_current(at, weight * length * (line.profile ? line.profile(at) : 1));
      }
    }
    return line;
  }

  void add_current(Point at, double weight) {
    add(role::current, ProbeMonitor{at});
    sketch_.current_weights.push_back(weight);
    sketch_.current_points.push_back(at);
  }

  /// A plane wave fills at least what lies 8 cells inside the layers.
  [[nodiscard]] Box room_for_enclosure() const {
    Box room = stage_.interior;
    for (const Coordinate axis : geometry::coordinates) {
      const double inset =
          sketch_.current_points.empty() && absorbs(stage_.wall(axis)) ? 9.5 * stage_.cell : 0;
      room.low.*axis += inset;
      room.high.*axis -= inset;
    }
    return room;
  }

  /// Whether the whole current lies well inside a box, or well outside it and its images. A box that spans
  /// the axis `open` has no sides there.
  [[nodiscard]] bool is_clear(const Box& box, Coordinate open, bool& is_inside) const {
    std::size_t inside = 0;
    std::size_t outside = 0;
    for (const Point at : sketch_.current_points) {
      double beyond = -HUGE_VAL;
      for (const Coordinate axis : geometry::coordinates) {
        if (axis == open) continue;
        double offset = at.*axis - (box.low.*axis + box.high.*axis) / 2;
        if (boundary_of(stage_.wall(axis)) == Boundary::periodic)
          offset = std::remainder(offset, sketch_.domain().size.*axis);
        beyond = std::max(beyond, std::abs(offset) - (box.high.*axis - box.low.*axis) / 2);
      }
      inside += beyond < -source_clearance * stage_.cell ? 1 : 0;
      outside += beyond > source_clearance * stage_.cell ? 1 : 0;
    }
    is_inside = inside > 0;
    return inside == sketch_.current_points.size() || outside == sketch_.current_points.size();
  }

  /// Flux monitors round a box. Where none keeps clear of the current, they are not given the role of sides.
  void add_enclosure(const std::vector<double>& frequencies) {
    const Box room = room_for_enclosure();
    const auto corner = [&] {
      return Point{random_.between(room.low.x, room.high.x), random_.between(room.low.y, room.high.y)};
    };
    const Coordinate along = geometry::coordinates[random_.below(2)];
    const Enclosure kind = !absorbs(stage_.wall(along)) && random_.one_in(2)
                               ? Enclosure::two_lines
                               : random_.among({Enclosure::box, Enclosure::four_lines});
    const Coordinate open = kind == Enclosure::two_lines ? along : nullptr;
    const bool wants_source = random_.one_in(2);
    Box& box = sketch_.enclosure;
    bool is_usable = false;
    for (int k = 0; k < 10 * attempts && !is_usable; ++k) {
      const Point first = corner();
      box = geometry::box_of(first, corner());
      if (open != nullptr) {
        box.low.*open = room.low.*open;
        box.high.*open = room.high.*open;
      }
      is_usable = std::min(box.high.x - box.low.x, box.high.y - box.low.y) > 3 * stage_.cell &&
                  is_clear(box, open, sketch_.encloses_source) &&
                  (sketch_.encloses_source == wants_source || k > 5 * attempts);
    }
    const std::string_view name = is_usable ? role::side : "flux";
    sketch_.features.emplace_back(enclosure_names[static_cast<std::size_t>(kind)]);
    if (is_usable && sketch_.encloses_source) sketch_.features.emplace_back(encloses_source);
    if (kind == Enclosure::box) add(name, FluxMonitor{box.low, box.high, frequencies, true});
    const std::array<Point, 5> path{
        box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low};
    for (std::size_t k = 0; k < 4; ++k) {
      if (open != nullptr && path[k].*open == path[k + 1].*open) continue;
      if (kind != Enclosure::box) add(name, FluxMonitor{path[k], path[k + 1], frequencies});
      if (is_usable) add(role::rim, ProbeMonitor{path[k] + 0.3 * (path[k + 1] - path[k])});
    }
  }

  const Stage& stage_;
  Random& random_;
  Sketch& sketch_;
  geometry::Arrangement geometry_;
};

}  // namespace

Sketch draw_sketch(std::uint64_t seed) {
  Random random(Random(seed).bits());
  Sketch sketch;
  const Stage stage = draw_stage(seed, random, sketch);
  draw_figures(stage, random, sketch);
  Drawer(stage, random, sketch).draw();
  return sketch;
}

std::vector<std::string> all_features() {
  std::vector<std::string> names = figure_features();
  names.insert(names.end(), enclosure_names.begin(), enclosure_names.end());
  for (const std::string_view name :
       {is_aligned, has_profile, spans_cell, has_background, has_short_step, encloses_source})
    names.emplace_back(name);
  for (const Combination& combination : allowed_combinations()) names.push_back(name_of(combination));
  return names;
}

}  // namespace seamwave::verify::invariants
