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

/// A point this near a face is on it, in any units.
constexpr double slack = 1e-7;

/// A small patch of high degree smooths less, but needs all its nodes. It keeps the scheme's time interval.
constexpr int compact_side = 5;

int side_for(const Model& model, const patch::Layout& layout, int region) {
  const auto& sides = layout.sides;
  for (int side = 0; side < static_cast<int>(sides.size()); ++side) {
    if (model.media[sides[side].region] == model.media[region]) return side;
  }
  return -1;
}

/// The scheme's patches for a request, if it is near an interface of its region.
std::vector<int> interface_patches_for(const Model& model, const Closure& closure, const Request& request) {
  const double reach = interface_reach + (model.revision == Revision::release_1 ? 0 : slack);
  const auto nearest = closure.patches() ? model.geometry.nearest(request.at, reach) : std::nullopt;
  std::vector<int> found = nearest ? closure.patches()->on_interface(*nearest) : std::vector<int>{};
  std::erase_if(found,
                [&](int index) { return side_for(model, (*closure.patches())[index], request.region) < 0; });
  return found;
}

/// The cell that holds a point, or the two or four on whose faces it lies, less those beyond a boundary with
/// given values. Release 1 took the highest.
std::vector<grid::Node> cells_at(const Model& model, Point at) {
  const auto cell_at = [&](double shift) {
    return grid::Node{static_cast<int>(std::floor(at.x + shift)), static_cast<int>(std::floor(at.y + shift))};
  };
  const grid::Node low = cell_at(-slack);
  const grid::Node high = cell_at(slack);
  std::vector<grid::Node> cells;
  for (int j = low.j; j <= high.j && model.revision != Revision::release_1; ++j) {
    for (int i = low.i; i <= high.i; ++i) {
      const grid::Node stored = model.lattice.fold(Component::z, {i, j}).node;
      if (model.lattice.updated(Component::z).contains(stored) &&
          model.regions.at(Component::z, stored) != RegionMap::outside)
        cells.push_back({i, j});
    }
  }
  if (cells.empty()) cells.push_back(high);
  return cells;
}

/// It is (patch, 0, 0, 0) at an interface and (-1, i, j, region) elsewhere.
using Key = std::array<int, 4>;

std::vector<Key> keys_of(const Model& model, const Closure& closure, const Request& request) {
  std::vector<Key> keys;
  if (request.region == RegionMap::outside) return keys;
  for (const int index : interface_patches_for(model, closure, request)) keys.push_back({index, 0, 0, 0});
  if (!keys.empty()) return keys;
  for (const auto& [i, j] : cells_at(model, request.at)) keys.push_back({-1, i, j, request.region});
  return keys;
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
  std::map<Key, RequestGroup> by_key;
  std::vector<double> shares(requests.size());
  for (std::size_t k = 0; k < requests.size(); ++k) {
    const std::vector<Key> own = keys_of(model, closure, requests[k]);
    for (const Key& key : own) {
      by_key[key].requests.push_back(k);
      shares[k] = 1 / static_cast<double>(own.size());
    }
  }

  CellPatches cells(model, method);
  std::vector<Key> keys;
  std::vector<RequestGroup> groups;
  const auto center_of = [](const Key& key) { return Point{key[1] + 0.5, key[2] + 0.5}; };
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
        group.outputs.push_back({{shares[k], evaluation}});
      }
    }
  });
  return groups;
}

void RequestGroup::add_to(std::span<Fields> answers, std::span<const double> values) const {
  for (std::size_t k = 0; k < requests.size(); ++k) {
    Fields& answer = answers[requests[k]];
    answer = {answer.x + values[3 * k], answer.y + values[3 * k + 1], answer.z + values[3 * k + 2]};
  }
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
