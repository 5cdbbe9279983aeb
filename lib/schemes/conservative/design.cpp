#include "schemes/conservative/design.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "schemes/conservative/exactness.hpp"
#include "schemes/conservative/knob.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// The certificate covers this share of the bulk's own limit, whatever the step in use.
constexpr double certified_share = 0.9;

/// The tolerance added at each level of repair. A node at the level after the last is frozen as it started.
constexpr std::array slack_by_level{0.0, 0.003, 0.03, 0.3};
constexpr int frozen = slack_by_level.size();

class Designer {
 public:
  Designer(const Model& model, const LocalSolutions& solutions, const AveragedScheme& start, Design& design,
           const schedule::Workers& workers)
      : layers_(model.layers),
        design_(design),
        workers_(workers),
        start_rows_(design.rows),
        unknowns_(choose_unknowns(model, design.band, start, workers)),
        exactness_(model, design.band, start, unknowns_, solutions),
        changes_(unknowns_.count()),
        levels_(design.band.nodes.size()) {}

  void solve_all() {
    std::vector<int> nodes(levels_.size());
    std::iota(nodes.begin(), nodes.end(), 0);
    solve(nodes);
  }

  /// Relaxes the rows about each failure, more widely in each round, and designs their surroundings again.
  void repair(const std::vector<grid::Node>& failures, int round) {
    const double radius = 3 + 0.5 * round + std::pow(2.0, round - 8);
    for (const int node : nodes_near(failures, radius)) levels_[node] = std::min(levels_[node] + 1, frozen);
    solve(nodes_near(failures, radius + 6));
  }

 private:
  [[nodiscard]] std::vector<int> nodes_near(const std::vector<grid::Node>& centers, double radius) const {
    const NodeSet& band = design_.band.nodes;
    std::vector<bool> is_near(band.size(), radius * radius > band.size());
    const int cells = is_near[0] ? -1 : static_cast<int>(radius);
    for (const grid::Node& center : centers) {
      for (int dj = -cells; dj <= cells; ++dj) {
        for (int di = -cells; di <= cells; ++di) {
          const int node = di * di + dj * dj <= radius * radius ? band.find({center.i + di, center.j + dj}) : NodeSet::absent;
          if (node != NodeSet::absent) is_near[node] = true;
        }
      }
    }
    std::vector<int> nodes;
    for (int node = 0; node < band.size(); ++node) {
      if (is_near[node]) nodes.push_back(node);
    }
    return nodes;
  }

  /// Moves the columns of the unknowns that are held to the right side.
  void hold(Block& block, const std::vector<bool>& is_held) const {
    if (std::ranges::none_of(block.unknowns, [&](int unknown) { return is_held[unknown]; })) return;
    Block reduced{block.position};
    std::ranges::copy_if(block.unknowns, std::back_inserter(reduced.unknowns), [&](int unknown) { return !is_held[unknown]; });
    reduced.rows.columns = static_cast<int>(reduced.unknowns.size()) + 1;
    for (int row = 0; row < block.rows.count(); ++row) {
      double right_side = block.rows[row].back();
      for (std::size_t k = 0; k < block.unknowns.size(); ++k) {
        if (is_held[block.unknowns[k]]) {
          right_side -= block.rows[row][k] * changes_[block.unknowns[k]];
        } else {
          reduced.rows.values.push_back(block.rows[row][k]);
        }
      }
      reduced.rows.values.push_back(right_side);
    }
    block = std::move(reduced);
  }

