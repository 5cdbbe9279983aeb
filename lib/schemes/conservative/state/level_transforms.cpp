#include "schemes/conservative/state/level_transforms.hpp"

#include <numeric>

#include "grid/field_views.hpp"

namespace seamwave::schemes::conservative {

LevelTransforms::LevelTransforms(const Model& model, const PlaneWaves& waves, std::size_t count,
                                 const schedule::Workers& workers)
    : lattice_(model.lattice),
      workers_(workers),
      kernels_(kernels::best_kernels().sums),
      count_(static_cast<int>(count)),
      of_nodes_(lattice_, arrays * count_) {
  for (std::size_t wave = 0; wave < waves.count(); ++wave)
    of_tables_.emplace_back(xt::zeros<double>({arrays * count, waves.table(wave, 0).size()}));
}

double LevelTransforms::add(const AllLevels& levels, std::span<const std::complex<double>> factors) {
  const auto add_piece = [&](Levels from, double* to, std::ptrdiff_t size, std::ptrdiff_t begin,
                             std::ptrdiff_t end) {
    double squares = 0;
    for (const std::complex<double>& factor : factors) {
      squares = kernels_.add_levels({from.after + begin,
                                     from.before + begin,
                                     end - begin,
                                     {factor.real(), factor.imag()},
                                     to + begin,
                                     size});
      to += arrays * size;
    }
    return squares;
  };
  for (std::size_t wave = 0; wave + 1 < levels.size(); ++wave) {
    const auto size = static_cast<std::ptrdiff_t>(of_tables_[wave].shape(1));
    add_piece(levels[wave + 1], of_tables_[wave].data(), size, 0, size);
  }
  // A piece of the levels stays in the second cache while the transforms pass.
  constexpr std::ptrdiff_t piece = 8192;
  const std::ptrdiff_t size = lattice_.array_size();
  std::vector<double> squares((size + piece - 1) / piece);
  workers_.for_each(squares.size(), [&](std::size_t k) {
    const std::ptrdiff_t begin = static_cast<std::ptrdiff_t>(k) * piece;
    squares[k] = add_piece(levels[0], of_nodes_.array(0), size, begin, std::min(begin + piece, size));
  });
  return std::accumulate(squares.begin(), squares.end(), 0.0);
}

LevelTransforms::Part LevelTransforms::part_of(std::size_t transform, int part) const {
  const int sum = arrays * static_cast<int>(transform) + part;
  const int difference = sum + 2;
  Part result{{lattice_, 2}};
  for (const int level : {0, 1}) {
    const double sign = 2 * level - 1;
    xt::noalias(grid::whole(result.nodes, level)) =
        0.5 * (grid::whole(of_nodes_, sum) + sign * grid::whole(of_nodes_, difference));
  }
  result.levels.push_back({result.nodes.array(0), result.nodes.array(1)});
  for (const grid::Array<double, 2>& table : of_tables_) {
    const std::size_t size = table.shape(1);
    std::vector<double>& both = result.tables.emplace_back(2 * size);
    for (std::size_t k = 0; k < size; ++k) {
      both[k] = 0.5 * (table(sum, k) - table(difference, k));
      both[size + k] = 0.5 * (table(sum, k) + table(difference, k));
    }
    result.levels.push_back({both.data(), both.data() + size});
  }
  return result;
}

void LevelTransforms::visit_state(const Archive& archive) {
  constexpr int halo = grid::Lattice::halo;
  const grid::NodeRange nodes{-halo, lattice_.x().cells + halo, -halo, lattice_.y().cells + halo};
  for (int array = 0; array < arrays * count_; ++array)
    archive.within("nodes").nodes(std::to_string(array), lattice_, of_nodes_.array(array), nodes);
  for (std::size_t wave = 0; wave < of_tables_.size(); ++wave)
    archive.within("wave").array(std::to_string(wave), of_tables_[wave].storage());
}

}  // namespace seamwave::schemes::conservative
