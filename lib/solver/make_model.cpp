#include "solver/make_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "keys/problem_keys.hpp"
#include "schemes/cfm/method.hpp"
#include "schemes/conservative/operator/stencil.hpp"
#include "seamwave/errors.hpp"
#include "solver/make_excitation.hpp"
#include "solver/make_layers.hpp"

namespace seamwave::solver {

namespace {

// Three arrays of this size can still be indexed in 32 bits.
constexpr double most_cells = 1e9;
constexpr double most_cells_a_side = 1e6;

int cells_along(char axis, double size, double resolution) {
  if (!(size > 0) || !std::isfinite(size)) {
    throw InputError(fmt::format("domain.size is {} along {}: give a positive length", size, axis));
  }
  const double cells = size * resolution;
  if (cells > most_cells_a_side) {
    throw InputError(
        fmt::format("domain.size = {} along {} at resolution {} is {:.3g} cells, and the limit is {:.0f}: "
                    "lower one of them",
                    size, axis, resolution, cells, most_cells_a_side));
  }
  const double whole = std::max(1.0, std::round(cells));
  if (std::abs(cells - whole) > 1e-6) {
    throw InputError(
        fmt::format("domain.size = {} along {} at resolution {} is {:.8g} cells, not a whole number: make "
                    "the size {:.12g}, or the resolution {:.12g}",
                    size, axis, resolution, cells, whole / resolution, whole / size));
  }
  return static_cast<int>(whole);
}

geometry::Continuation continuation_of(Boundary boundary) {
  if (boundary == Boundary::periodic) return geometry::Continuation::periodic;
  return boundary == Boundary::dirichlet ? geometry::Continuation::open : geometry::Continuation::mirror;
}

grid::Wall wall_of(Boundary boundary, Polarization polarization) {
  if (boundary == Boundary::periodic) return grid::Wall::periodic;
  if (boundary == Boundary::dirichlet) return grid::Wall::prescribed;
  // An odd wall behind a layer leaves no constant field that the layer could not absorb.
  return polarization == Polarization::ez || is_absorbing(boundary) ? grid::Wall::odd : grid::Wall::even;
}

double bloch_phase(char axis, Boundary boundary, double wavenumber, double period, const Settings& settings) {
  if (wavenumber == 0) return 0;
  const auto refuse = [&](std::string_view why) {
    throw InputError(fmt::format("domain.bloch is {} along {}{}", wavenumber, axis, why));
  };
  if (!std::isfinite(wavenumber)) refuse(": give a finite number of cycles per unit length");
  if (boundary != Boundary::periodic)
    refuse(", which is not periodic: make it 0, or make that boundary periodic");
  if (settings.scheme != Scheme::conservative)
    refuse(", and only the conservative scheme has Bloch boundaries: use it");
  const double cycles = std::remainder(wavenumber * period, 1.0);
  return std::abs(cycles) < 1e-12 ? 0 : 2 * std::numbers::pi * cycles;
}

/// Every number of a material, or nothing if it is graded.
std::optional<std::vector<double>> constants_of(const Material& material) {
  std::vector<double> constants;
  bool is_graded = false;
  keys::for_each_key(material, [&](const keys::Key& /*key*/, const std::same_as<Coefficient> auto& field) {
    if (field.is_constant()) {
      constants.push_back(field({}));
    } else {
      is_graded = true;
    }
  });
  return is_graded ? std::nullopt : std::optional(constants);
}

/// Regions of one constant material are one medium, unless data that differ by region tell them apart.
std::vector<int> media_of(const std::vector<Material>& materials, bool has_regional_data) {
  std::map<std::vector<double>, int> first_with;
  std::vector<int> media;
  for (const Material& material : materials) {
    const int region = static_cast<int>(media.size());
    const auto constants = has_regional_data ? std::nullopt : constants_of(material);
    media.push_back(constants ? first_with.try_emplace(*constants, region).first->second : region);
  }
  return media;
}

std::optional<Box> embedded_box(const Problem& problem, const geometry::Frame& frame) {
  if (!problem.embedded_boundary) return {};
  constexpr double gap = 2 - 1e-6;
  const auto [low, high] = *problem.embedded_boundary;
  const Box box{frame.to_cells(low), frame.to_cells(high)};
  const bool fits = box.low.x >= gap && box.low.y >= gap && box.high.x <= frame.nx - gap &&
                    box.high.y <= frame.ny - gap && box.high.x - box.low.x >= 4 &&
                    box.high.y - box.low.y >= 4;
  if (fits) return box;
  throw InputError(
      fmt::format("embedded_boundary = [{}, {}] x [{}, {}] must be 4 cells wide and 2 cells clear of the "
                  "domain's walls: change it, or raise the resolution (now {})",
                  low.x, high.x, low.y, high.y, problem.domain.resolution));
}

struct Fastest {
  double speed = 0;
  Point at;
};

Fastest find_fastest(const schemes::Model& model, const schedule::Workers& workers) {
  // With the faces on the high walls, which release 1 left out.
  const int last_face = model.revision == schemes::Revision::release_1 ? 0 : 1;
  std::vector<Fastest> rows(model.lattice.y().cells + last_face);
  workers.for_each(rows.size(), [&](std::size_t row) {
    const int j = static_cast<int>(row);
    for (const Component component : grid::all_components) {
      if (j == model.lattice.y().cells && component != Component::x) continue;
      const int columns = model.lattice.x().cells + (component == Component::y ? last_face : 0);
      for (const auto& run : model.regions.row(component, j, 0, columns)) {
        const Material& material = model.material_of(run.region);
        for (int i = run.begin; i < (schemes::is_constant(material) ? run.begin + 1 : run.end); ++i) {
          const Point at = grid::position_of(component, {i, j});
          const double speed = 1 / std::sqrt(material.epsilon(at) * material.mu(at));
          if (speed > rows[row].speed) rows[row] = {speed, at};
        }
      }
    }
  });
  return std::ranges::max(rows, {}, &Fastest::speed);
}

double choose_time_step(const schemes::Model& model, const Problem& problem, const Settings& settings,
                        const Fastest& fastest) {
  const double courant = settings.courant.value_or(default_courant(problem, settings.scheme, model.revision) /
                                                   std::max(1.0, fastest.speed));
  const double limit =
      (settings.scheme == Scheme::conservative ? schemes::conservative::courant_limit
                                               : schemes::cfm::courant_limit(settings.scheme)) /
      fastest.speed;
  if (!(courant > 0)) throw InputError(fmt::format("courant = {}: give a positive ratio dt / h", courant));
  if (courant >= limit) {
    throw InputError(
        fmt::format("courant = {} is past the stability limit of {}, which is {:.4g} for the wave speed "
                    "{:.4g} at {}: lower it, or leave it at its default",
                    courant, name_of(settings.scheme), limit, fastest.speed, model.describe(fastest.at)));
  }
  return courant;
}

/// How far from an interface a scheme's stencils are those of the bulk, in cells.
double interface_clearance(const Settings& settings) { return settings.patch.beta > 10 ? 7 : 6; }

}  // namespace

double default_courant(const Problem& problem, Scheme scheme, schemes::Revision revision) {
  // The longer step is 0.88 of the limit, so the certificate keeps nearly the margin that it has at any step.
  constexpr double shorter = 0.5;
  constexpr double longer = 0.625;
  if (scheme != Scheme::conservative || revision == schemes::Revision::release_1) return shorter;
  // A PML on one axis alone may need a viscosity (schemes/open/passive_pml.hpp). That is explicit, and takes
  // the room that a short step leaves. The rule ignores the shapes, so that an empty cell steps as a full
  // one.
  const Domain& domain = problem.domain;
  const bool may_be_viscous = (domain.boundary_x == Boundary::pml && !is_absorbing(domain.boundary_y)) ||
                              (domain.boundary_y == Boundary::pml && !is_absorbing(domain.boundary_x));
  const auto is_too_fast = [&](const auto& source) {
    const double highest =
        std::max(std::abs(source.waveform.frequency), source.waveform.bandwidth.value_or(0));
    return highest * longer / domain.resolution > 0.5 - 1e-9;
  };
  const bool outruns_step = std::ranges::any_of(
      problem.sources, [&](const Source& source) { return std::visit(is_too_fast, source); });
  return may_be_viscous || outruns_step ? shorter : longer;
}

geometry::Frame frame_of(const Domain& domain) {
  if (!(domain.resolution > 0) || !std::isfinite(domain.resolution)) {
    throw InputError(fmt::format("domain.resolution = {}: give a positive number of cells per unit length",
                                 domain.resolution));
  }
  if (!std::isfinite(domain.center.x + domain.center.y)) {
    throw InputError(
        fmt::format("domain.center = ({}, {}): give finite coordinates", domain.center.x, domain.center.y));
  }
  const int nx = cells_along('x', domain.size.x, domain.resolution);
  const int ny = cells_along('y', domain.size.y, domain.resolution);
  if (static_cast<double>(nx) * ny > most_cells) {
    throw InputError(
        fmt::format("domain.resolution = {} gives {} x {} cells, and the limit is {:.0e} in all: lower it",
                    domain.resolution, nx, ny, most_cells));
  }
  return {
      domain.center - 0.5 * domain.size, 1 / domain.resolution, nx, ny, continuation_of(domain.boundary_x),
      continuation_of(domain.boundary_y)};
}

schemes::Model make_model(const Problem& problem, const Settings& settings, const Units& units,
                          const schedule::Workers& workers, schemes::Revision revision) {
  // Unpacked, so that a new field does not compile until the model has a place for it.
  const auto& [domain, shapes, sources, initial_fields, history, boundary_values, embedded_boundary,
               volume_source, jumps] = problem;
  const auto& [size, center, resolution, polarization, boundary_x, boundary_y, background, bloch, pml] =
      domain;
  if (initial_fields && !history.empty()) {
    throw InputError(
        "initial_fields and history are both given: keep one, since the history includes time 0");
  }
  if (settings.staircase && embedded_boundary && settings.scheme != Scheme::conservative) {
    throw InputError(
        "staircase is set, and embedded_boundary needs the patches that it leaves out: drop one of them");
  }
  const geometry::Frame& frame = units.frame();
  const grid::Lattice lattice(
      {frame.nx, wall_of(boundary_x, polarization), bloch_phase('x', boundary_x, bloch.x, size.x, settings)},
      {frame.ny, wall_of(boundary_y, polarization), bloch_phase('y', boundary_y, bloch.y, size.y, settings)});

  std::vector<Material> materials{units.material(background, "domain.background")};
  std::vector<Curve> outlines;
  for (const Shape& shape : shapes) {
    const auto& [outline, material] = shape;
    materials.push_back(units.material(material, fmt::format("shapes[{}].material", outlines.size())));
    outlines.push_back(outline);
  }
  std::vector<int> media = media_of(materials, !jumps.empty() || !volume_source.empty());
  const std::optional<Box> embedded = embedded_box(problem, frame);
  const auto ties =
      revision == schemes::Revision::release_1 ? geometry::Ties::first_found : geometry::Ties::by_position;
  geometry::Arrangement arrangement(outlines, media, frame, ties);
  schemes::RegionMap regions(lattice, arrangement, embedded, workers);

  schemes::Model model{.lattice = lattice,
                       .geometry = std::move(arrangement),
                       .regions = std::move(regions),
                       .materials = std::move(materials),
                       .media = std::move(media),
                       .initial_fields = units.profile(initial_fields, "initial_fields"),
                       .history = units.fields(history, "history"),
                       .boundary_values = units.fields(boundary_values, "boundary_values"),
                       .embedded_boundary = embedded,
                       .volume_source = units.fields(volume_source, "volume_source", frame.spacing),
                       .jumps = units.jumps(jumps),
                       .revision = revision};
  const Fastest fastest = find_fastest(model, workers);
  model.top_speed = fastest.speed;
  model.dt = choose_time_step(model, problem, settings, fastest);
  add_layers(domain, model);
  model.excitation = make_excitation(problem, model, interface_clearance(settings));
  return model;
}

}  // namespace seamwave::solver
