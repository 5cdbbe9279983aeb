#include "schemes/conservative/design/smallest_change.hpp"

#include <algorithm>
#include <bit>
#include <memory>
#include <mutex>
#include <numeric>
#include <utility>

#include "grid/huge_pages.hpp"
#include "kernels/kernels.hpp"
#include "schemes/conservative/design/dissection.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::schemes::conservative {

namespace {

using kernels::padded;
using kernels::Panel;

/// Memory for the factors of one group, which are all kept until its back-substitution. Large chunks lie on
/// huge pages; faulting in small ones would take a third as long as the arithmetic.
class FactorStore {
 public:
  explicit FactorStore(int blocks)
      : chunk_size_(std::min(std::size_t{1} << 20U, std::size_t{1024} * blocks)) {}
  FactorStore(const FactorStore&) = delete;
  FactorStore& operator=(const FactorStore&) = delete;
  ~FactorStore() {
    for (const std::span<double> chunk : chunks_) allocator_.deallocate(chunk.data(), chunk.size());
  }

  double* take(std::size_t count) {
    const std::scoped_lock lock(guard_);
    if (count > free_.size()) {
      const std::size_t size = std::max(count, chunk_size_);
      chunks_.reserve(chunks_.size() + 1);
      free_ = chunks_.emplace_back(allocator_.allocate(size), size);
    }
    return std::exchange(free_, free_.subspan(count)).data();
  }

 private:
  std::size_t chunk_size_;
  std::mutex guard_;
  grid::StreamedAllocator<double> allocator_;
  std::vector<std::span<double>> chunks_;
  std::span<double> free_;
};

/// A column-major matrix, of which only each column from its block on the diagonal down is ever read.
struct Matrix {
  int rows = 0;
  int columns = 0;
  std::unique_ptr<double[]> owned;
  double* values = nullptr;

  Matrix() = default;
  Matrix(int row_count, int column_count, FactorStore* store = nullptr)
      : rows(row_count), columns(column_count) {
    const std::size_t size = static_cast<std::size_t>(rows) * columns;
    if (store == nullptr) owned = std::make_unique_for_overwrite<double[]>(size);
    values = store == nullptr ? owned.get() : store->take(size);
  }
  void clear(int first_column, int end_column) const {
    for (int j = first_column; j < end_column; ++j)
      std::fill(column(j) + j / Panel::multiple * Panel::multiple, column(j + 1), 0.0);
  }
  [[nodiscard]] double* column(int index) const { return values + static_cast<std::ptrdiff_t>(index) * rows; }
  [[nodiscard]] Panel panel() const { return {values, rows, rows, columns}; }
};

/// The lower triangle of normal equations in some unknowns, with their right side as one more row.
struct Contribution {
  std::vector<int> unknowns;
  Matrix matrix;
  double sign = 1;
};

/// What back-substitution needs of one part. The factor's rows are the pivots, padded; the others; the right
/// side.
struct Front {
  std::vector<int> pivots;
  std::vector<int> others;
  Matrix factor;
  std::array<std::unique_ptr<Front>, 2> halves;
};

class Elimination {
 public:
  Elimination(std::span<const Block> blocks, int unknowns, const schedule::Workers& workers)
      : blocks_(blocks),
        workers_(workers),
        holders_(unknowns, {-1, -1}),
        depths_(unknowns),
        solution_(unknowns),
        change_(unknowns),
        sums_(unknowns) {
    for (int block = 0; block < static_cast<int>(blocks.size()); ++block) {
      for (const int unknown : blocks[block].unknowns) {
        holders_[unknown] = {holders_[unknown][0] < 0 ? block : holders_[unknown][0], block};
      }
    }
  }

  std::vector<double> solve() {
    const auto groups = order();
    workers_.for_each(groups.size(), [&](std::size_t k) {
      FactorStore store(groups[k]->size);
      Front front;
      eliminate(*groups[k], 0, front, store);
      substitute(*groups[k], front);
      // The normal equations lose up to twelve digits, which one step of refinement restores.
      forward_substitute(*groups[k], 0, front);
      substitute(*groups[k], front);
    });
    return std::move(solution_);
  }

  Cuts solve_cuts(const std::function<algebra::Rows(int)>& rows_of, int largest_part) {
    rows_of_ = rows_of;
    largest_dropped_ = largest_part;
    Cuts cuts;
    for (const auto& group : order()) {
      list_parts(*group, cuts.parts);
      if (group->size <= largest_part) continue;
      FactorStore store(group->size);
      Front front;
      eliminate(*group, 0, front, store);
      substitute(*group, front);
    }
    cuts.values = std::move(solution_);
    return cuts;
  }

 private:
  std::vector<std::unique_ptr<Dissection>> order() {
    auto groups = dissect(blocks_, holders_, workers_);
    paths_.resize(blocks_.size());
    for (const auto& group : groups) record_paths(*group, 0, 0);
    for (std::size_t k = 0; k < holders_.size(); ++k) {
      if (holders_[k][0] < 0) continue;
      const Path& a = paths_[holders_[k][0]];
      depths_[k] = std::min(a.depth, std::countr_zero(a.turns ^ paths_[holders_[k][1]].turns));
    }
    return groups;
  }

