#include "schemes/cfm/sampling.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "geometry/plane.hpp"
#include "schemes/cfm/layouts.hpp"
#include "schemes/cfm/limits.hpp"

namespace seamwave::schemes::cfm {

namespace {

/// As far as a fourth-order difference reads across an interface.
constexpr double interface_reach = 1.5;

/// A small patch of high degree smooths less, but needs all its nodes. It keeps the scheme's time interval.
constexpr int compact_side = 5;

int side_for(const Model& model, const patch::Layout& layout, int region) {
  const auto& sides = layout.sides;
  for (int side = 0; side < static_cast<int>(sides.size()); ++side) {
    if (model.media[sides[side].region] == model.media[region]) return side;
  }
  return -1;
}

/// The scheme's patch for a request, or -1.
int interface_patch_for(const Model& model, const Closure& closure, const Request& request) {
  const auto nearest = closure.patches() ? model.geometry.nearest(request.at, interface_reach) : std::nullopt;
  const int index = nearest ? closure.patches()->on_interface(*nearest) : -1;
  return index >= 0 && side_for(model, (*closure.patches())[index], request.region) >= 0 ? index : -1;
}

class CellPatches {
 public:
  CellPatches(const Model& model, const Method& method)
      : model_(model), wide_(method.patch), compact_(method.patch) {
    wide_.side = std::max(wide_.side, 7.0);
    wide_.fictitious_weight = compact_.fictitious_weight = 1;
    compact_.side = compact_side;
    compact_.degree = compact_side - 1;  // one degree more could vanish on every line of nodes
  }

  /// Lays out the patch about a cell, and shares a factored one where the layout is that of a plain medium.
  void share(RequestGroup& group, Point center, int region) {
    patch::Layout layout = LayoutMaker(model_, compact_, -model_.dt / 2).within_region(center, region);
    if (!is_whole(layout) || layout.sides[0].has_source || !is_constant(model_.materials[region])) return;
    auto& shared = plain_[model_.media[region]];
    if (!shared) shared = std::make_shared<patch::Patch>(compact_, std::move(layout));
    group.owned = shared;
    group.shift = center - shared->layout().center;
  }

  [[nodiscard]] std::shared_ptr<const patch::Patch> make(Point center, int region) const {
    patch::Layout layout = LayoutMaker(model_, compact_, -model_.dt / 2).within_region(center, region);
    if (is_whole(layout)) return std::make_shared<patch::Patch>(compact_, std::move(layout));
    layout = LayoutMaker(model_, wide_, -model_.dt / 2).within_region(center, region);
    for (patch::Parameters parameters = wide_; parameters.degree >= 1; --parameters.degree) {
      auto patch = std::make_shared<patch::Patch>(parameters, layout);
      if (patch->has_full_rank()) return patch;
    }
    refuse_fine_detail(model_, center, "too few nodes lie in the region to give its fields");
  }

 private:
  [[nodiscard]] bool is_whole(const patch::Layout& layout) const {
    const std::size_t faces = compact_side + (model_.revision == Revision::release_1 ? 0 : 1);
    return layout.samples.size() == compact_side * (compact_side + 2 * faces);
  }

  const Model& model_;
  patch::Parameters wide_;
  patch::Parameters compact_;
  std::map<int, std::shared_ptr<const patch::Patch>> plain_;
};

}  // namespace

std::vector<RequestGroup> group_requests(const Model& model, const Method& method, const Closure& closure,
                                         std::span<const Request> requests,
                                         const schedule::Workers& workers) {
  // The key is (patch, 0, 0, 0) at an interface and (-1, i, j, region) elsewhere.
  std::map<std::array<int, 4>, RequestGroup> by_key;
  for (std::size_t k = 0; k < requests.size(); ++k) {
    const Request& request = requests[k];
    if (request.region == RegionMap::outside) continue;
    const int index = interface_patch_for(model, closure, request);
    const auto cell = [](double at) { return static_cast<int>(std::floor(at + 1e-7)); };
    const auto key = index >= 0 ? std::array{index, 0, 0, 0}
                                : std::array{-1, cell(request.at.x), cell(request.at.y), request.region};
    by_key[key].requests.push_back(k);
  }

  CellPatches cells(model, method);
  std::vector<std::array<int, 4>> keys;
  std::vector<RequestGroup> groups;
  const auto center_of = [](const std::array<int, 4>& key) { return Point{key[1] + 0.5, key[2] + 0.5}; };
  for (auto& [key, group] : by_key) {
    if (key[0] < 0) cells.share(group, center_of(key), key[3]);
    keys.push_back(key);
    groups.push_back(std::move(group));
  }
  workers.for_each(groups.size(), [&](std::size_t g) {
    RequestGroup& group = groups[g];
    if (keys[g][0] < 0 && !group.owned) group.owned = cells.make(center_of(keys[g]), keys[g][3]);
    group.patch = group.owned ? group.owned.get() : &closure.patches()->for_sampling(keys[g][0]);
    for (const std::size_t k : group.requests) {
      const auto& [at, region, derivative] = requests[k];
      for (const Component component : grid::all_components) {
        const patch::Evaluation evaluation{side_for(model, group.patch->layout(), region),
                                           component,
                                           at - group.shift,
                                           0,
                                           {derivative.x, derivative.y, derivative.t}};
        group.outputs.push_back({{1.0, evaluation}});
      }
    }
  });
  return groups;
}

std::vector<double> evaluate_group(const Model& model, const Closure& closure, const RequestGroup& group,
                                   const grid::FieldStore& fields, double time) {
  const patch::Patch& patch = *group.patch;
  const auto times = patch.parameters().times();
  std::vector<double> data;
  for (const DriveSite& site : drive_sites(patch.parameters(), patch.layout())) {
    closure.drives().append_values(site, time, times, data);
  }
  for (const patch::Sample& sample : patch.layout().samples) {
    const SampleAddress address = address_of(model.lattice, sample, group.shift);
    data.push_back(address.sign * fields.array(0)[address.offset]);
  }
  return patch.evaluate(group.outputs, data);
}

}  // namespace seamwave::schemes::cfm
