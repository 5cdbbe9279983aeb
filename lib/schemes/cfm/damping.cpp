#include "schemes/cfm/damping.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "geometry/plane.hpp"
#include "schemes/cfm/curl.hpp"

namespace seamwave::schemes::cfm {

namespace {

/// The most driven solutions of one field: the polynomials of both components of H on both sides.
constexpr int most_driven = 2 * (patch::FieldBasis::max_degree + 1) * (patch::FieldBasis::max_degree + 2);

algebra::Rows padded_to(const algebra::Rows& rows, int columns) {
  algebra::Rows padded{columns, {}};
  padded.values.reserve(static_cast<std::size_t>(rows.count()) * columns);
  for (int k = 0; k < rows.count(); ++k) std::ranges::copy(rows[k], padded.add().begin());
  return padded;
}

/// Whether another interface lies within `depth` of this point, on the side of the slower material.
bool is_on_layer(const Model& model, const geometry::InterfacePoint& point, double depth) {
  const auto slowness = [&](int region) {
    return model.materials[region].epsilon(point.at) * model.materials[region].mu(point.at);
  };
  const auto is_crossed = [&](double direction) {
    const Point reach = direction * depth * point.normal;
    return !model.geometry.crossings(point.at + 1e-6 * reach, point.at + reach).empty();
  };
  const double inner = slowness(point.inner_region);
  const double outer = slowness(point.outer_region);
  return (inner >= outer && is_crossed(-1)) || (outer >= inner && is_crossed(1));
}

std::vector<geometry::InterfacePoint> centers_of(const Model& model, const Windows& family) {
  constexpr double slack = 1e-6;
  std::vector<geometry::InterfacePoint> centers;
  const auto& interfaces = model.geometry.interfaces();
  for (int number = 0; number < std::ssize(interfaces); ++number) {
    // A window just past a wall covers the end of a curve. A closed curve's periodic image has that one.
    const auto is_served = [&](const grid::Axis& axis, double at) {
      if (interfaces[number].closed && axis.wall == grid::Wall::periodic)
        return at + slack >= 0 && at + slack < axis.cells;
      return std::abs(at - axis.cells / 2.0) < (axis.cells + family.spacing) / 2 + slack;
    };
    for (const geometry::InterfacePoint& center : spaced_along(model, number, family.spacing)) {
      if (is_served(model.lattice.x(), center.at.x) && is_served(model.lattice.y(), center.at.y) &&
          model.layers.closure_share(center.at) > 0 &&
          (family.thickest == Windows::unlimited || is_on_layer(model, center, family.thickest))) {
        centers.push_back(center);
      }
    }
  }
  return centers;
}

/// Leaves out the nodes whose fields continue no solution at the centre: those across a side of the
/// total-field box, and those that a PML stretches.
patch::Layout window_at(const Model& model, const Windows& family, const geometry::InterfacePoint& center) {
  patch::Layout layout = LayoutMaker(model, family.fit, 0).on_interface(center);
  std::erase_if(layout.samples, [&](const patch::Sample& sample) {
    return std::abs(geometry::cross(center.normal, sample.at - center.at)) > family.breadth / 2 + 1e-7 ||
           model.excitation.incident_share(sample.at) != model.excitation.incident_share(center.at) ||
           model.layers.x.sigma(sample.at.x) > 0 || model.layers.y.sigma(sample.at.y) > 0;
  });
  return layout;
}

/// A node on a mirror wall has half a cell's mass, so it moves twice as far. One that is odd there stays
/// zero.
double wall_factor(const grid::Lattice& lattice, Component component, grid::Node node) {
  if (component == Component::z) return 1;
  const grid::Axis& axis = component == Component::x ? lattice.y() : lattice.x();
  const int index = component == Component::x ? node.j : node.i;
  if (!axis.is_mirror() || (index != 0 && index != axis.cells)) return 1;
  return axis.wall == grid::Wall::odd ? 2 : 0;
}

/// How many windows meet on each node. Each takes that fraction of the node's inertia into its inner product,
/// so that together they take no more than one would, however the curves crowd.
class Covers {
 public:
  Covers(const grid::Lattice& lattice, std::span<const patch::Layout> windows) {
    for (const patch::Layout& window : windows) {
      for (const patch::Sample& sample : window.samples) {
        const SampleAddress address = address_of(lattice, sample);
        counts_[address.offset] += std::max(1.0, wall_factor(lattice, address.component, address.node));
      }
    }
  }
  [[nodiscard]] double at(const SampleAddress& address) const { return counts_.at(address.offset); }

