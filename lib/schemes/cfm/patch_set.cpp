#include "schemes/cfm/patch_set.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "geometry/plane.hpp"
#include "schemes/cfm/layouts.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::schemes::cfm {

namespace {

/// A node that a stencil reads across is then within a cell, along the curve, of a patch's centre.
constexpr double spacing = 2;

/// Distances that differ by less are equal, in any units.
constexpr double slack = 1e-6;

int patches_along(double length) { return std::max(1, static_cast<int>(std::ceil(length / spacing - 1e-6))); }

std::vector<Point> centers_around(const Box& box) {
  const std::array corners{box.low, Point{box.high.x, box.low.y}, box.high, Point{box.low.x, box.high.y},
                           box.low};
  std::vector<Point> patches;
  for (int side = 0; side < 4; ++side) {
    const Point edge = corners[side + 1] - corners[side];
    const int count = patches_along(geometry::norm(edge));
    for (int k = 0; k < count; ++k)
      patches.push_back(corners[side] + (static_cast<double>(k) / count) * edge);
  }
  return patches;
}

/// The layout of a patch, and its side. A field that is continued across a bend is singular near the centre
/// of curvature, and no polynomial fits it over a square that reaches past there. So the square shrinks to
/// the diameter of its tightest bend, if enough nodes remain.
std::pair<patch::Layout, double> fitted_to_bend(const Model& model, const Method& method, double h_time,
                                                const geometry::InterfacePoint& center) {
  patch::Layout whole = LayoutMaker(model, method.patch, h_time).on_interface(center);
  patch::Parameters smaller = method.patch;
  for (const geometry::InterfacePoint& point : whole.interface) {
    if (std::abs(point.curvature) * smaller.side > 2)
      smaller.side = std::max(method.least_side, 2 / std::abs(point.curvature));
  }
  if (smaller.side < method.patch.side) {
    const patch::Patch trial(smaller, LayoutMaker(model, smaller, h_time).on_interface(center));
    if (trial.has_full_rank()) return {trial.layout(), smaller.side};
  }
  return {std::move(whole), method.patch.side};
}

}  // namespace

PatchSet::PatchSet(const Model& model, const Method& method, double h_time, const schedule::Workers& workers)
    : model_(model), parameters_(method.patch), h_time_(h_time) {
  if (model.embedded_boundary) boundary_centers_ = centers_around(*model.embedded_boundary);

  // A stencil reaches 1.5 cells past a wall, and its patch is centred up to a cell further along the curve.
  constexpr double reach = 2.6;
  const Box served{{-reach, -reach}, {model.lattice.x().cells + reach, model.lattice.y().cells + reach}};
  std::vector<geometry::InterfacePoint> centers;
  for (const geometry::Interface& interface : model.geometry.interfaces()) {
    const int number = static_cast<int>(along_interfaces_.size());
    // Release 1 spaced the patches from wherever the outline started.
    const bool is_anchored = interface.closed && model.revision != Revision::release_1;
    const double anchor = anchors_.emplace_back(is_anchored ? model.geometry.anchor(number) : 0);
    // Round a closed curve, a multiple of 4 follows it through the turns of the square.
    const int count = is_anchored ? 4 * patches_along(interface.length / 4) : patches_along(interface.length);
    auto& patches = along_interfaces_.emplace_back(count, -1);
    for (std::size_t k = 0; k < patches.size(); ++k) {
      const double fraction = (static_cast<double>(k) + 0.5) / static_cast<double>(patches.size());
      const auto center = model.geometry.point_on(number, anchor + fraction * interface.length);
      if (!geometry::contains(served, center.at)) continue;
      patches[k] = static_cast<int>(boundary_centers_.size() + centers.size());
      centers.push_back(center);
    }
  }

  const LayoutMaker maker(model, parameters_, h_time);
  layouts_.resize(boundary_centers_.size() + centers.size());
  sides_.resize(layouts_.size(), parameters_.side);
  refits_ = std::vector<Refit>(layouts_.size());
  workers.for_each(layouts_.size(), [&](std::size_t k) {
    if (k < boundary_centers_.size()) {
      layouts_[k] = maker.on_embedded_boundary(boundary_centers_[k]);
    } else {
      std::tie(layouts_[k], sides_[k]) =
          fitted_to_bend(model, method, h_time, centers[k - boundary_centers_.size()]);
    }
    layouts_[k].samples.shrink_to_fit();
  });
  centers_ = std::move(centers);
}

patch::Patch PatchSet::for_stepping(int index) const {
  const patch::Layout& layout = layouts_[index];
  patch::Parameters parameters = parameters_;
  parameters.side = sides_[index];
  patch::Patch patch(parameters, layout);
  if (patch.has_full_rank()) return patch;
  throw InputError(fmt::format(
      "the patch at {} is rank-deficient: its {} grid values do not determine polynomials of degree {}. "
      "Raise beta (now {}) or the resolution, or lower the degree",
      model_.describe(layout.center), layout.samples.size(), parameters_.degree, parameters_.side));
}

// Stepping is stable only if the interface conditions far outweigh the samples. But no polynomial meets them
// exactly on a curve, and a heavy weight bends the fit to try, which costs its derivatives half an order.
const patch::Patch& PatchSet::for_sampling(int index) const {
  Refit& refit = refits_[index];
  std::call_once(refit.once, [&] {
    patch::Parameters parameters = parameters_;
    parameters.interface_weight = parameters.fictitious_weight = 1;
    // A smaller square than the paper's steps well, but its highest derivatives magnify the nodes' errors.
    if (model_.revision != Revision::release_1) parameters.side = std::max(parameters.side, 7.0);
    const geometry::InterfacePoint& center = centers_[index - boundary_centers_.size()];
    refit.patch.emplace(parameters, LayoutMaker(model_, parameters, h_time_).on_interface(center));
  });
  return *refit.patch;
}

std::vector<int> PatchSet::on_interface(const geometry::InterfacePoint& point) const {
  const auto& patches = along_interfaces_[point.interface];
  const int count = static_cast<int>(patches.size());
  const geometry::Interface& interface = model_.geometry.interfaces()[point.interface];
  const double along = (point.arc - anchors_[point.interface]) / interface.length * count;
  const auto last = static_cast<int>(std::floor(along + slack));
  // Release 1 took the later of two.
  const int first =
      model_.revision == Revision::release_1 ? last : static_cast<int>(std::floor(along - slack));
  std::vector<int> found;
  for (int place = first; place <= last; ++place) {
    const int patch =
        patches[interface.closed ? (place + 2 * count) % count : std::clamp(place, 0, count - 1)];
    if (patch >= 0) found.push_back(patch);
  }
  return found;
}

std::vector<int> PatchSet::on_embedded_boundary(Point at) const {
  const bool takes_one = model_.revision == Revision::release_1;
  const auto distance_to = [&](Point center) {
    const Point apart = center - at - (takes_one ? Point{slack, 2 * slack} : Point{});
    return geometry::dot(apart, apart);
  };
  const auto nearest = std::ranges::min_element(boundary_centers_, {}, distance_to);
  if (takes_one) return {static_cast<int>(nearest - boundary_centers_.begin())};
  std::vector<int> found;
  for (int k = 0; k < std::ssize(boundary_centers_); ++k) {
    if (distance_to(boundary_centers_[k]) < distance_to(*nearest) + slack) found.push_back(k);
  }
  return found;
}

}  // namespace seamwave::schemes::cfm