  /// Adds the blocks of the largest parts whose factors are dropped.
  void list_parts(const Dissection& part, std::vector<std::vector<int>>& parts,
                  bool is_listed = false) const {
    const bool starts = !is_listed && part.size <= largest_dropped_;
    if (starts) parts.emplace_back();
    for (const int block : part.blocks) parts.back().push_back(block);
    for (std::size_t k = 0; k < 2 && part.halves[0]; ++k)
      list_parts(*part.halves[k], parts, is_listed || starts);
    if (starts) std::ranges::sort(parts.back());
  }

  /// The way from the root to a block's part: bit d is the half taken at depth d.
  struct Path {
    std::uint64_t turns = 0;
    int depth = 0;
  };

  void record_paths(const Dissection& part, std::uint64_t turns, int depth) {
    for (const int block : part.blocks) paths_[block] = {turns, depth};
    for (std::uint64_t k = 0; k < 2 && part.halves[0]; ++k)
      record_paths(*part.halves[k], turns | (k << depth), depth + 1);
  }

  /// The order of elimination: the deepest first. Every list of unknowns keeps it, so triangles add to
  /// triangles.
  [[nodiscard]] auto comes_first() const {
    return [this](int a, int b) { return depths_[a] != depths_[b] ? depths_[a] > depths_[b] : a < b; };
  }

  [[nodiscard]] Contribution normal_equations(const Block& block, const algebra::Rows& equations) const {
    const int count = static_cast<int>(block.unknowns.size());
    std::vector<int> order;
    order.reserve(count + 1);
    order.resize(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, comes_first(), [&](int k) { return block.unknowns[k]; });
    Contribution normal{{}, Matrix(padded(count + 1), padded(count + 1)), -1};
    normal.matrix.clear(0, normal.matrix.columns);
    normal.unknowns.reserve(count);
    for (const int k : order) normal.unknowns.push_back(block.unknowns[k]);
    order.push_back(count);
    const int stride = normal.matrix.rows;
    std::vector<double> transposed(static_cast<std::size_t>(stride) * equations.count());
    for (int row = 0, rows = equations.count(); row < rows; ++row) {
      for (int k = 0; k <= count; ++k) transposed[row * stride + k] = equations[row][order[k]];
    }
    kernels_.subtract_outer(normal.matrix.panel(), {transposed.data(), stride, stride, equations.count()});
    return normal;
  }

  /// A column of `rest` comes from one contribution alone, and is cleared here, just before its use.
  static void add(const Contribution& from, const Front& front, const Contribution& rest) {
    const int pivot_rows = front.factor.columns;
    std::vector<int> places;
    places.reserve(from.unknowns.size() + 1);
    std::size_t pivot = 0;
    std::size_t other = 0;
    for (const int unknown : from.unknowns) {
      while (pivot < front.pivots.size() && front.pivots[pivot] != unknown) ++pivot;
      while (pivot == front.pivots.size() && front.others[other] != unknown) ++other;
      places.push_back(static_cast<int>(pivot < front.pivots.size() ? pivot : pivot_rows + other));
    }
    places.push_back(pivot_rows + static_cast<int>(front.others.size()));
    const int count = static_cast<int>(places.size());
    const double sign = from.sign;
    for (int j = 0; j + 1 < count; ++j) {
      const bool is_pivot = places[j] < pivot_rows;
      double* target = is_pivot ? front.factor.column(places[j]) : rest.matrix.column(places[j] - pivot_rows);
      const int first = is_pivot ? 0 : pivot_rows;
      if (!is_pivot) rest.matrix.clear(places[j] - first, places[j] - first + 1);
      const double* source = from.matrix.column(j);
#pragma GCC unroll 4
      for (int i = j; i < count; ++i) target[places[i] - first] += sign * source[i];
    }
  }

  /// Factors the unknowns that lie wholly in a part, and returns the equations that are left for the others.
  Contribution eliminate(const Dissection& part, int depth, Front& front, FactorStore& store) {
    std::vector<Contribution> inputs;
    inputs.reserve(part.blocks.size());
    for (const int index : part.blocks) {
      const Block& block = blocks_[index];
      inputs.push_back(rows_of_ ? normal_equations(block, rows_of_(index))
                                : normal_equations(block, block.rows));
    }
    if (part.halves[0]) {
      inputs.resize(2);
      for_both_halves(part, workers_, [&](std::size_t k) {
        front.halves[k] = std::make_unique<Front>();
        inputs[k] = eliminate(*part.halves[k], depth + 1, *front.halves[k], store);
      });
    }
    std::vector<int> all;
    std::vector<int> merged;
    for (const Contribution& input : inputs) {
      merged.clear();
      std::ranges::set_union(all, input.unknowns, std::back_inserter(merged), comes_first());
      all.swap(merged);
    }
    for (const int unknown : all)
      (depths_[unknown] == depth ? front.pivots : front.others).push_back(unknown);

    const int pivot_rows = padded(front.pivots.size());
    const int other_rows = padded(front.others.size() + 1);
    const bool is_dropped = part.size <= largest_dropped_;
    front.factor = Matrix(pivot_rows + other_rows, pivot_rows, is_dropped ? nullptr : &store);
    Contribution rest{front.others, Matrix(other_rows, other_rows)};
    front.factor.clear(0, pivot_rows);
    rest.matrix.clear(static_cast<int>(front.others.size()), other_rows);
    for (int j = 0; j < pivot_rows; ++j) front.factor.column(j)[j] = 1;
    for (const Contribution& input : inputs) add(input, front, rest);
    inputs.clear();

    if (!kernels_.factor_panel(front.factor.panel())) {
      throw RunError(
          "the design of the interface rows lost positivity to rounding: lower the materials' contrast");
    }
    constexpr int columns_in_cache = 48;
    for (int first = 0; first < pivot_rows; first += columns_in_cache) {
      kernels_.subtract_outer(rest.matrix.panel(),
                              {front.factor.column(first) + pivot_rows, front.factor.rows, other_rows,
                               std::min(columns_in_cache, pivot_rows - first)});
    }
    if (is_dropped) front = {};
    return rest;
  }

