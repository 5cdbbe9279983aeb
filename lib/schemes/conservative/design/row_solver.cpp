#include "schemes/conservative/design/row_solver.hpp"

#include <algorithm>
#include <numeric>

namespace seamwave::schemes::conservative {

namespace {

/// Each thread holds the factors of one part, and smaller ones would only add cuts.
constexpr int parts_in_most_nodes = 8;

/// Where a number stands in a sorted list, or -1.
int place_in(std::span<const int> list, int number) {
  if (list.empty()) return -1;
  // No branch depends on the data, since half of them would be mispredicted.
  std::size_t first = 0;
  for (std::size_t count = list.size(); count > 1; count -= count / 2)
    first += list[first + count / 2] <= number ? count / 2 : 0;
  return list[first] == number ? static_cast<int>(first) : -1;
}

/// Numbers a block's unknowns by their places in `free`, and moves the columns of the others to the right
/// side.
void keep_free(Block& block, std::span<const int> free, std::span<const double> held) {
  std::array<int, band_points> places{};
  const int count = static_cast<int>(block.unknowns.size());
  for (int k = 0; k < count; ++k) {
    // The pairs that a node has with later ones are numbered in a run.
    const int next = k > 0 ? places[k - 1] + 1 : 0;
    places[k] =
        next < std::ssize(free) && free[next] == block.unknowns[k] ? next : place_in(free, block.unknowns[k]);
  }
  const auto kept = static_cast<int>(count - std::count(places.begin(), places.begin() + count, -1));
  if (kept < count) {
    auto next = block.rows.values.begin();
    for (int row = 0, rows = block.rows.count(); row < rows; ++row) {
      const std::span<const double> entries = block.rows[row];
      double right_side = entries.back();
      for (int k = 0; k < count; ++k) {
        if (places[k] >= 0) {
          *next++ = entries[k];
        } else if (!held.empty()) {
          right_side -= entries[k] * held[block.unknowns[k]];
        }
      }
      *next++ = right_side;
    }
    block.rows.values.erase(next, block.rows.values.end());
    block.rows.columns = kept + 1;
  }
  block.unknowns.clear();
  std::copy_if(places.begin(), places.begin() + count, std::back_inserter(block.unknowns),
               [](int place) { return place >= 0; });
}

class RowSolver {
 public:
  RowSolver(const RowProblem& problem, const Exactness& exactness, const schedule::Workers& workers)
      : problem_(problem),
        exactness_(exactness),
        workers_(workers),
        solution_{std::vector<double>(problem.unknowns.size()), std::vector<ErrorForm>(problem.nodes.size()),
                  std::vector<char>(problem.nodes.size())} {}

  RowSolution solve_whole() {
    std::vector<int> all(problem_.nodes.size());
    std::iota(all.begin(), all.end(), 0);
    solution_.changes = solve(all, problem_.unknowns.size(), [](Block&) {});
    return std::move(solution_);
  }

  RowSolution solve_in_parts(const Band& band, const Unknowns& unknowns, int largest_part) {
    std::vector<Block> outlines(problem_.nodes.size());
    workers_.for_each(outlines.size(), [&](std::size_t k) {
      outlines[k].position = position_of(band.nodes[problem_.nodes[k]]);
      for (const int number : unknowns.numbers[problem_.nodes[k]]) {
        const int place = place_in(problem_.unknowns, number);
        // Across a mirror wall, two points of a row may be one unknown.
        if (place >= 0 && std::ranges::find(outlines[k].unknowns, place) == outlines[k].unknowns.end())
          outlines[k].unknowns.push_back(place);
      }
    });
    const auto rows_of = [&](int k) {
      Exactness::Notes notes;
      return equations(k, notes).rows;
    };
    const Cuts cuts =
        solve_cuts(outlines, static_cast<int>(problem_.unknowns.size()), rows_of, largest_part, workers_);
    outlines = {};

    solution_.changes = cuts.values;
    workers_.for_each(cuts.parts.size(), [&](std::size_t index) {
      const std::vector<int>& part = cuts.parts[index];
      std::vector<int> nodes(part.size());
      std::ranges::transform(part, nodes.begin(), [&](int k) { return problem_.nodes[k]; });
      std::vector<int> free = unknowns.within(band, nodes);
      for (int& number : free) number = place_in(problem_.unknowns, number);
      std::erase(free, -1);
      const std::vector<double> values =
          solve(part, free.size(), [&](Block& block) { keep_free(block, free, cuts.values); });
      for (std::size_t k = 0; k < free.size(); ++k) solution_.changes[free[k]] = values[k];
    });
    return std::move(solution_);
  }

 private:
  Block equations(int k, Exactness::Notes& notes) const {
    Block block = exactness_.equations(problem_.nodes[k], problem_.slacks[k], problem_.share, notes);
    keep_free(block, problem_.unknowns, problem_.held);
    return block;
  }

  /// Solves the equations of some of the nodes, once `reduce` has left them `count` unknowns.
  template <class Reduce>
  std::vector<double> solve(const std::vector<int>& part, std::size_t count, Reduce reduce) {
    std::vector<Block> blocks(part.size());
    std::vector<Exactness::Notes> notes(part.size());
    workers_.for_each(part.size(), [&](std::size_t k) {
      blocks[k] = equations(part[k], notes[k]);
      reduce(blocks[k]);
    });
    std::vector<double> values = smallest_change(blocks, static_cast<int>(count), workers_);
    workers_.for_each(part.size(), [&](std::size_t k) {
      solution_.residuals[part[k]] = error_terms_of(Exactness::residual(blocks[k], notes[k], values));
      solution_.sees_thin_layer[part[k]] = notes[k].sees_thin_layer ? 1 : 0;
      blocks[k] = {};
    });
    return values;
  }

  const RowProblem& problem_;
  const Exactness& exactness_;
  const schedule::Workers& workers_;
  RowSolution solution_;
};

}  // namespace

RowSolution solve_rows(const RowProblem& problem, const Band& band, const Unknowns& unknowns,
                       const Exactness& exactness, int most_nodes, const schedule::Workers& workers) {
  RowSolver solver(problem, exactness, workers);
  return std::ssize(problem.nodes) <= most_nodes
             ? solver.solve_whole()
             : solver.solve_in_parts(band, unknowns, most_nodes / parts_in_most_nodes);
}

}  // namespace seamwave::schemes::conservative