 private:
  std::unordered_map<std::uint32_t, double> counts_;
};

/// The corrections, and what they feed, grow with the contrast. Below that of silicon, less damping does, and
/// costs less accuracy. Some is left where only the materials' gradients jump, and more of it for
/// cfm-yee's smaller patches.
double contrast_factor(const patch::Layout& layout, double least) {
  constexpr double full_contrast = 12;
  const auto log_ratio = [&](Coefficient Material::*property) {
    return std::abs(std::log((layout.sides[0].material->*property)(layout.center) /
                             (layout.sides[1].material->*property)(layout.center)));
  };
  const double part =
      std::max(log_ratio(&Material::epsilon), log_ratio(&Material::mu)) / std::log(full_contrast);
  return std::clamp(part * part, least, 1.0);
}

/// What the windows of a family share.
struct Family {
  const patch::Parameters& fit;
  const Covers& covers;
  double share;  // of the misfit, taken in a step
  int first_instant;
  double least_factor;
};

std::vector<DampedField> fields_of(const Model& model, const Drives& drives, const Family& family,
                                   const patch::Layout& layout) {
  std::vector<SampleAddress> addresses;
  std::vector<double> roots;
  for (const patch::Sample& sample : layout.samples) {
    const SampleAddress& address = addresses.emplace_back(address_of(model.lattice, sample));
    const Point at = grid::position_of(sample.component, address.node);
    const double inertia = inertia_at(model, sample.component, at, layout.sides[sample.side].region);
    roots.push_back(std::sqrt(inertia / family.covers.at(address)));
  }
  const auto space = patch::solution_space(family.fit, layout, roots);
  if (!space) return {};

  const bool is_driven = !model.jumps.empty() || std::ranges::any_of(layout.sides, &patch::Side::has_source);
  const int instants = static_cast<int>(family.fit.times().size());
  const double window_share = family.share * contrast_factor(layout, family.least_factor);
  std::vector<DampedField> fields;
  for (const bool out_of_plane : {true, false}) {
    std::vector<SampleAddress> own_addresses;
    std::vector<double> own_roots;
    std::vector<Misfit::Target> targets;
    for (std::size_t k = 0; k < addresses.size(); ++k) {
      const auto& [offset, sign, component, node] = addresses[k];
      if ((component == Component::z) != out_of_plane) continue;
      own_addresses.push_back(addresses[k]);
      own_roots.push_back(roots[k]);
      const double share =
          window_share * wall_factor(model.lattice, component, node) / family.covers.at(addresses[k]);
      targets.push_back({component, node, -sign * share / roots[k]});
    }
    const patch::SampledSolutions& solutions = out_of_plane ? space->out_of_plane : space->in_plane;
    std::optional<Projection> driven;
    if (is_driven) {
      driven.emplace(drives, drive_sites(family.fit, layout), solutions.driven_weights,
                     Projection::Instants{family.first_instant + (out_of_plane ? 0 : instants), instants});
    }
    fields.push_back({Misfit(own_addresses, own_roots, solutions, std::move(driven)), std::move(targets)});
  }
  return fields;
}

/// Taking a share s from both fields lowers the greatest stable omega dt by s, so a step near its limit
/// leaves less room. Some remains even at the limit, since the fastest mode of a narrow band is below that of
/// the grid.
double time_of_damping(const Model& model, const Method& method) {
  constexpr double highest_frequency = 1.88;  // the multistep method's, and a little under leapfrog's
  constexpr double least_room = 0.02;
  const double limit = courant_limit(method.fourth_order ? Scheme::cfm4 : Scheme::cfm_yee);
  const double room = std::max(least_room, highest_frequency * (1 - model.dt * model.top_speed / limit));
  double rate = 0;
  for (const Windows& family : method.damping) rate += family.rate;
  return std::min(model.dt, room / rate);
}

}  // namespace

Misfit::Misfit(std::span<const SampleAddress> addresses, std::span<const double> root_inertias,
               const patch::SampledSolutions& solutions, std::optional<Projection> driven)
    : free_solutions_(solutions.free.count()), driven_(std::move(driven)) {
  constexpr std::size_t multiple = kernels::GatherProduct::column_multiple;
  const std::size_t columns = (addresses.size() + multiple - 1) / multiple * multiple;
  std::vector<double> weights;
  weights.reserve(columns * (1 + free_solutions_));
  for (std::size_t k = 0; k < columns; ++k) {
    // The padding reads the last sample again, with weight zero.
    offsets_.push_back(addresses[std::min(k, addresses.size() - 1)].offset);
    weights.push_back(k < addresses.size() ? addresses[k].sign * root_inertias[k] : 0);
  }
  std::ranges::copy(padded_to(solutions.free, outputs()).values, std::back_inserter(weights));
  weights_ = StreamedWeights(std::move(weights));
  if (driven_) driven_shapes_ = padded_to(solutions.driven, outputs());
}

void Misfit::apply(const kernels::KernelSet& kernels, const Drives& drives, const double* fields,
                   const double* signals, double step_time, double* outputs) const {
  kernels::Rejection work{.base = fields,
                          .offsets = offsets_.data(),
                          .scales = weights_.data(),
                          .basis = weights_.data() + offsets_.size(),
                          .outputs = outputs,
                          .rows = free_solutions_,
                          .columns = this->outputs()};
  std::array<double, most_driven> amounts;  // NOLINT(*-member-init): written before it is read
  if (driven_) {
    driven_->apply(kernels, drives, fields, signals, step_time, amounts.data());
    work.shapes = driven_shapes_.values.data();
    work.amounts = std::span(amounts).first(driven_shapes_.count());
  }
  kernels.reject(work);
}

std::vector<double> damping_instants(const Method& method, double h_lag) {
  std::vector<double> instants;
  for (const Windows& family : method.damping) {
    for (const double lag : {0.0, h_lag}) {
      for (const auto& time : family.fit.times()) instants.push_back(time.at - lag);
    }
  }
  return instants;
}

std::vector<DampedField> make_damping(const Model& model, const Method& method, const Drives& drives,
                                      int first_instant, const schedule::Workers& workers) {
  std::vector<DampedField> fields;
  for (const Windows& windows : method.damping) {
    const std::vector<geometry::InterfacePoint> centers = centers_of(model, windows);
    std::vector<patch::Layout> layouts(centers.size());
    workers.for_each(centers.size(),
                     [&](std::size_t k) { layouts[k] = window_at(model, windows, centers[k]); });
    const Covers covers(model.lattice, layouts);
    const Family family{windows.fit, covers, windows.rate * time_of_damping(model, method), first_instant,
                        method.fourth_order ? 0.1 : 0.3};
    std::vector<std::vector<DampedField>> by_window(centers.size());
    workers.for_each(centers.size(),
                     [&](std::size_t k) { by_window[k] = fields_of(model, drives, family, layouts[k]); });
    for (auto& window : by_window) std::ranges::move(window, std::back_inserter(fields));
    first_instant += 2 * static_cast<int>(windows.fit.times().size());
  }
  return fields;
}

}  // namespace seamwave::schemes::cfm
