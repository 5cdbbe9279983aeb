#include "schemes/conservative/readout/local_error.hpp"

#include <algorithm>

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr double radius = 6.5;

// The local error is taken for degrees 2 to 4. A residual of lower degree comes from a corner, where the
// local solutions are themselves in doubt.
constexpr int first_term = patch::terms_up_to(1);
constexpr int terms = patch::terms_up_to(4) - first_term;

/// The nodes within the radius of a point, but for those beyond a Dirichlet wall, numbered row by row.
class Disc {
 public:
  Disc(const grid::Lattice& lattice, Point center)
      : first_{static_cast<int>(std::floor(center.x - radius)),
               static_cast<int>(std::floor(center.y - radius))},
        numbers_(static_cast<std::size_t>(side_) * side_, NodeSet::absent) {
    const grid::NodeRange domain = lattice.updated(Component::z);
    for (int k = 0; k < side_ * side_; ++k) {
      const grid::Node node{first_.i + k % side_, first_.j + k / side_};
      if (geometry::distance(position_of(node), center) > radius - 1e-3) continue;
      if (!domain.contains(lattice.fold(Component::z, node).node)) continue;
      numbers_[k] = static_cast<int>(nodes.size());
      nodes.push_back(node);
    }
  }

  [[nodiscard]] int find(grid::Node node) const {
    const grid::Node local{node.i - first_.i, node.j - first_.j};
    return grid::NodeRange{0, side_, 0, side_}.contains(local) ? numbers_[local.j * side_ + local.i]
                                                               : NodeSet::absent;
  }

  std::vector<grid::Node> nodes;

 private:
  static constexpr int side_ = static_cast<int>(2 * radius) + 2;
  grid::Node first_;
  std::vector<int> numbers_;
};

}  // namespace

LocalError::LocalError(const Model& model, const WaveOperator& wave_operator, const Design& design,
                       const LocalSolutions& solutions)
    : model_(model), operator_(wave_operator), design_(design), solutions_(solutions) {}

patch::TaylorForm LocalError::residual_at(grid::Node node, int band_node) const {
  const Flip flip = flip_at(model_.lattice, node);
  patch::TaylorForm residual{};
  for (int degree = 2; degree <= 4; ++degree) {
    for (int b = 0; b <= degree; ++b) {
      const int term = patch::taylor_index(degree - b, b);
      residual[term] = ((degree - b) % 2 == 1 ? flip.x : 1) * (b % 2 == 1 ? flip.y : 1) *
                       design_.residuals[band_node][term];
    }
  }
  return residual;
}

std::vector<patch::TaylorForm> LocalError::at(Point origin, std::span<const grid::Node> nodes) const {
  std::vector<patch::TaylorForm> local_errors(nodes.size());
  if (design_.residuals.empty()) return local_errors;

  // K on the disc, with -r as further rows, so that the factorization also does the forward substitution.
  const Disc disc(model_.lattice, origin);
  const int size = static_cast<int>(disc.nodes.size());
  const int columns = kernels::padded(size);
  const int rows = columns + kernels::padded(terms);
  std::vector<double> matrix(static_cast<std::size_t>(rows) * columns);
  const auto column = [&](int index) { return matrix.data() + static_cast<std::ptrdiff_t>(index) * rows; };
  for (int k = size; k < columns; ++k) column(k)[k] = 1;
  for (int k = 0; k < size; ++k) {
    const StiffnessRow row = operator_.row(disc.nodes[k]);
    for (int point = center_point; point < band_points; ++point) {
      if (const int other = disc.find(neighbour_of(disc.nodes[k], point)); other != NodeSet::absent)
        column(k)[other] = row[point];
    }
    const int band_node = design_.band.nodes.find(disc.nodes[k]);
    if (band_node == NodeSet::absent) continue;
    const Point place = position_of(disc.nodes[k]);
    const patch::TaylorForm residual = solutions_.pull_back(residual_at(disc.nodes[k], band_node), origin,
                                                            place, model_.geometry.crossings(origin, place));
    for (int term = 0; term < terms; ++term) column(k)[columns + term] = -residual[first_term + term];
  }
  // On a domain smaller than the disc the certificate does not cover this matrix.
  if (!kernels_.factor_panel({matrix.data(), rows, rows, columns})) return local_errors;
  for (int k = size - 1; k >= 0; --k) {
    std::array<double, terms> sums{};
    for (int later = k + 1; later < size; ++later) {
      if (column(k)[later] == 0) continue;
#pragma GCC unroll 12
      for (int term = 0; term < terms; ++term) sums[term] += column(k)[later] * column(later)[columns + term];
    }
    for (int term = 0; term < terms; ++term)
      column(k)[columns + term] = (column(k)[columns + term] - sums[term]) / column(k)[k];
  }
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const int number = disc.find(nodes[k]);
    if (number != NodeSet::absent)
      std::copy_n(column(number) + columns, terms, local_errors[k].begin() + first_term);
  }
  return local_errors;
}

}  // namespace seamwave::schemes::conservative
