// Solves -div(a grad u) = (2 pi f)^2 b u, where (a, b) is (1, eps) in Ez and (1 / eps, 1) in Hz.
//
// A triangle is the image of a square: r runs from its first node to the far edge, and s along that edge. A
// corner's field is a sum of powers of r times smooth functions of s, so a triangle at a corner is cut into
// layers that shrink geometrically in r. Each layer is an element with products of integrated Legendre
// polynomials.
#include "verify/corners/finite_elements.hpp"

#include <fmt/core.h>

#include <Eigen/Eigenvalues>
#include <Eigen/SparseCholesky>
#include <boost/math/quadrature/gauss.hpp>
#include <map>
#include <numbers>

#include "seamwave/errors.hpp"
#include "verify/corners/cell_mesh.hpp"
#include "verify/random.hpp"

namespace seamwave::verify {

namespace {

using Complex = std::complex<double>;
using Eigen::MatrixXd;
using Eigen::VectorXcd;
using Sparse = Eigen::SparseMatrix<Complex>;
using Triangle = CellMesh::Triangle;
using std::numbers::pi;

constexpr int highest_degree = 12;
constexpr int points = 15;
/// A layer's inner radius over its outer one.
constexpr double grading = 0.2;
/// Added to each eigenvalue, so that the matrix is definite even without a Bloch phase.
constexpr double shift = 1;

/// On [0, 1], at Gauss's points. Functions 0 and 1 are 1 - t and t. Function k > 1 has degree k, is zero at
/// both ends, and has the parity of k about the middle.
struct LineBasis {
  Eigen::Array<double, points, 1> at;
  Eigen::Array<double, points, 1> weight;
  Eigen::Array<double, points, highest_degree + 1> value;
  Eigen::Array<double, points, highest_degree + 1> slope;

  LineBasis() {
    using Rule = boost::math::quadrature::gauss<double, points>;
    for (int q = 0; q < points; ++q) {
      const int from_middle = q - points / 2;
      const double x = std::copysign(Rule::abscissa()[std::abs(from_middle)], from_middle);
      at(q) = (1 + x) / 2;
      weight(q) = Rule::weights()[std::abs(from_middle)] / 2;
      value(q, 0) = 1 - at(q);
      value(q, 1) = at(q);
      slope(q, 0) = -1;
      slope(q, 1) = 1;
      for (int k = 2; k <= highest_degree; ++k) {
        using boost::math::legendre_p;
        const double norm = std::sqrt(2 * k - 1);
        value(q, k) = (legendre_p(k, x) - legendre_p(k - 2, x)) / (2 * norm);
        slope(q, k) = norm * legendre_p(k - 1, x);
      }
    }
  }
};

/// The derivatives of the position by r and by s. An arc from node a to node b adds l_a l_b g(t) times its
/// chord, where l are the barycentric coordinates, t = (1 + l_b - l_a) / 2, and t (1 - t) g(t) is the arc
/// less its chord.
std::array<Complex, 2> tangents(const CellMesh& mesh, const Triangle& triangle, double r, double s) {
  const std::array l{1 - r, r * (1 - s), r * s};
  std::array<Complex, 3> by_l;
  for (int k = 0; k < 3; ++k) by_l[k] = mesh.nodes[triangle.nodes[k]].at;
  for (int a = 0; a < 3; ++a) {
    const double turn = triangle.turns[a];
    if (turn == 0) continue;
    const int b = (a + 1) % 3;
    const double t = (1 + l[b] - l[a]) / 2;
    // The series of the arc in powers of t, divided term by term, has no cancellation at the ends:
    // (t^n - t) / (t (1 - t)) = -(1 + t + ... + t^(n - 2)).
    Complex term = Complex(0, turn) / (std::polar(1.0, turn) - 1.0);
    Complex g = 0;
    Complex g_slope = 0;
    double sum = 0;
    double sum_slope = 0;
    for (int n = 2; n < 16; ++n) {
      term *= Complex(0, turn / n);
      sum_slope = sum + t * sum_slope;
      sum = 1 + t * sum;
      g -= term * sum;
      g_slope -= term * sum_slope;
    }
    const Complex chord = mesh.nodes[triangle.nodes[b]].at - mesh.nodes[triangle.nodes[a]].at;
    by_l[a] += chord * l[b] * (g - l[a] * g_slope / 2.0);
    by_l[b] += chord * l[a] * (g + l[b] * g_slope / 2.0);
  }
  return {(1 - s) * by_l[1] + s * by_l[2] - by_l[0], r * (by_l[2] - by_l[1])};
}

/// Line function `in_r` times `in_s`, which is `factor` times an unknown. An `in_s` of -1 is the constant.
struct ShapeFunction {
  int in_r = 0;
  int in_s = 0;
  int unknown = 0;
  Complex factor = 1;
};

/// The lower triangles of the mass matrix, and of the stiffness matrix plus `shift` times that.
class Assembly {
 public:
  Assembly(CellMesh mesh, Polarization polarization, Point bloch, int degree)
      : mesh_(std::move(mesh)), is_ez_(polarization == Polarization::ez), bloch_(bloch), degree_(degree) {
    for (int t = 0; t < std::ssize(mesh_.triangles); ++t) {
      const int layers = mesh_.nodes[mesh_.triangles[t].nodes[0]].is_corner ? layers_at_corner() : 1;
      for (int layer = 0; layer < layers; ++layer) {
        const double outer = std::pow(grading, layer);
        const bool is_last = layer + 1 == layers;
        add_element(mesh_.triangles[t], is_last ? 0 : grading * outer, outer,
                    functions_of(t, layer, is_last));
      }
    }
  }

