#include "schemes/conservative/design/design.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "schemes/conservative/design/congruence.hpp"
#include "schemes/conservative/design/row_solver.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// The certificate covers this share of the bulk's own limit, whatever the step in use.
constexpr double certified_share = 0.9;

/// What multiplies the tolerances at each level of repair, so that the highest degrees are given up first.
/// A node at the level after the last is frozen as it started.
constexpr std::array slack_by_level{1.0, 4.0, 20.0, 150.0, 2e3, 3e4, 5e5};
constexpr int frozen = slack_by_level.size();

/// The equations and factors of a node take 29 kB, so those of this many take 120 MB.
constexpr int most_nodes_at_once = 4096;

class Designer {
 public:
  Designer(const Model& model, const LocalSolutions& solutions, const SubpixelAveraging& averaged,
           const Unknowns& unknowns, Design& design, const schedule::Workers& workers)
      : layers_(model.layers),
        most_nodes_(model.revision == Revision::release_1 ? design.band.nodes.size() : most_nodes_at_once),
        design_(design),
        workers_(workers),
        averaged_(averaged),
        unknowns_(unknowns),
        corners_(solutions.corners()),
        exactness_(model, design.band, design.crossings, averaged, unknowns_, solutions),
        changes_(unknowns_.count()),
        levels_(design.band.nodes.size()),
        is_thin_(levels_.size()) {
    design.residuals.resize(levels_.size());
  }

  /// `originals` gives, for each piece, the one whose design it takes.
  void solve_all(const Pieces& pieces, const std::vector<int>& originals) {
    std::vector<std::vector<int>> alike(originals.size());
    for (int piece = 0; piece < std::ssize(originals); ++piece) alike[originals[piece]].push_back(piece);
    std::erase_if(alike, [](const std::vector<int>& list) { return list.empty(); });

    // Pieces overlap, so their changes are added in a fixed order, a batch at a time.
    constexpr std::size_t batch = 64;
    for (std::size_t first = 0; first < alike.size(); first += batch) {
      std::vector<RowSolution> solutions(std::min(batch, alike.size() - first));
      workers_.for_each(solutions.size(), [&](std::size_t k) {
        const int piece = alike[first + k].front();
        const std::vector<int>& nodes = pieces.nodes[piece];
        solutions[k] =
            solve({nodes, unknowns_.within(design_.band, nodes), slacks_of(nodes), {&pieces, piece}});
      });
      for (std::size_t k = 0; k < solutions.size(); ++k) {
        for (const int piece : alike[first + k]) add(pieces.nodes[piece], solutions[k]);
      }
    }
    workers_.for_each(levels_.size(), [&](std::size_t node) { apply_changes(static_cast<int>(node)); });
    for (int node = 0; node < design_.band.nodes.size(); ++node) {
      if (is_thin_[node] != 0) design_.thin_layers.push_back(position_of(design_.band.nodes[node]));
    }
  }

  /// Relaxes the rows about each failure, more widely in each round, and designs their surroundings again.
  /// Returns the nodes whose rows have changed.
  std::vector<int> repair(const std::vector<grid::Node>& failures, int round) {
    constexpr double surroundings = 6;
    const double radius = 3 + 0.5 * round + std::pow(2.0, round - 8);
    for (const int node : nodes_near(failures, radius)) levels_[node] = std::min(levels_[node] + 1, frozen);
    std::vector<int> nodes = nodes_near(failures, radius + surroundings);
    // A row that has lost couplings to a frozen node cannot be exact, so it is not pressed to be.
    for (const int node : nodes) {
      for (const int other : design_.band.neighbours[node]) {
        if (other != NodeSet::absent && levels_[other] == frozen)
          levels_[node] = std::max(levels_[node], frozen - 1);
      }
    }
    std::vector<std::vector<int>> by_group(design_.band.members.size());
    for (const int node : nodes) by_group[design_.band.groups[node]].push_back(node);
    std::erase_if(by_group, [](const std::vector<int>& part) { return part.empty(); });
    workers_.for_each(by_group.size(), [&](std::size_t k) { solve_again(by_group[k]); });
    return nodes;
  }

