// What keeps the set-up of a large band linear in time and memory, each against the same work done whole.
#include <cmath>
#include <numeric>

#include "geometry/plane.hpp"
#include "schemes/conservative/design/design.hpp"
#include "schemes/conservative/design/row_solver.hpp"
#include "solver/solver_state.hpp"
#include "support/catch.hpp"
#include "verify/cylinder.hpp"
#include "verify/norm.hpp"

namespace seamwave::schemes::conservative {
namespace {

/// A periodic slab with a hole and a source in each square of 16 x 16 cells. The holes are `gap` cells apart.
Problem holey_slab(int columns, int rows, double gap) {
  Problem problem;
  problem.domain = {.size = {1.0 * columns, 1.0 * rows}, .resolution = 16};
  problem.domain.polarization = Polarization::hz;
  problem.domain.boundary_x = problem.domain.boundary_y = Boundary::periodic;
  problem.domain.background = {12};
  for (int j = 0; j < rows; ++j) {
    for (int i = 0; i < columns; ++i) {
      const Point corner{i - columns / 2.0, j - rows / 2.0};
      problem.shapes.push_back({Curve::circle(corner + Point{0.513, 0.529}, (1 - gap / 16) / 2), {1}});
      problem.sources.emplace_back(
          PointSource{corner + Point{0.07, 0.11}, Waveform{.frequency = 0.3, .bandwidth = 0.3}});
    }
  }
  return problem;
}

/// The parts of a design, for a solver that has none of its own.
struct Parts {
  explicit Parts(const Problem& problem) : solver(problem, {.threads = 2, .staircase = true}) {}

