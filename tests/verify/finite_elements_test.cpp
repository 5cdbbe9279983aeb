// The finite elements against exact bands, values from other programs, and their own convergence.
#include "verify/corners/finite_elements.hpp"

#include <numbers>

#include "seamwave/errors.hpp"
#include "support/catch.hpp"
#include "verify/corners/cell_mesh.hpp"
#include "verify/corners/lattice_cases.hpp"

using namespace seamwave;
using namespace seamwave::verify;
using std::numbers::pi;

namespace {

Piece strip(double low, double high, double epsilon) {
  return {{{{-0.5, low}}, {{0.5, low}}, {{0.5, high}}, {{-0.5, high}}}, epsilon};
}

/// Of an edge's part of the integral of (x dy - y dx) / 2.
double area_under(std::complex<double> from, std::complex<double> to, double turn) {
  const double bulge = turn == 0 ? 0 : (turn - std::sin(turn)) / (8 * std::pow(std::sin(turn / 2), 2));
  return (std::conj(from) * to).imag() / 2 + bulge * std::norm(to - from);
}

}  // namespace

TEST_CASE("the mesh of each lattice holds exactly its pieces") {
  for (const LatticeCase& lattice : lattice_cases()) {
    CAPTURE(lattice.name);
    double exact = 1;
    for (const Piece& piece : lattice.pieces) {
      for (std::size_t k = 0; k < piece.outline.size(); ++k) {
        const auto [from, turn] = piece.outline[k];
        const Point to = along_edge(piece, k, 1);
        exact += (piece.epsilon - 1) * area_under({from.x, from.y}, {to.x, to.y}, turn);
      }
    }
    const CellMesh mesh = mesh_of(lattice.pieces);
    double sum = 0;
    for (const auto& [nodes, turns, epsilon] : mesh.triangles) {
      for (int k = 0; k < 3; ++k) {
        sum += epsilon * area_under(mesh.nodes[nodes[k]].at, mesh.nodes[nodes[(k + 1) % 3]].at, turns[k]);
      }
    }
    CHECK_THAT(sum, WithinRel(exact, 1e-12));
  }
}

TEST_CASE("the finite elements find each of the empty lattice's equal bands") {
  const auto bands = lowest_bands({}, Polarization::ez, {0.5, 0}, 3, 6);
  CHECK_THAT(bands[0], WithinRel(0.5, 1e-9));
  CHECK_THAT(bands[1], WithinRel(0.5, 1e-9));
  CHECK_THAT(bands[2], WithinRel(std::hypot(0.5, 1), 1e-7));
}

TEST_CASE("the finite elements obey the dispersion relation of flat layers") {
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  const auto bands = lowest_bands({strip(-0.1, 0.3, 9)}, polarization, lattice_bloch, 2, 6);
  for (int band = 0; band < 2; ++band) {
    const double f = bands[band];
    const double along = lattice_bloch.x - band;  // the second band is folded in from the next zone
    const auto across = [&](double epsilon) {
      return 2 * pi * std::sqrt(std::complex(epsilon * f * f - along * along));
    };
    const auto a = across(9);
    const auto b = across(1);
    const auto ratio = a / b / (polarization == Polarization::ez ? 1.0 : 9.0);
    const auto trace = std::cos(0.4 * a) * std::cos(0.6 * b) -
                       (ratio + 1.0 / ratio) / 2.0 * std::sin(0.4 * a) * std::sin(0.6 * b);
    CHECK_THAT(trace.real(), WithinAbs(std::cos(2 * pi * lattice_bloch.y), 1e-7));
  }
}

TEST_CASE("the finite elements give the known bands of a rod and of a round hole") {
  const auto ez = lowest_bands(lattice_case("rod").pieces, Polarization::ez, lattice_bloch, 2, 6);
  CHECK_THAT(ez[0], WithinAbs(0.158830228, 1e-9));
  CHECK_THAT(ez[1], WithinAbs(0.34035425, 1e-8));
  const auto hz = lowest_bands(lattice_case("rod").pieces, Polarization::hz, lattice_bloch, 2, 6);
  CHECK_THAT(hz[0], WithinAbs(0.2573695, 5e-8));
  CHECK_THAT(hz[1], WithinAbs(0.4519774, 5e-8));

  const std::vector<Piece> hole{strip(-0.5, 0.5, 12), {{{{-0.4, 0}, pi}, {{0.4, 0}, pi}}, 1}};
  CHECK_THAT(lowest_bands(hole, Polarization::ez, {0.5, 0}, 1, 5)[0], WithinAbs(0.1669963, 1e-7));
  CHECK_THAT(lowest_bands(hole, Polarization::hz, {0.5, 0}, 1, 5)[0], WithinAbs(0.1799375, 1e-7));
}

TEST_CASE("the finite elements converge exponentially at curved corners and at junctions") {
  const std::string name = GENERATE("half-disc", "ridge");
  CAPTURE(name);
  const auto second_band = [&](int degree) {
    return lowest_bands(lattice_case(name).pieces, Polarization::hz, lattice_bloch, 2, degree)[1];
  };
  // Each space holds the one before, so the frequencies fall.
  const double finest = second_band(6);
  const double coarse = second_band(3) / finest - 1;
  const double fine = second_band(5) / finest - 1;
  CHECK(fine > 0);
  CHECK(fine < 3e-7);
  CHECK(fine < coarse / 30);
}

TEST_CASE("the finite elements refuse pieces that they cannot mesh") {
  CHECK_THROWS_WITH(mesh_of({strip(0, 0.6, 2)}), Contains("within the cell"));
  CHECK_THROWS_WITH(mesh_of({lattice_case("rod").pieces[0], lattice_case("triangle").pieces[0]}),
                    Contains("cross"));
  CHECK_THROWS_AS(lowest_bands({}, Polarization::ez, {}, 2, 13), InputError);
}
