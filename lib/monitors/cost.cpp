#include "monitors/cost.hpp"

#include <unistd.h>

#include <cmath>

#include "geometry/plane.hpp"
#include "monitors/drive.hpp"

namespace seamwave::monitors {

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
};

SchemeCost cost_of(Scheme scheme) {
  if (scheme == Scheme::cfm_yee) return {{24, 3e4}, {3e-8, 2e-3}, {2e-9, 4e-7}};
  if (scheme == Scheme::cfm4) return {{96, 1e5}, {2e-7, 2e-2}, {7e-9, 1.5e-6}};
  return {{16, 1e5}, {2e-8, 2e-3}, {1e-9, 3e-7}};
}

double cells_of(const geometry::Frame& frame) { return static_cast<double>(frame.nx) * frame.ny; }

/// A Bloch wave is complex.
double parts_of(const Domain& domain) { return domain.bloch == Point{} ? 1 : 2; }

double absorbing_share(const Domain& domain) {
  const auto rest = [&](Boundary boundary, double size) {
    return boundary == Boundary::pml && domain.pml > 0 ? std::max(0.0, 1 - 2 * domain.pml / size) : 1;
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

double interface_length(const schemes::Model& model) {
  double length = 0;
  for (const geometry::Seam& seam : model.geometry.seams()) length += seam.length;
  return length;
}

double memory_for(const Scene& scene, const geometry::Frame& frame, double interface_length) {
  constexpr double program = 1e7;
  const Domain& domain = scene.problem.domain;
  const Rate bytes = cost_of(scene.settings.scheme).bytes;
  const Load load = load_of(scene, frame);
  const double stepper = (bytes.cell + 24 * absorbing_share(domain)) * parts_of(domain);
  // The final fields and their regions come with every run; a spectrum is held as a sum and as a result.
  const double results = 36 + 24 * load.frames + 2 * 48 * load.field_spectra;
  return program + (stepper + results) * cells_of(frame) + bytes.interface * interface_length +
         2000 * load.contour_points + 32 * load.contour_spectra;
}

double seconds_for(const Scene& scene, const schemes::Model& model, double steps) {
  const Domain& domain = scene.problem.domain;
  const geometry::Frame& frame = model.geometry.frame();
  const SchemeCost cost = cost_of(scene.settings.scheme);
  const double length = scene.settings.staircase ? 0 : interface_length(model);
  const double cells = cells_of(frame);
  const double step = (cost.step_seconds.cell + 2e-9 * absorbing_share(domain)) * cells +
                      cost.step_seconds.interface * length;

  const Load load = load_of(scene, frame);
  const auto top = Drive(scene.problem).top_frequency();
  const double samples = steps * (top ? std::min(1.0, 2 * *top * model.dt * frame.spacing) : 1);
  constexpr double reading = 3e-8;  // of one cell
  const double sample = cells * (reading * load.field_readers + 5e-9 * load.field_spectra) +
                        1e-7 * load.contour_points + 2e-9 * load.contour_spectra;
  return cost.setup_seconds.cell * cells + cost.setup_seconds.interface * length +
         parts_of(domain) * steps * step + samples * sample + reading * cells * (1 + 4 * load.frames);
}

std::optional<double> machine_memory() {
  const auto pages = static_cast<double>(sysconf(_SC_PHYS_PAGES));
  return pages > 0 ? std::optional(pages * static_cast<double>(sysconf(_SC_PAGESIZE))) : std::nullopt;
}

}  // namespace seamwave::monitors