  /// Designs the rows of these nodes, given in order. An unknown that any other row shares keeps its value.
  void solve(const std::vector<int>& nodes) {
    std::vector<bool> is_held(changes_.size());
    for (int node = 0; node < static_cast<int>(levels_.size()); ++node) {
      if (levels_[node] < frozen && std::ranges::binary_search(nodes, node)) continue;
      for (const int unknown : unknowns_.numbers[node]) {
        if (unknown == Unknowns::fixed) continue;
        is_held[unknown] = true;
        if (levels_[node] == frozen) changes_[unknown] = 0;
      }
    }
    tick("unknowns");
    std::vector<Block> blocks(nodes.size());
    std::vector<char> is_thin(nodes.size());
    workers_.for_each(nodes.size(), [&](std::size_t k) {
      const int node = nodes[k];
      // A row that has lost couplings to a frozen node cannot be exact, so it is not pressed to be.
      const bool borders_frozen = std::ranges::any_of(band_offsets, [&](kernels::Offset offset) {
        const grid::Node at = design_.band.nodes[node];
        const int other = levels_[node] > 0 || has_frozen_ ? design_.band.nodes.find({at.i + offset.i, at.j + offset.j}) : NodeSet::absent;
        return other != NodeSet::absent && levels_[other] == frozen;
      });
      auto equations = exactness_.equations(node, start_rows_.stiffness[node], slack_by_level[borders_frozen ? frozen - 1 : levels_[node]]);
      hold(equations.block, is_held);
      blocks[k] = std::move(equations.block);
      is_thin[k] = equations.sees_thin_layer ? 1 : 0;
    });
    has_frozen_ = true;
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      if (is_thin[k] != 0) design_.thin_layers.push_back(blocks[k].position);
    }
    tick("equations");
    const std::vector<double> solution = smallest_change(blocks, unknowns_.count(), workers_);
    tick("solve");
    for (std::size_t unknown = 0; unknown < solution.size(); ++unknown) {
      if (!is_held[unknown]) changes_[unknown] = solution[unknown];
    }
    workers_.for_each(levels_.size(), [&](std::size_t node) { apply_changes(node); });
  }

  void apply_changes(std::size_t node) {
    const auto change_at = [&](int point) {
      const int unknown = unknowns_.numbers[node][point];
      if (unknown == Unknowns::fixed) return 0.0;
      const grid::Node at = design_.band.nodes[static_cast<int>(node)];
      const double share = layers_.closure_share(0.5 * (position_of(at) + position_of(neighbour_of(at, point))));
      return share * unknowns_.scales[unknown] * changes_[unknown];
    };
    design_.rows.masses[node] = start_rows_.masses[node] + change_at(center_point);
    StiffnessRow& row = design_.rows.stiffness[node];
    row[center_point] = 0;
    for (int point = 0; point < band_points; ++point) {
      if (point == center_point) continue;
      row[point] = start_rows_.stiffness[node][point] + change_at(point);
      row[center_point] -= row[point];
    }
  }

  const Layers& layers_;
  Design& design_;
  const schedule::Workers& workers_;
  BandRows start_rows_;
  Unknowns unknowns_;
  Exactness exactness_;
  std::vector<double> changes_;
  std::vector<int> levels_;
  bool has_frozen_ = false;
};

}  // namespace

Design design_operator(const Model& model, const LocalSolutions* solutions, const schedule::Workers& workers) {
  tick("stations");
  Design design{find_band(model, workers)};
  tick("band");
  const double limit = bulk_step_limit(model.top_speed, model.dt);
  design.certified_step = std::max(certified_share * limit, model.dt + (limit - model.dt) / 10);
  if (design.band.nodes.size() == 0) {
    design.certified_step = limit;
    return design;
  }

  const AveragedScheme start(model, design.band, design.certified_step, workers);
  design.rows.masses.resize(design.band.nodes.size());
  design.rows.stiffness.resize(design.band.nodes.size());
  workers.for_each(design.rows.masses.size(), [&](std::size_t k) {
    design.rows.masses[k] = start.mass(static_cast<int>(k));
    design.rows.stiffness[k] = start.elements_at(design.band.nodes[static_cast<int>(k)]).touching_band.row;
  });
  tick("start");

  std::optional<Designer> designer;
  if (solutions != nullptr) designer.emplace(model, *solutions, start, design, workers).solve_all();
  const Certifier certifier(model, design.band, start, design.certified_step, workers);
  tick("zone");
  // By the last round the repair has reached every node, which leaves the averaged scheme.
  constexpr int most_rounds = 32;
  for (int round = 0;; ++round) {
    const std::vector<grid::Node> failures = certifier.find_failures(design.rows);
    tick("certify");
    if (failures.empty()) return design;
    if (KNOB("SHOW", 0)) std::fprintf(stderr, "[r%d:%zu]", round, failures.size());
    if (!designer || round == most_rounds) {
      throw RunError(fmt::format("the operator could not be certified as stable near {}: lower courant (now {}) or the "
                                 "materials' contrast", model.describe(position_of(failures.front())), model.dt));
    }
    for (const grid::Node& node : failures) design.repairs.push_back(position_of(node));
    designer->repair(failures, round);
  }
}

}  // namespace seamwave::schemes::conservative
