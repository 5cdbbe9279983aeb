// The parts of the conservative scheme's set-up, each against an answer that is found another way.
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "algebra/band_matrix.hpp"
#include "algebra/damped_fit.hpp"
#include "algebra/definiteness.hpp"
#include "algebra/least_squares.hpp"
#include "geometry/gauss.hpp"
#include "geometry/plane.hpp"
#include "kernels/kernels.hpp"
#include "patch/continuation/continuation.hpp"
#include "schemes/conservative/design/design.hpp"
#include "schemes/conservative/design/smallest_change.hpp"
#include "solver/solver_state.hpp"
#include "support/catch.hpp"

namespace seamwave::schemes::conservative {
namespace {

double uniform(std::mt19937& engine) { return std::uniform_real_distribution<double>(-1, 1)(engine); }

/// The derivatives at the origin of (direction . x)^degree / degree!.
patch::TaylorForm power_along(Point direction, int degree) {
  patch::TaylorForm derivatives{};
  for (int b = 0; b <= degree; ++b)
    derivatives[patch::taylor_index(degree - b, b)] =
        std::pow(direction.x, degree - b) * std::pow(direction.y, b);
  return derivatives;
}

double value_of(const patch::TaylorForm& form, const patch::TaylorForm& derivatives) {
  return std::inner_product(form.begin(), form.end(), derivatives.begin(), 0.0);
}

TEST_CASE("a form keeps its value when it is recentred or written on circular waves") {
  const Point target{0.7, -1.9};
  const patch::TaylorForm moved =
      patch::recentred(patch::value_at(target - Point{2, 1}), {2, 1}, {-0.5, 0.3});
  const patch::TaylorForm direct = patch::value_at(target - Point{-0.5, 0.3});
  const patch::TaylorForm round_trip = patch::from_circular_waves(patch::on_circular_waves(direct));
  const patch::TaylorForm laplacians = patch::on_circular_waves(patch::of_laplacian(direct));
  for (int term = 0; term < patch::taylor_terms; ++term) {
    CHECK_THAT(moved[term], WithinAbs(direct[term], 1e-13));
    CHECK_THAT(round_trip[term], WithinAbs(direct[term], 1e-13));
    CHECK((std::abs(laplacians[term]) < 1e-13) == (patch::laplacians_in(term) == 0));
  }
}

TEST_CASE(
    "a continuation across a straight interface scales each normal derivative as the jump conditions say") {
  const Point normal{0.6, 0.8};
  std::vector<geometry::InterfacePoint> points;
  for (const auto& [arc, weight] : geometry::gauss_rule(8, -2.5, 2.5))
    points.push_back({.at = arc * Point{-0.8, 0.6}, .normal = normal, .weight = weight});
  const patch::Continuation continuation({}, points, {2, 3}, {5, 0.5});
  const Point target{1.1, 0.9};
  for (int degree = 0; degree <= patch::taylor_degree; ++degree) {
    const double ratio = std::pow(2.5 / 6, degree / 2) * (degree % 2 == 1 ? 0.5 / 3 : 1);
    const double unscaled = value_of(patch::value_at(target), power_along(normal, degree));
    CHECK_THAT(value_of(continuation.pull_back(patch::value_at(target), true), power_along(normal, degree)),
               WithinAbs(ratio * unscaled, 1e-11));
    CHECK_THAT(value_of(continuation.pull_back(patch::value_at(target), false), power_along(normal, degree)),
               WithinAbs(unscaled / ratio, 1e-10));
  }
}

TEST_CASE("nested dissection gives the dense least-squares solution on a ring of blocks") {
  constexpr int count = 90;
  constexpr int rows = 4;
  std::mt19937 engine(3);
  // Unknown 3 k is block k's own, and 3 k + s joins it to block k + s.
  std::vector<Block> blocks;
  algebra::Rows dense{3 * count, {}};
  algebra::Rows right_side{(rows + 3) * count, {}};
  right_side.add();
  for (int k = 0; k < count; ++k) {
    Block& block = blocks.emplace_back(Block{
        {14 * std::cos(k * 0.0698), 14 * std::sin(k * 0.0698)},
        {3 * k, 3 * k + 1, 3 * k + 2, 3 * ((k + count - 1) % count) + 1, 3 * ((k + count - 2) % count) + 2},
        {6, {}}});
    for (int row = 0; row < rows; ++row) {
      const auto own = block.rows.add();
      const auto whole = dense.add();
      for (int column = 0; column < 5; ++column)
        whole[block.unknowns[column]] = own[column] = 30 * uniform(engine);
      right_side[0][dense.count() - 1] = own[5] = uniform(engine);
    }
  }
  for (int unknown = 0; unknown < 3 * count; ++unknown) dense.add()[unknown] = 1;
  const algebra::Rows expected = algebra::LeastSquares(dense).solve(dense, right_side);
  const std::vector<double> found = smallest_change(blocks, 3 * count, schedule::Workers(2));
  for (int unknown = 0; unknown < 3 * count; ++unknown)
    REQUIRE_THAT(found[unknown], WithinAbs(expected[0][unknown], 1e-12));
}

TEST_CASE("every target factors a matrix as its formula says") {
  constexpr int size = 44;
  constexpr int stride = 64;
  std::mt19937 engine(5);
  alignas(64) std::array<double, 64UL * stride> values{};
  for (double& value : values) value = uniform(engine);
  for (const kernels::KernelSet& set : kernels::supported_kernels()) {
    CAPTURE(set.target);
    std::vector<double> matrix(values.begin(), values.end());
    for (int k = 0; k < size; ++k) matrix[k * stride + k] += size;
    std::vector<double> factor = matrix;
    REQUIRE(set.dense.factor_panel({factor.data(), stride, size, size}));
    for (int j = 0; j < size; ++j) {
      for (int i = j; i < size; ++i) {
        double product = 0;
        for (int k = 0; k <= j; ++k) product += factor[k * stride + i] * factor[k * stride + j];
        REQUIRE_THAT(product, WithinAbs(matrix[j * stride + i], 1e-12));
      }
    }
    matrix[37 * stride + 37] = -1;
    CHECK_FALSE(set.dense.factor_panel({matrix.data(), stride, size, size}));
  }
}

TEST_CASE("a band matrix solves for the sides that it was applied to") {
  std::mt19937 engine(5);
  constexpr int size = 45;
  const int width = GENERATE(1, 7, 18);
  algebra::BandMatrix matrix(size, width);
  std::vector<algebra::BandMatrix::Sides> wanted(size);
  for (auto& sides : wanted) std::ranges::generate(sides, [&] { return uniform(engine); });
  std::vector<algebra::BandMatrix::Sides> sides(size);
  for (int row = 0; row < size; ++row) {
    for (int column = std::max(0, row - width); column <= row; ++column) {
      const double entry = matrix.at(row, column) = row == column ? 2 * width + 1 : uniform(engine);
      for (std::size_t n = 0; n < sides[row].size(); ++n) {
        sides[row][n] += entry * wanted[column][n];
        if (column < row) sides[column][n] += entry * wanted[row][n];
      }
    }
  }
  REQUIRE(matrix.factor());
  matrix.solve(sides);
  for (int row = 0; row < size; ++row) CHECK(std::abs(sides[row][row % 12] - wanted[row][row % 12]) < 1e-13);
}

TEST_CASE("a damped fit has the weights that QR gives, however nearly two columns agree") {
  std::mt19937 engine(6);
  const double apart = GENERATE(1.0, 1e-3, 1e-6);
  algebra::Rows matrix{7, {}};
  for (int k = 0; k < 19; ++k) {
    const auto row = matrix.add();
    std::ranges::generate(row, [&] { return uniform(engine); });
    row[1] = row[0] + apart * row[1];
  }
  const std::vector<double> damping{0, 0, 0, 0, 0, 0.1, 2};
  algebra::Rows functionals{7, {}};
  std::ranges::generate(functionals.add(), [&] { return uniform(engine); });
  const algebra::Rows found = algebra::damped_fit_weights(matrix, damping, functionals);
  for (const int column : {5, 6}) matrix.add()[column] = damping[column];
  const algebra::Rows wanted = algebra::LeastSquares(matrix).weights(matrix, functionals);
  REQUIRE(found.values.size() == 19);
  for (int k = 0; k < 19; ++k) CHECK(std::abs(found[0][k] - wanted[0][k]) < 1e-11 / apart);
}

TEST_CASE("the test of definiteness finds the one weak place in a chain") {
  const auto chain = [](double weak_diagonal) {
    std::vector<algebra::SparseEntry> entries;
    for (int k = 0; k < 200; ++k) {
      entries.push_back({k, k, k == 77 ? weak_diagonal : 2.5});
      if (k > 0) entries.push_back({k, k - 1, -1});
    }
    return algebra::find_indefinite_places(200, entries);
  };
  // The rest of the chain takes 1 from that diagonal entry.
  CHECK(chain(1.01).empty());
  CHECK(chain(0.99) == std::vector{77});
}

TEST_CASE("a band of any width is definite just when its least eigenvalue is positive") {
  // Each chain of m nodes, `apart` from each other, has the least eigenvalue diagonal - 2 cos(pi / (m + 1)).
  const int apart = GENERATE(1, 3, 17, 50, 128, 131);
  const int length = GENERATE(2, 7);
  const auto is_definite = [&](double margin) {
    std::vector<algebra::SparseEntry> entries;
    for (int k = 0; k < apart * length; ++k) {
      entries.push_back(
          {k, k, 2 * std::cos(std::numbers::pi / (length + 1)) + (k % apart == apart / 2 ? margin : 1)});
      if (k >= apart) entries.push_back({k, k - apart, -1});
    }
    return algebra::find_indefinite_places(apart * length, entries).empty();
  };
  CHECK(is_definite(1e-9));
  CHECK_FALSE(is_definite(-1e-9));
}

Problem disc_problem() {
  return {.domain = {.size = {40, 36}, .resolution = 1, .boundary_x = Boundary::periodic},
          .shapes = {{Curve::circle({0.3, -0.2}, 11), {3, 2}}}};
}

TEST_CASE("the designed rows are nearly exact to degree 3, where the averaged scheme's are not") {
  const Solver solver(disc_problem(), {.threads = 1, .staircase = true});
  const Model& model = SolverAccess::state(solver).model;
  const schedule::Workers& workers = SolverAccess::state(solver).workers;
  const LocalSolutions solutions(model, workers);
  const auto worst_residuals = [&](const Design& design) {
    std::array<double, 4> worst{};
    for (int k = 0; k < design.band.nodes.size(); ++k) {
      const Point origin = position_of(design.band.nodes[k]);
      const Medium medium = design.band.media[k];
      auto residual = patch::combine(design.rows.masses[k] / (medium.epsilon * medium.mu),
                                     patch::of_laplacian(patch::value_at({})), 0, {});
      for (int point = 0; point < band_points; ++point) {
        const Point target = position_of(neighbour_of(design.band.nodes[k], point));
        residual =
            patch::combine(1, residual, design.rows.stiffness[k][point],
                           solutions.at(origin, target, model.geometry.crossings(origin, target)).values);
      }
      for (int term = 0; term < patch::terms_up_to(3); ++term) {
        double& entry = worst[patch::degree_of_term(term)];
        entry = std::max(entry, std::abs(residual[term]));
      }
    }
    return worst;
  };
  const auto designed = worst_residuals(design_operator(model, &solutions, workers));
  const auto averaged = worst_residuals(design_operator(model, nullptr, workers));
  CHECK(designed[0] < 1e-13);
  for (int degree = 1; degree <= 3; ++degree) {
    CAPTURE(degree);
    CHECK(designed[degree] < 0.02 * averaged[degree]);
  }
}

TEST_CASE("the certificate fails, at the right place, for each kind of unstable row") {
  const Solver solver(disc_problem(), {.threads = 1, .staircase = true});
  const Model& model = SolverAccess::state(solver).model;
  const schedule::Workers& workers = SolverAccess::state(solver).workers;
  Design design = design_operator(model, nullptr, workers);
  const SubpixelAveraging start(model, design.band, design.certified_step, workers);
  Certifier certifier(model, design.band, start, design.certified_step, workers);
  REQUIRE(certifier.find_failures(design.rows).empty());

  const int node = design.band.nodes.find({31, 17});
  const int right = design.band.nodes.find({32, 17});
  const auto couple = [&](int from, int di, double change) {
    design.rows.stiffness[from][point_of(di, 0)] += change;
    design.rows.stiffness[from][center_point] -= change;
  };
  SECTION("a negative mass") { design.rows.masses[node] = -0.1; }
  SECTION("a mass too light for the step") { design.rows.masses[node] /= 10; }
  SECTION("a coupling that is not symmetric") { couple(node, 1, 1e-9); }
  SECTION("a coupling that makes the stiffness indefinite") {
    couple(node, 1, 4);
    couple(right, -1, 4);
  }
  certifier.reopen(std::array{node, right});
  const std::vector<grid::Node> failures = certifier.find_failures(design.rows);
  REQUIRE_FALSE(failures.empty());
  for (const grid::Node& failure : failures)
    CHECK(geometry::distance(position_of(failure), position_of({31, 17})) < 1.5);
}

}  // namespace
}  // namespace seamwave::schemes::conservative
