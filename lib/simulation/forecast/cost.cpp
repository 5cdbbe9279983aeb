#include "simulation/forecast/cost.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/plane.hpp"
#include "machine/memory.hpp"
#include "seamwave/errors.hpp"
#include "simulation/scene/source_summary.hpp"
#include "solver/make_model.hpp"

namespace seamwave::simulation {

namespace {

/// For one cell of the grid, and for one cell's length of interface.
struct Rate {
  double cell = 0;
  double interface = 0;
};

struct SchemeCost {
  Rate bytes;
  Rate setup_seconds;
  Rate step_seconds;
  double factor_bytes = 0;  ///< for each cell of the longest interface, whose rows are designed together
};

SchemeCost cost_of(Scheme scheme) {
  if (scheme == Scheme::cfm_yee) return {{24, 3e4}, {3e-8, 2e-3}, {2e-9, 4e-7}};
  if (scheme == Scheme::cfm4) return {{96, 1e5}, {2e-7, 2e-2}, {7e-9, 1.5e-6}};
  return {{16, 2.6e4}, {2e-8, 7e-4}, {8e-10, 1e-7}, 1.5e5};
}

double cells_of(const geometry::Frame& frame) { return static_cast<double>(frame.nx) * frame.ny; }

/// A Bloch wave is complex.
double parts_of(const Domain& domain) { return domain.bloch == Point{} ? 1 : 2; }

double absorbing_share(const Domain& domain) {
  const auto rest = [&](Boundary boundary, double size) {
    return solver::is_absorbing(boundary) && domain.pml > 0 ? std::max(0.0, 1 - 2 * domain.pml / size) : 1;
  };
  return 1 - rest(domain.boundary_x, domain.size.x) * rest(domain.boundary_y, domain.size.y);
}

/// What the monitors hold, in numbers of each sort.
struct Load {
  double frames = 0;         ///< of the whole grid
  double field_spectra = 0;  ///< of the whole grid
  double field_readers = 0;  ///< monitors that read the whole grid for their spectra
  double contour_points = 0;
  double contour_spectra = 0;
};

Load load_of(const Scene& scene, const geometry::Frame& frame) {
  Load load;
  const auto add_contour = [&](double cells, const std::vector<double>& frequencies) {
    load.contour_points += 4.0 / 3 * cells;
    load.contour_spectra += 4.0 / 3 * cells * static_cast<double>(frequencies.size());
  };
  for (const Monitor& monitor : scene.monitors) {
    if (const auto* field = std::get_if<FieldMonitor>(&monitor.kind)) {
      load.frames += static_cast<double>(field->times.size());
      load.field_spectra += static_cast<double>(field->frequencies.size());
      load.field_readers += field->frequencies.empty() ? 0 : 1;
    } else if (const auto* flux = std::get_if<FluxMonitor>(&monitor.kind)) {
      add_contour(geometry::distance(flux->from, flux->to) / frame.spacing * (flux->is_box ? 3 : 1),
                  flux->frequencies);
    } else if (const auto* scattering = std::get_if<ScatteringMonitor>(&monitor.kind)) {
      add_contour(2.0 * (frame.nx + frame.ny), scattering->frequencies);
    }
  }
  return load;
}

}  // namespace

InterfaceLengths interface_lengths(const schemes::Model& model) {
  InterfaceLengths lengths;
  std::vector<double> of_region(model.materials.size());
  // Beyond the walls only the patches are made, which are a small part of the work.
  const geometry::Frame& frame = model.geometry.frame();
  for (const auto& [interface, from, to] :
       model.geometry.stretches(geometry::grown({{}, {1.0 * frame.nx, 1.0 * frame.ny}}, 2))) {
    lengths.total += to - from;
    of_region[model.geometry.point_on(interface, (from + to) / 2).inner_region] += to - from;
  }
  lengths.longest = std::ranges::max(of_region);
  return lengths;
}

double memory_for(const Scene& scene, const geometry::Frame& frame, InterfaceLengths lengths) {
  constexpr double program = 2.5e7;
  const Domain& domain = scene.problem.domain;
  const SchemeCost cost = cost_of(scene.settings.scheme);
  const Load load = load_of(scene, frame);
  const double cells = cells_of(frame);
  const double recorded = (24 * load.frames + 48 * load.field_spectra) * cells;
  // The final fields and their regions come with every run.
  const double results = 36 * cells + recorded;
  const double interface = cost.bytes.interface * lengths.total;

  // A longer interface is designed in parts.
  constexpr double longest_at_once = 600;
  const double set_up =
      interface +
      cost.factor_bytes * (lengths.longest < longest_at_once ? lengths.longest : longest_at_once / 2);
  const double stepper = (cost.bytes.cell + 24 * absorbing_share(domain)) * parts_of(domain) * cells;
  const double sums =
      48 * load.field_spectra * cells + 2000 * load.contour_points + 32 * load.contour_spectra;
  // Once the solver has gone, fields.h5 is put together in memory and then copied out.
  const double file = 44 * cells + recorded;
  return program + std::max({set_up, interface + stepper + sums + results, results + 2 * file});
}

void require_memory(const Scene& scene, double bytes) {
  const double present = machine::usable_memory();
  if (bytes <= present) return;
  throw InputError(
      fmt::format("the run needs about {:.3g} GB, and this machine allows {:.3g} GB: lower domain.resolution "
                  "(now {}), or give fewer shapes, or the monitors fewer frequencies and times",
                  bytes / 1e9, present / 1e9, scene.problem.domain.resolution));
}

double seconds_for(const Scene& scene, const schemes::Model& model, double steps) {
  const Domain& domain = scene.problem.domain;
  const geometry::Frame& frame = model.geometry.frame();
  const SchemeCost cost = cost_of(scene.settings.scheme);
  const double length = scene.settings.staircase ? 0 : interface_lengths(model).total;
  const double cells = cells_of(frame);
  const bool is_conservative = scene.settings.scheme == Scheme::conservative;
  const double in_layer = is_conservative ? 1e-9 : 2e-9;
  const double step = (cost.step_seconds.cell + in_layer * absorbing_share(domain)) * cells +
                      cost.step_seconds.interface * length;

  const Load load = load_of(scene, frame);
  const auto top = SourceSummary(scene.problem).top_frequency();
  const double samples = steps * (top ? std::min(1.0, 2 * *top * model.dt * frame.spacing) : 1);
  constexpr double reading = 3e-8;  // of one cell
  // The conservative scheme sums its own unknown, and reads the fields only at the end.
  const double of_cell =
      is_conservative ? 2e-9 * load.field_spectra : reading * load.field_readers + 5e-9 * load.field_spectra;
  const double sample = cells * of_cell + 1e-7 * load.contour_points + 1e-9 * load.contour_spectra;
  // A corner's patch takes as long as 10 cells of curve, but those that crowd together share one.
  const double corners = std::min(10 * static_cast<double>(model.geometry.corners().size()), 2 * length);
  return cost.setup_seconds.cell * cells + cost.setup_seconds.interface * (length + corners) +
         parts_of(domain) * steps * step + samples * sample + reading * cells * (1 + 4 * load.frames);
}

}  // namespace seamwave::simulation
