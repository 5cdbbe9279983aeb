#include "schemes/conservative/state/energy.hpp"

#include <algorithm>
#include <numeric>

#include "grid/huge_pages.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr int block = kernels::WaveRun::block;

/// 2 dt^2 times a node's energy per mass, from two levels of w and A = dt^2 K / M times each. The leapfrog's
/// own invariant is the first two terms, which give a mode sin^2(omega dt) for (omega dt)^2. The third is the
/// same invariant for A w / 3, so the sum is conserved too, and is right to fourth order.
double energy_density(double after, double before, double force_after, double force_before) {
  const double change = after - before;
  return change * change + (before * force_after + after * force_before) / 2 +
         (change * (force_after - force_before) + force_after * force_before) * (1.0 / 3);
}

/// The sum over some nodes of mass times density.
///
/// In a part of the domain, node i holds -(1/2) sum over j of K_ij (a_i - a_j) (b_i - b_j), which is
/// (a K b + b K a - K (a b))_i / 2. Unlike (b K a)_i, this has no term at the edge of the part.
double sum_over(grid::NodeRange nodes, bool is_part, const grid::Lattice& lattice,
                const WaveOperator& wave_operator, const double* before, const double* after) {
  const std::ptrdiff_t stride = lattice.stride();
  const int begin = nodes.i_begin / block * block;
  const int end = (nodes.i_end + block - 1) / block * block;
  // Three rows for the operator's results, the masses, the terms of the sum, and then the product's rows.
  const int product_rows = is_part ? nodes.j_end - nodes.j_begin + 2 * kernels::reach : 0;
  std::vector<double, grid::StreamedAllocator<double>> scratch((5 + product_rows) * stride);
  const auto line = [&](int k) { return scratch.data() + k * stride + grid::Lattice::line; };
  const auto product_at = [&](int j) { return line(5 + kernels::reach + j - nodes.j_begin); };
  for (int j = nodes.j_begin - kernels::reach; j < nodes.j_end + kernels::reach && is_part; ++j) {
    const double* a = after + lattice.offset({0, j});
    const double* b = before + lattice.offset({0, j});
    double* product = product_at(j);
    for (int i = begin - kernels::reach; i < nodes.i_end + kernels::reach; ++i)
      product[i] = a[i] * b[i] + (a[i] - b[i]) * (a[i] - b[i]) * (1.0 / 3);
  }

  double* const masses = line(3);
  double* __restrict const terms = line(4);
  for (int j = nodes.j_begin; j < nodes.j_end; ++j) {
    const auto stepped = [&](int k, const double* row) -> const double* {
      std::fill(line(k) + begin, line(k) + end, 0.0);
      wave_operator.apply_row(j, row, line(k), begin, end);
      return line(k);
    };
    const double* a = after + lattice.offset({0, j});
    const double* b = before + lattice.offset({0, j});
    const double* stepped_a = stepped(0, a);
    const double* stepped_b = stepped(1, b);
    // Over the whole domain these two stay zero.
    const double* product = is_part ? product_at(j) : line(2);
    const double* stepped_product = is_part ? stepped(2, product) : line(2);
    wave_operator.fill_masses(j, {masses, static_cast<std::size_t>(lattice.x().cells)});
    for (int i = nodes.i_begin; i < nodes.i_end; ++i) {
      const double density = energy_density(a[i], b[i], 2 * a[i] - stepped_a[i], 2 * b[i] - stepped_b[i]);
      terms[i] += masses[i] * (density - (product[i] - stepped_product[i] / 2));
    }
  }
  return std::accumulate(terms, terms + lattice.x().cells, 0.0);
}

}  // namespace

double energy_of(const Model& model, const WaveOperator& wave_operator, const double* before,
                 const double* after, const schedule::Workers& workers) {
  // The product needs a few rows beyond each piece, which are then a small share.
  constexpr int rows_a_piece = 32;
  const bool is_part = model.layers.exist();
  const grid::NodeRange nodes = is_part ? model.energy_nodes() : model.lattice.updated(Component::z);
  std::vector<double> sums((nodes.j_end - nodes.j_begin + rows_a_piece - 1) / rows_a_piece);
  workers.for_each(sums.size(), [&](std::size_t k) {
    const int first = nodes.j_begin + static_cast<int>(k) * rows_a_piece;
    const grid::NodeRange piece{nodes.i_begin, nodes.i_end, first,
                                std::min(first + rows_a_piece, nodes.j_end)};
    sums[k] = sum_over(piece, is_part, model.lattice, wave_operator, before, after);
  });
  const double energy = std::accumulate(sums.begin(), sums.end(), 0.0) / (2 * model.dt * model.dt);
  // The few negative couplings at the edge can outweigh an interior that is still at rest.
  return is_part ? std::max(0.0, energy) : energy;
}

}  // namespace seamwave::schemes::conservative