 private:
  [[nodiscard]] std::vector<int> nodes_near(const std::vector<grid::Node>& centers, double radius) const {
    const NodeSet& band = design_.band.nodes;
    const bool takes_all = radius > 16 && radius * radius > band.size();
    std::vector<bool> is_near(band.size(), takes_all);
    const int cells = takes_all ? -1 : static_cast<int>(radius);
    for (const grid::Node& center : centers) {
      for (int dj = -cells; dj <= cells; ++dj) {
        for (int di = -cells; di <= cells; ++di) {
          const int node = di * di + dj * dj <= radius * radius ? band.find({center.i + di, center.j + dj})
                                                                : NodeSet::absent;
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

  [[nodiscard]] std::vector<double> slacks_of(const std::vector<int>& nodes) const {
    std::vector<double> slacks(nodes.size());
    std::ranges::transform(nodes, slacks.begin(),
                           [&](int node) { return slack_by_level[std::min(levels_[node], frozen - 1)]; });
    return slacks;
  }

  [[nodiscard]] RowSolution solve(const RowProblem& problem) const {
    std::vector<Point> positions(problem.nodes.size());
    std::ranges::transform(problem.nodes, positions.begin(),
                           [&](int node) { return position_of(design_.band.nodes[node]); });
    corners_.prepare(positions, workers_);
    return solve_rows(problem, design_.band, unknowns_, exactness_, most_nodes_, workers_);
  }

  void add(const std::vector<int>& nodes, const RowSolution& solution) {
    const std::vector<int> numbers = unknowns_.within(design_.band, nodes);
    for (std::size_t k = 0; k < numbers.size(); ++k) changes_[numbers[k]] += solution.changes[k];
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      ErrorForm& residual = design_.residuals[nodes[k]];
      std::ranges::transform(residual, solution.residuals[k], residual.begin(), std::plus<>());
      is_thin_[nodes[k]] = solution.sees_thin_layer[k];
    }
  }

  /// Designs the rows of some nodes of one group, given in order. An unknown that any other row shares keeps
  /// its value.
  void solve_again(const std::vector<int>& nodes) {
    std::vector<int> thawed;
    for (const int node : nodes) {
      if (levels_[node] < frozen) thawed.push_back(node);
      for (const int unknown : unknowns_.numbers[node]) {
        if (unknown != Unknowns::fixed && levels_[node] == frozen) changes_[unknown] = 0;
      }
    }
    const RowProblem problem{nodes, unknowns_.within(design_.band, thawed), slacks_of(nodes), {}, changes_};
    const RowSolution solution = solve(problem);
    for (std::size_t k = 0; k < problem.unknowns.size(); ++k)
      changes_[problem.unknowns[k]] = solution.changes[k];
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      design_.residuals[nodes[k]] = solution.residuals[k];
      apply_changes(nodes[k]);
    }
  }

  void apply_changes(int node) {
    const auto change_at = [&](int point) {
      const int unknown = unknowns_.numbers[node][point];
      if (unknown == Unknowns::fixed) return 0.0;
      const grid::Node at = design_.band.nodes[node];
      const double share =
          layers_.closure_share(0.5 * (position_of(at) + position_of(neighbour_of(at, point))));
      return share * unknowns_.scales[unknown] * changes_[unknown];
    };
    design_.rows.masses[node] = averaged_.mass(node) + change_at(center_point);
    StiffnessRow& row = design_.rows.stiffness[node];
    row[center_point] = 0;
    for (int point = 0; point < band_points; ++point) {
      if (point == center_point) continue;
      row[point] = averaged_.row(node)[point] + change_at(point);
      row[center_point] -= row[point];
    }
  }

  const AbsorbingLayers& layers_;
  int most_nodes_;
  Design& design_;
  const schedule::Workers& workers_;
  const SubpixelAveraging& averaged_;
  const Unknowns& unknowns_;
  const CornerZones& corners_;
  Exactness exactness_;
  std::vector<double> changes_;
  std::vector<int> levels_;
  std::vector<char> is_thin_;
};

}  // namespace

Design design_operator(const Model& model, const LocalSolutions* solutions,
                       const schedule::Workers& workers) {
  Design design{find_band(model, Band::half_width, workers)};
  const double limit = bulk_step_limit(model.top_speed, model.dt);
  design.certified_step = std::max(certified_share * limit, model.dt + (limit - model.dt) / 10);
  if (design.band.nodes.size() == 0) {
    design.certified_step = limit;
    return design;
  }

  const SubpixelAveraging averaged(model, design.band, design.certified_step, workers);
  design.rows.stiffness.reserve(design.band.nodes.size());
  for (int node = 0; node < design.band.nodes.size(); ++node) {
    design.rows.masses.push_back(averaged.mass(node));
    design.rows.stiffness.push_back(averaged.row(node));
  }
  Unknowns unknowns;
  std::optional<Designer> designer;
  if (solutions != nullptr) {
    unknowns = choose_unknowns(model, design.band, averaged, solutions->corners(), workers);
    const Pieces pieces = cut_into_pieces(model, design.band, unknowns, solutions->corners());
    designer.emplace(model, *solutions, averaged, unknowns, design, workers)
        .solve_all(pieces, find_originals(model, design.band, averaged, unknowns, pieces, workers));
  }

  Certifier certifier(model, design.band, averaged, design.certified_step, workers);
  // By the last round the repair has frozen every node, which leaves the averaged scheme.
  constexpr int most_rounds = 32;
  for (int round = 0;; ++round) {
    const std::vector<grid::Node> failures = certifier.find_failures(design.rows);
    if (failures.empty()) return design;
    if (!designer || round == most_rounds) {
      throw RunError(
          fmt::format("the operator could not be certified as stable near {}: lower courant (now {}) or the "
                      "materials' contrast",
                      model.describe(position_of(failures.front())), model.dt));
    }
    // The first round only widens the tolerances by a small factor, which keeps the order.
    for (std::size_t k = 0; k < failures.size() && round > 0; ++k)
      design.repairs.push_back(position_of(failures[k]));
    certifier.reopen(designer->repair(failures, round));
    ++design.rounds;
  }
}

}  // namespace seamwave::schemes::conservative