  [[nodiscard]] Sparse mass() const { return matrix_of(mass_); }
  [[nodiscard]] Sparse shifted_stiffness() const { return matrix_of(stiffness_); }

 private:
  enum Kind { node, spoke_node, edge, rim, interior };
  using Key = std::array<int, 5>;
  using Entries = std::vector<Eigen::Triplet<Complex>>;

  /// In Ez the field's gradient is bounded, so the inner layers would add nothing.
  [[nodiscard]] int layers_at_corner() const { return is_ez_ ? degree_ / 2 + 1 : degree_ + 2; }
  /// The inner layers hold little energy, and need less.
  [[nodiscard]] int degree_of(int layer) const { return std::max(2, degree_ - 2 * layer / 3); }

  [[nodiscard]] Sparse matrix_of(const Entries& entries) const {
    Sparse matrix(std::ssize(unknowns_), std::ssize(unknowns_));
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  int unknown(const Key& key) { return unknowns_.try_emplace(key, unknowns_.size()).first->second; }

  /// Moves an edge on the right or top side, or a node given twice, to its image. Returns the Bloch factor.
  Complex fold(int& a, int& b) const {
    double cycles = 0;
    for (const auto& [image, k] :
         {std::pair{&CellMesh::Node::left, bloch_.x}, {&CellMesh::Node::below, bloch_.y}}) {
      if (mesh_.nodes[a].*image == a || mesh_.nodes[b].*image == b) continue;
      a = mesh_.nodes[a].*image;
      b = mesh_.nodes[b].*image;
      cycles += k;
    }
    return std::polar(1.0, 2 * pi * cycles);
  }

  ShapeFunction at_node(int in_r, int in_s, int a) {
    int b = a;
    const Complex factor = fold(a, b);
    return {in_r, in_s, unknown({node, a}), factor};
  }

  /// Where a layer's outer rim meets the edge from a to b.
  ShapeFunction on_spoke(int in_r, int in_s, int a, int b, int layer) {
    if (layer == 0) return at_node(in_r, in_s, b);
    const Complex factor = fold(a, b);
    return {in_r, in_s, unknown({spoke_node, a, b, layer}), factor};
  }

  ShapeFunction on_edge(int in_r, int in_s, int a, int b, int layer) {
    const int k = std::max(in_r, in_s);
    const Complex factor = fold(a, b);
    const double sign = a > b && k % 2 == 1 ? -1 : 1;
    return {in_r, in_s, unknown({edge, std::min(a, b), std::max(a, b), layer, k}), sign * factor};
  }

  std::vector<ShapeFunction> functions_of(int t, int layer, bool is_last) {
    const std::array<int, 3> nodes = mesh_.triangles[t].nodes;
    const int degree = degree_of(layer);
    std::vector<ShapeFunction> functions;
    if (is_last) functions.push_back(at_node(0, -1, nodes[0]));
    for (int side = 0; side < 2; ++side) {
      functions.push_back(on_spoke(1, side, nodes[0], nodes[1 + side], layer));
      if (!is_last) functions.push_back(on_spoke(0, side, nodes[0], nodes[1 + side], layer + 1));
      for (int k = 2; k <= degree; ++k)
        functions.push_back(on_edge(k, side, nodes[0], nodes[1 + side], layer));
    }
    for (int k = 2; k <= degree; ++k) {
      functions.push_back(layer == 0 ? on_edge(1, k, nodes[1], nodes[2], 0)
                                     : ShapeFunction{1, k, unknown({rim, t, layer, k})});
      if (!is_last && k <= degree_of(layer + 1)) functions.push_back({0, k, unknown({rim, t, layer + 1, k})});
      for (int j = 2; j <= degree; ++j) functions.push_back({j, k, unknown({interior, t, layer, j, k})});
    }
    return functions;
  }

  void add_element(const Triangle& triangle, double inner, double outer,
                   const std::vector<ShapeFunction>& functions) {
    const auto count = std::ssize(functions);
    MatrixXd values(count, points * points);
    MatrixXd gradients(count, 2 * points * points);
    for (Eigen::Index q = 0; q < values.cols(); ++q) {
      const Eigen::Index i = q / points;
      const Eigen::Index j = q % points;
      auto [by_r, by_s] = tangents(mesh_, triangle, inner + (outer - inner) * line_.at(i), line_.at(j));
      by_r *= outer - inner;
      const double jacobian = (std::conj(by_r) * by_s).imag();
      if (!(jacobian > 0)) throw RunError("a curved finite element folds over");
      const double root = std::sqrt(jacobian * line_.weight(i) * line_.weight(j));
      for (Eigen::Index f = 0; f < count; ++f) {
        const ShapeFunction& function = functions[f];
        const double across = function.in_s < 0 ? 1 : line_.value(j, function.in_s);
        const double across_slope = function.in_s < 0 ? 0 : line_.slope(j, function.in_s);
        // The gradient, turned by a right angle.
        const Complex gradient = root / jacobian *
                                 (line_.slope(i, function.in_r) * across * by_s -
                                  line_.value(i, function.in_r) * across_slope * by_r);
        values(f, q) = root * line_.value(i, function.in_r) * across;
        gradients(f, 2 * q) = gradient.real();
        gradients(f, 2 * q + 1) = gradient.imag();
      }
    }
    MatrixXd mass = MatrixXd::Zero(count, count);
    mass.selfadjointView<Eigen::Lower>().rankUpdate(values, is_ez_ ? triangle.epsilon : 1);
    MatrixXd stiffness = shift * mass;
    stiffness.selfadjointView<Eigen::Lower>().rankUpdate(gradients, is_ez_ ? 1 : 1 / triangle.epsilon);
    for (Eigen::Index f = 0; f < count; ++f) {
      for (Eigen::Index g = 0; g < count; ++g) {
        const int row = functions[f].unknown;
        const int column = functions[g].unknown;
        if (row < column) continue;
        const Complex factor = std::conj(functions[f].factor) * functions[g].factor;
        mass_.emplace_back(row, column, factor * mass(std::max(f, g), std::min(f, g)));
        stiffness_.emplace_back(row, column, factor * stiffness(std::max(f, g), std::min(f, g)));
      }
    }
  }

  CellMesh mesh_;
  bool is_ez_;
  Point bloch_;
  int degree_;
  LineBasis line_;
  std::map<Key, int> unknowns_;
  Entries mass_;
  Entries stiffness_;
};

/// The largest eigenvalues of stiffness^-1 mass, falling, by Lanczos's method. It starts from `count`
/// vectors, so that it finds each of several equal eigenvalues.
Eigen::VectorXd largest_eigenvalues(const Sparse& stiffness, const Sparse& mass, int count) {
  const Eigen::SimplicialLDLT<Sparse> factors(stiffness);
  const int most_steps = 40 * count;
  std::vector<VectorXcd> basis;
  std::vector<VectorXcd> weighted;  // mass times each
  // Returns the vector's parts along the basis so far.
  const auto extend = [&](VectorXcd next) {
    VectorXcd parts = VectorXcd::Zero(most_steps + count);
    for (int pass = 0; pass < 2; ++pass) {
      for (int k = 0; k < std::ssize(basis); ++k) {
        const Complex part = weighted[k].dot(next);
        next -= part * basis[k];
        parts(k) += part;
      }
    }
    const VectorXcd product = mass.selfadjointView<Eigen::Lower>() * next;
    const double norm = std::sqrt(next.dot(product).real());
    basis.emplace_back(next / norm);
    weighted.emplace_back(product / norm);
    return parts;
  };
  Random random(1);
  for (int k = 0; k < count; ++k) {
    VectorXcd start(mass.rows());
    for (Complex& entry : start) entry = random.between(-1, 1);
    extend(start);
  }
  Eigen::MatrixXcd projected(most_steps, most_steps);
  Eigen::VectorXd before = Eigen::VectorXd::Zero(count);
  for (int step = 1; step <= most_steps; ++step) {
    projected.row(step - 1) = extend(factors.solve(weighted[step - 1])).head(most_steps).adjoint();
    if (step % count != 0) continue;
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXcd> ritz(projected.topLeftCorner(step, step),
                                                               Eigen::EigenvaluesOnly);
    Eigen::VectorXd largest = ritz.eigenvalues().tail(count).reverse();
    if ((largest - before).cwiseQuotient(largest).cwiseAbs().maxCoeff() < 1e-12) return largest;
    before = largest;
  }
  throw RunError("the finite elements' eigenvalues did not settle");
}

}  // namespace

std::vector<double> lowest_bands(const std::vector<Piece>& pieces, Polarization polarization, Point bloch,
                                 int count, int degree) {
  if (degree < 2 || degree > highest_degree || count < 1) {
    throw InputError(
        fmt::format("degree = {} and count = {}; give a degree from 2 to {}, and one band or more", degree,
                    count, highest_degree));
  }
  const Assembly assembly(mesh_of(pieces), polarization, bloch, degree);
  std::vector<double> frequencies;
  for (const double value : largest_eigenvalues(assembly.shifted_stiffness(), assembly.mass(), count)) {
    frequencies.push_back(std::sqrt(std::max(0.0, 1 / value - shift)) / (2 * pi));
  }
  return frequencies;
}

}  // namespace seamwave::verify
