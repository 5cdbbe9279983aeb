#include "schemes/conservative/smallest_change.hpp"

#include <algorithm>
#include <bit>
#include <memory>
#include <mutex>
#include <numeric>
#include <utility>

#include "grid/huge_pages.hpp"
#include "kernels/kernels.hpp"
#include "schemes/conservative/dissection.hpp"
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

/// A column-major matrix that is zero from each column's block on the diagonal down. The rest is never read.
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
    for (int j = 0; j < columns; ++j)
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
    const auto groups = dissect(blocks_, holders_, workers_);
    paths_.resize(blocks_.size());
    for (const auto& group : groups) record_paths(*group, 0, 0);
    for (std::size_t k = 0; k < holders_.size(); ++k) {
      if (holders_[k][0] < 0) continue;
      const Path& a = paths_[holders_[k][0]];
      depths_[k] = std::min(a.depth, std::countr_zero(a.turns ^ paths_[holders_[k][1]].turns));
    }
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

 private:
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

  [[nodiscard]] Contribution normal_equations(const Block& block) const {
    const int count = static_cast<int>(block.unknowns.size());
    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, comes_first(), [&](int k) { return block.unknowns[k]; });
    Contribution normal{{}, Matrix(padded(count + 1), padded(count + 1)), -1};
    for (const int k : order) normal.unknowns.push_back(block.unknowns[k]);
    order.push_back(count);
    const int stride = normal.matrix.rows;
    std::vector<double> transposed(static_cast<std::size_t>(stride) * block.rows.count());
    for (int row = 0, rows = block.rows.count(); row < rows; ++row) {
      for (int k = 0; k <= count; ++k) transposed[row * stride + k] = block.rows[row][order[k]];
    }
    kernels_.subtract_outer(normal.matrix.panel(), {transposed.data(), stride, stride, block.rows.count()});
    return normal;
  }

  static void add(Contribution& from, Front& front, Contribution& rest) {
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
      const double* source = from.matrix.column(j);
#pragma GCC unroll 4
      for (int i = j; i < count; ++i) target[places[i] - first] += sign * source[i];
    }
  }

  /// Factors the unknowns that lie wholly in a part, and returns the equations that are left for the others.
  Contribution eliminate(const Dissection& part, int depth, Front& front, FactorStore& store) {
    std::vector<Contribution> inputs;
    for (const int block : part.blocks) inputs.push_back(normal_equations(blocks_[block]));
    if (part.halves[0]) {
      inputs.resize(2);
      for_both_halves(part, workers_, [&](std::size_t k) {
        front.halves[k] = std::make_unique<Front>();
        inputs[k] = eliminate(*part.halves[k], depth + 1, *front.halves[k], store);
      });
    }
    std::vector<int> all;
    for (const Contribution& input : inputs) {
      std::vector<int> merged;
      std::ranges::set_union(all, input.unknowns, std::back_inserter(merged), comes_first());
      all = std::move(merged);
    }
    for (const int unknown : all)
      (depths_[unknown] == depth ? front.pivots : front.others).push_back(unknown);

    const int pivot_rows = padded(front.pivots.size());
    const int other_rows = padded(front.others.size() + 1);
    front.factor = Matrix(pivot_rows + other_rows, pivot_rows, &store);
    Contribution rest{front.others, Matrix(other_rows, other_rows)};
    for (int j = 0; j < pivot_rows; ++j) front.factor.column(j)[j] = 1;
    for (Contribution& input : inputs) add(input, front, rest);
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
    for (const int index : part.blocks) {
      const Block& block = blocks_[index];
      for (int r = 0, rows = block.rows.count(); r < rows; ++r) {
        const auto row = block.rows[r];
        double residual = row.back();
        for (std::size_t k = 0; k < block.unknowns.size(); ++k)
          residual -= row[k] * solution_[block.unknowns[k]];
        for (std::size_t k = 0; k < block.unknowns.size(); ++k)
          sum_of(block.unknowns[k]) += row[k] * residual;
      }
    }
    if (part.halves[0]) {
      for_both_halves(part, workers_, [&](std::uint64_t k) {
        forward_substitute(*part.halves[k], turns | (k << depth), *front.halves[k], depth + 1);
      });
    }
    const int pivot_rows = front.factor.columns;
    std::vector<double> taken(front.factor.rows);
    for (int j = 0; j < static_cast<int>(front.pivots.size()); ++j) {
      const int unknown = front.pivots[j];
      double* column = front.factor.column(j);
      const double value =
          (sums_[unknown][0] + sums_[unknown][1] - solution_[unknown] - taken[j]) / column[j];
      for (int i = j - j % Panel::multiple; i < front.factor.rows; i += Panel::multiple) {
        std::array<double, Panel::multiple> block{};
#pragma GCC unroll 4
        for (int lane = 0; lane < Panel::multiple; ++lane)
          block[lane] = taken[i + lane] + value * column[i + lane];
        std::ranges::copy(block, taken.begin() + i);
      }
      column[pivot_rows + front.others.size()] = value;
    }
    for (std::size_t k = 0; k < front.others.size(); ++k) sum_of(front.others[k]) -= taken[pivot_rows + k];
  }

  /// Adds L'^-1 times the right side to the solution.
  void substitute(const Dissection& part, Front& front) {
    const int pivot_rows = front.factor.columns;
    std::vector<double> known(front.factor.rows);
    for (std::size_t k = 0; k < front.others.size(); ++k) known[pivot_rows + k] = change_[front.others[k]];
    known[pivot_rows + front.others.size()] = -1;
    for (int j = static_cast<int>(front.pivots.size()) - 1; j >= 0; --j) {
      const double* column = front.factor.column(j);
      std::array<double, Panel::multiple> sums{};
      for (int i = j - j % Panel::multiple; i < front.factor.rows; i += Panel::multiple) {
#pragma GCC unroll 4
        for (int lane = 0; lane < Panel::multiple; ++lane) sums[lane] += column[i + lane] * known[i + lane];
      }
      known[j] = -std::accumulate(sums.begin(), sums.end(), 0.0) / column[j];
      solution_[front.pivots[j]] += change_[front.pivots[j]] = known[j];
    }

    if (part.halves[0])
      for_both_halves(part, workers_, [&](std::size_t k) { substitute(*part.halves[k], *front.halves[k]); });
  }

  std::span<const Block> blocks_;
  const schedule::Workers& workers_;
  kernels::DenseKernels kernels_ = kernels::best_kernels().dense;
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

}  // namespace seamwave::schemes::conservative
