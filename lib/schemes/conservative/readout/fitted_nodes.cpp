#include "schemes/conservative/readout/fitted_nodes.hpp"

#include <algorithm>
#include <map>

#include "geometry/plane.hpp"
#include "schemes/conservative/readout/field_reader.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr int block_side = 4;
/// A shared disc grows by this share of the distance to its furthest node. That leaves a node in a block's
/// corner 5.9 cells from the rim, and those in its middle 7.3.
constexpr double disc_growth = 0.71;

/// The block of a node along an axis. Blocks are laid from the middle, so a mirror keeps them.
int block_of(int index, int cells) {
  const int from_middle = 2 * index + 1 - cells;  // in half cells
  const int count =
      (std::abs(from_middle) + (cells % 2 == 0 ? 2 * block_side : block_side)) / (2 * block_side);
  return from_middle < 0 ? -count : count;
}

class BlockFitter {
 public:
  BlockFitter(const Model& model, const Reconstruction& reconstruction, const std::vector<double>& distances,
              FittedNodes& fitted, const schedule::Workers& workers)
      : model_(model),
        reconstruction_(reconstruction),
        distances_(distances),
        fitted_(fitted),
        beyond_(reconstruction.local_error().residuals_beyond(workers)) {}

  void fit(const std::vector<int>& block) const {
    std::map<int, std::vector<int>> by_region;
    for (const int node : block)
      by_region[model_.regions.at(Component::z, fitted_.nodes[node])].push_back(node);

    const Point center = mean_of(block);
    double spread = 0;
    for (const int node : block) spread = std::max(spread, geometry::distance(place_of(node), center));
    const LocalError& local_error = reconstruction_.local_error();
    const LocalError::System system =
        local_error.system_on({model_.lattice, center, LocalError::radius + disc_growth * spread});

    for (const auto& [region, nodes] : by_region) {
      const auto forms = FieldWeights::forms(medium_in(model_, region), model_.dt, {});
      const Site origin{mean_of(nodes), region};
      std::optional<LocalError::Solution> shared;
      for (const int node : nodes) {
        const Site site{place_of(node), region};
        if (system.factor && !is_on_same_side(node, origin.at)) {
          keep(node, reconstruction_.weights(fitted_.nodes[node], region, forms,
                                             local_error.solve(system, site, beyond_)));
          continue;
        }
        if (!shared) shared.emplace(local_error.solve(system, origin, beyond_));
        keep(node, reconstruction_.weights(fitted_.nodes[node], region, forms, *shared));
      }
    }
  }

  void fit_apart(const std::vector<int>& block) const {
    for (const int node : block) {
      const int region = model_.regions.at(Component::z, fitted_.nodes[node]);
      const auto forms = FieldWeights::forms(medium_in(model_, region), model_.dt, {});
      keep(node, reconstruction_.weights(place_of(node), region, forms));
    }
  }

 private:
  [[nodiscard]] Point place_of(int node) const { return position_of(fitted_.nodes[node]); }

  [[nodiscard]] Point mean_of(const std::vector<int>& nodes) const {
    Point sum;
    for (const int node : nodes) sum = sum + place_of(node);
    const auto count = static_cast<double>(nodes.size());
    return {sum.x / count, sum.y / count};
  }

  /// A thin layer may part the nodes of one region, and their mean may lie in another.
  [[nodiscard]] bool is_on_same_side(int node, Point origin) const {
    return geometry::distance(place_of(node), origin) < distances_[node] - 1e-6 ||
           model_.geometry.crossings(origin, place_of(node)).empty();
  }

  void keep(int node, const NodeWeights& found) const {
    const grid::Node at = fitted_.nodes[node];
    FittedNodes::Weights& weights = fitted_.weights[at.j][node - fitted_.nodes.first_in_row(at.j)];
    for (std::size_t k = 0; k < found.nodes.size(); ++k) {
      const int point = point_of(found.nodes[k].i - at.i, found.nodes[k].j - at.j);
      for (int part = 0; part < 3; ++part) weights[part][point] = found.weights[part][k];
    }
  }

  const Model& model_;
  const Reconstruction& reconstruction_;
  const std::vector<double>& distances_;
  FittedNodes& fitted_;
  std::vector<ErrorForm> beyond_;
};

}  // namespace

FittedNodes fit_nodes(const Model& model, const Reconstruction& reconstruction,
                      const schedule::Workers& workers) {
  std::vector<double> distances;
  FittedNodes fitted = [&] {
    Band near = find_band(model, Reconstruction::interpolation_radius, workers);
    distances = std::move(near.distances);
    return FittedNodes{std::move(near.nodes), {}};
  }();
  for (int j = 0; j < model.lattice.y().cells; ++j)
    fitted.weights.emplace_back(fitted.nodes.first_in_row(j + 1) - fitted.nodes.first_in_row(j));

  std::map<std::pair<int, int>, std::vector<int>> by_place;
  for (int node = 0; node < fitted.nodes.size(); ++node) {
    by_place[{block_of(fitted.nodes[node].j, model.lattice.y().cells),
              block_of(fitted.nodes[node].i, model.lattice.x().cells)}]
        .push_back(node);
  }
  std::vector<std::vector<int>> blocks;
  blocks.reserve(by_place.size());
  for (auto& [place, block] : by_place) blocks.push_back(std::move(block));

  const BlockFitter fitter(model, reconstruction, distances, fitted, workers);
  workers.for_each(blocks.size(), [&](std::size_t k) {
    // Release 1 gave each node a disc of its own.
    model.revision == Revision::release_1 ? fitter.fit_apart(blocks[k]) : fitter.fit(blocks[k]);
  });
  return fitted;
}

}  // namespace seamwave::schemes::conservative