  Solver solver;
  const Model& model = SolverAccess::state(solver).model;
  const schedule::Workers& workers = SolverAccess::state(solver).workers;
  Design design = design_operator(model, nullptr, workers);
  const Band& band = design.band;
  SubpixelAveraging averaged{model, band, design.certified_step, workers};
  LocalSolutions solutions{model, workers};
  Unknowns unknowns = choose_unknowns(model, band, averaged, solutions.corners(), workers);
};

TEST_CASE("a crystal that is designed hole by hole rings as its one cell does, which is designed whole") {
  const double gap = GENERATE(1.7, 2.6);
  const Parts parts(holey_slab(4, 3, gap));
  REQUIRE(parts.band.members.size() == 1);
  REQUIRE(cut_into_pieces(parts.model, parts.band, parts.unknowns, parts.solutions.corners()).nodes.size() ==
          12);

  const auto first_cell = [&](int columns, int rows, bool staircase) {
    Solver solver(holey_slab(columns, rows, gap), {.threads = 2, .staircase = staircase});
    solver.run_until(80);
    const Snapshot all = solver.snapshot(Component::z);
    std::vector<double> values(256);
    for (int k = 0; k < 256; ++k) values[k] = all.values[k / 16 * all.nx + k % 16];
    return values;
  };
  const std::vector<double> whole = first_cell(1, 1, false);
  const auto distance_to = [&](const std::vector<double>& other) {
    const auto squared = [](double a, double b) { return (a - b) * (a - b); };
    return std::sqrt(
        std::transform_reduce(whole.begin(), whole.end(), other.begin(), 0.0, std::plus<>(), squared));
  };
  CHECK(distance_to(first_cell(4, 3, false)) < 0.05 * distance_to(first_cell(1, 1, true)));
}

TEST_CASE("rows that are solved in parts are those of one solution") {
  const Parts parts(holey_slab(2, 2, 2.6));
  const Exactness exactness(parts.model, parts.band, parts.design.crossings, parts.averaged, parts.unknowns,
                            parts.solutions);
  const std::vector<int>& nodes = parts.band.members.at(0);
  const RowProblem problem{nodes, parts.unknowns.within(parts.band, nodes),
                           std::vector<double>(nodes.size(), 1)};
  REQUIRE(std::ssize(problem.unknowns) == parts.unknowns.count());
  REQUIRE(nodes.size() > 800);
  const auto changes_with = [&](int most_nodes) {
    return solve_rows(problem, parts.band, parts.unknowns, exactness, most_nodes, parts.workers).changes;
  };
  const std::vector<double> whole = changes_with(10000);
  const std::vector<double> in_parts = changes_with(800);
  double size = 0;
  double difference = 0;
  for (std::size_t k = 0; k < whole.size(); ++k) {
    size = std::max(size, std::abs(whole[k]));
    difference = std::max(difference, std::abs(whole[k] - in_parts[k]));
  }
  CHECK(difference > 0);
  CHECK(difference < 1e-4 * size);
}

TEST_CASE("the remembered crossings of a row are those of a search") {
  const Parts parts(holey_slab(2, 1, 1.2));
  int twice_crossed = 0;
  int wrong = 0;
  for (int node = 0; node < parts.band.nodes.size(); ++node) {
    const RowCrossings row = parts.design.crossings.of_row(parts.model, parts.band, node);
    const grid::Node at = parts.band.nodes[node];
    for (int point = 0; point < band_points; ++point) {
      const auto searched =
          parts.model.geometry.crossings(position_of(at), position_of(neighbour_of(at, point)));
      twice_crossed += searched.size() == 2 ? 1 : 0;
      const auto is_same = [](const geometry::Crossing& a, const geometry::Crossing& b) {
        return a.outward == b.outward && a.point.interface == b.point.interface &&
               std::abs(a.point.arc - b.point.arc) + geometry::distance(a.point.at, b.point.at) < 1e-9;
      };
      wrong += std::ranges::equal(row.to(point), searched, is_same) ? 0 : 1;
    }
  }
  CHECK(twice_crossed > 0);
  CHECK(wrong == 0);
}

TEST_CASE("the weights of overlapping tiles add up to 1") {
  const auto wall = GENERATE(grid::Wall::periodic, grid::Wall::even);
  const int cells = GENERATE(30, 45, 101);
  const OverlappingTiles tiles(grid::Lattice({cells, wall}, {73, wall}));
  double worst = 0;
  for (int k = 0; k < cells * 73; ++k) {
    const Point at = position_of({k % cells, k / cells});
    for (const int side : {0, 3, 6}) {
      std::array<double, 2> sums{};
      for (const int tile : tiles.near(at)) {
        const auto [x, y] = tiles.fades_about(tile, at);
        sums[0] += x.quick[side] * y.quick[6 - side];
        sums[1] += x.slow[side] * y.slow[6 - side];
      }
      worst = std::max({worst, std::abs(sums[0] - 1), std::abs(sums[1] - 1)});
    }
  }
  CHECK(worst < 1e-14);
}

TEST_CASE("a certificate in tiles fails at an unstable row, in a tile, on its edge or at a wall") {
  Parts parts(holey_slab(7, 7, 2.6));
  REQUIRE(parts.band.members.at(0).size() > 8192);
  Certifier certifier(parts.model, parts.band, parts.averaged, parts.design.certified_step, parts.workers);
  REQUIRE(certifier.find_failures(parts.design.rows).empty());
  for (const grid::Node at : {grid::Node{47, 40}, grid::Node{27, 28}, grid::Node{111, 56}}) {
    const std::array pair{parts.band.nodes.find(at), parts.band.nodes.find({at.i + 1, at.j})};
    REQUIRE(std::ranges::min(pair) != NodeSet::absent);
    for (const bool is_too_light : {false, true}) {
      CAPTURE(at.i, at.j, is_too_light);
      BandRows rows = parts.design.rows;
      if (is_too_light) rows.masses[pair[0]] /= 100;
      for (int end = 0; end < 2 && !is_too_light; ++end) {
        rows.stiffness[pair[end]][point_of(1 - 2 * end, 0)] += 4;
        rows.stiffness[pair[end]][center_point] -= 4;
      }
      certifier.reopen(pair);
      const std::vector<grid::Node> failures = certifier.find_failures(rows);
      REQUIRE_FALSE(failures.empty());
      for (const grid::Node& failure : failures)
        CHECK(std::hypot(std::remainder(failure.i - at.i, 112), failure.j - at.j) < 2.5);
      certifier.reopen(pair);
      CHECK(certifier.find_failures(parts.design.rows).empty());
    }
  }
}

TEST_CASE("the averaged rows pass in tiles, wherever the tiles' rims fall") {
  for (int shift = 0; shift < 6; ++shift) {
    Problem problem = holey_slab(7, 7, 3.2);
    problem.domain.boundary_x = problem.domain.boundary_y = Boundary::pec;
    problem.domain.size = {7 + shift / 8.0, 7.5 + shift / 4.0};
    const Parts parts(problem);
    Certifier certifier(parts.model, parts.band, parts.averaged, parts.design.certified_step, parts.workers);
    CHECK(certifier.find_failures(parts.design.rows).empty());
  }
}

// A local error that was taken over the whole hole made this 1.8%.
TEST_CASE("the fields about a hole 6.6 cells in radius, at a contrast of 12, are right to 1%") {
  const verify::Case known = verify::cylinder_case({1.0 / 12, 1, Polarization::hz}, 11);
  Solver solver(known.problem, {.threads = 1});
  solver.run_until(1);
  CHECK(verify::measure_error(solver, known.exact).relative_error() < 0.01);
}

}  // namespace
}  // namespace seamwave::schemes::conservative