  /// Puts L^-1 times the residual of the normal equations in place of the right side. `turns` leads to the
  /// part.
  void forward_substitute(const Dissection& part, std::uint64_t turns, Front& front, int depth = 0) {
    // An unknown's two blocks lie in different halves of the part that eliminates it, so each has a sum of
    // its own.
    const auto sum_of = [&](int unknown) -> double& {
      return sums_[unknown][(turns >> depths_[unknown]) & 1U];
    };
    std::vector<double> values;
    std::vector<double> gradient;
    for (const int index : part.blocks) {
      const Block& block = blocks_[index];
      values.clear();
      for (const int unknown : block.unknowns) values.push_back(solution_[unknown]);
      gradient.assign(values.size(), 0);
      for (int r = 0, rows = block.rows.count(); r < rows; ++r) {
        const auto row = block.rows[r];
        const double residual =
            row.back() - std::transform_reduce(values.begin(), values.end(), row.begin(), 0.0);
        for (std::size_t k = 0; k < values.size(); ++k) gradient[k] += row[k] * residual;
      }
      for (std::size_t k = 0; k < values.size(); ++k) sum_of(block.unknowns[k]) += gradient[k];
    }
    if (part.halves[0]) {
      for_both_halves(part, workers_, [&](std::uint64_t k) {
        forward_substitute(*part.halves[k], turns | (k << depth), *front.halves[k], depth + 1);
      });
    }
    const int pivot_rows = front.factor.columns;
    std::vector<double> vector(front.factor.rows);
    for (std::size_t j = 0; j < front.pivots.size(); ++j) {
      const int unknown = front.pivots[j];
      vector[j] = sums_[unknown][0] + sums_[unknown][1] - solution_[unknown];
    }
    kernels_.forward_solve(front.factor.panel(), vector.data());
    for (int j = 0; j < pivot_rows; ++j) front.factor.column(j)[pivot_rows + front.others.size()] = vector[j];
    for (std::size_t k = 0; k < front.others.size(); ++k) sum_of(front.others[k]) += vector[pivot_rows + k];
  }

  /// Adds L'^-1 times the right side to the solution.
  void substitute(const Dissection& part, Front& front) {
    if (part.size <= largest_dropped_) return;
    const int pivot_rows = front.factor.columns;
    std::vector<double> vector(front.factor.rows);
    for (std::size_t k = 0; k < front.others.size(); ++k) vector[pivot_rows + k] = change_[front.others[k]];
    vector[pivot_rows + front.others.size()] = -1;
    kernels_.back_solve(front.factor.panel(), vector.data());
    for (std::size_t j = 0; j < front.pivots.size(); ++j)
      solution_[front.pivots[j]] += change_[front.pivots[j]] = vector[j];

    if (part.halves[0])
      for_both_halves(part, workers_, [&](std::size_t k) { substitute(*part.halves[k], *front.halves[k]); });
  }

  std::span<const Block> blocks_;
  const schedule::Workers& workers_;
  kernels::DenseKernels kernels_ = kernels::best_kernels().dense;
  std::function<algebra::Rows(int)> rows_of_;  // if the blocks do not hold their rows
  int largest_dropped_ = 0;                    // a part of up to this many blocks keeps no factors
  std::vector<Holders> holders_;
  std::vector<Path> paths_;
  std::vector<int> depths_;  // of the part in which each unknown is eliminated
  std::vector<double> solution_;
  std::vector<double> change_;  // of the solution, in the last substitution
  std::vector<std::array<double, 2>> sums_;
};

}  // namespace

std::vector<double> smallest_change(std::span<const Block> blocks, int unknowns,
                                    const schedule::Workers& workers) {
  return Elimination(blocks, unknowns, workers).solve();
}

Cuts solve_cuts(std::span<const Block> outlines, int unknowns,
                const std::function<algebra::Rows(int)>& rows_of, int largest_part,
                const schedule::Workers& workers) {
  return Elimination(outlines, unknowns, workers).solve_cuts(rows_of, largest_part);
}

}  // namespace seamwave::schemes::conservative
