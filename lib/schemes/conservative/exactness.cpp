#include "schemes/conservative/exactness.hpp"

#include <algorithm>

#include "geometry/plane.hpp"
#include "schemes/conservative/knob.hpp"

namespace seamwave::schemes::conservative {

namespace {

#define exact_degree static_cast<int>(KNOB("EDEG", 4))

/// How strongly the media about a node differ, from 0 for not at all.
struct Contrast {
  double in_mu = 0;
  double in_either = 0;
  double top_index = 0;

  void include(Medium own, Medium other) {
    const auto differ = [](double a, double b) { return std::abs(a - b) / std::max(a, b); };
    in_mu = std::max(in_mu, differ(own.mu, other.mu));
    in_either = std::max({in_either, in_mu, differ(own.epsilon, other.epsilon)});
    top_index = std::max(top_index, std::sqrt(other.epsilon * other.mu));
  }
};

}  // namespace

Exactness::Exactness(const Model& model, const Band& band, const AveragedScheme& start, const Unknowns& unknowns,
                     const LocalSolutions& solutions)
    : model_(model), band_(band), start_(start), unknowns_(unknowns), solutions_(solutions), corner_nearness_(band.nodes.size()) {
  const double radius = KNOB("CR", 3.5);
  const int cells = static_cast<int>(radius) + 1;
  const grid::NodeRange domain = model.lattice.updated(Component::z);
  for (const geometry::Corner& corner : model.geometry.corners()) {
    if (corner.turn <= LocalSolutions::sharp_turn) continue;
    const grid::Node nearest{static_cast<int>(std::floor(corner.at.x)), static_cast<int>(std::floor(corner.at.y))};
    for (int j = nearest.j - cells; j <= nearest.j + cells; ++j) {
      for (int i = nearest.i - cells; i <= nearest.i + cells; ++i) {
        const int node = domain.contains({i, j}) ? band.nodes.find({i, j}) : NodeSet::absent;
        const double nearness = 1 - geometry::distance(position_of({i, j}), corner.at) / radius;
        if (node == NodeSet::absent || nearness <= 0) continue;
        corner_nearness_[node] = std::max(corner_nearness_[node], std::min(1.0, corner.turn) * nearness * nearness);
      }
    }
  }
}

Exactness::Equations Exactness::equations(int band_node, const StiffnessRow& start_row, double slack) const {
  const int terms = patch::terms_up_to(exact_degree);
  const grid::Node node = band_.nodes[band_node];
  const Point origin = position_of(node);
  const Medium own = medium_at(model_, node);
  const auto& numbers = unknowns_.numbers[band_node];

  Equations equations{{origin}};
  std::vector<int>& columns = equations.block.unknowns;
  for (const int number : numbers) {
    if (number != Unknowns::fixed && std::ranges::find(columns, number) == columns.end()) columns.push_back(number);
  }
  // One row for each local solution but the constant, on which any row that sums to zero is exact.
  patch::Rows& rows = equations.block.rows;
  rows = {static_cast<int>(columns.size()) + 1, std::vector<double>((columns.size() + 1) * (terms - 1))};
  const auto add = [&](int point, double start_value, const patch::TaylorForm& values) {
    for (int term = 1; term < terms; ++term) rows[term - 1].back() -= start_value * values[term];
    if (numbers[point] == Unknowns::fixed) return;
    const auto column = std::ranges::find(columns, numbers[point]) - columns.begin();
    for (int term = 1; term < terms; ++term) rows[term - 1][column] += unknowns_.scales[numbers[point]] * values[term];
  };

  const patch::TaylorForm laplacian = patch::of_laplacian(patch::value_at({}));
  const double speed_squared = 1 / (own.epsilon * own.mu);
  add(center_point, start_.mass(band_node),
      patch::combine(speed_squared, laplacian, speed_squared * time_correction(own, model_.dt), patch::of_laplacian(laplacian)));

  Contrast contrast;
  contrast.include(own, medium_in(model_, band_.feet[band_node].inner_region));
  contrast.include(own, medium_in(model_, band_.feet[band_node].outer_region));
  patch::TaylorForm variance{};
  for (int point = 0; point < band_points; ++point) {
    const bool is_free = numbers[point] != Unknowns::fixed;
    if (point == center_point || (!is_free && start_row[point] == 0)) continue;
    const grid::Node neighbour = neighbour_of(node, point);
    const Point target = position_of(neighbour);
    // No interface passes between two nodes whose distances from it add up to more than their own.
    const int other = band_.nodes.find(neighbour);
    const double clearance = band_.distances[band_node] + (other == NodeSet::absent ? 0 : band_.distances[other]);
    const auto crossings = clearance > geometry::distance(origin, target) + 1e-6 ? std::vector<geometry::Crossing>{}
                                                                                 : model_.geometry.crossings(origin, target);
    const LocalValues local = solutions_.at(origin, target, crossings);
    add(point, start_row[point], local.values);
    if (crossings.empty()) continue;

    for (std::size_t k = 0; k < crossings.size(); ++k) {
      const geometry::SeamPoint& passed = crossings[k].point;
      contrast.include(own, medium_in(model_, crossings[k].outward ? passed.outer_region : passed.inner_region));
      equations.sees_thin_layer |= k > 0 && geometry::distance(passed.at, crossings[k - 1].point.at) < 1 &&
                                   (passed.seam != crossings[k - 1].point.seam ||
                                    geometry::dot(passed.normal, crossings[k - 1].point.normal) < 0);
    }
    const double coupling = own.mu * (std::abs(start_row[point]) + (is_free ? KNOB("SF", 0.02) * unknowns_.scales[numbers[point]] : 0));
    for (int term = 1; term < terms; ++term) variance[term] += coupling * coupling * local.spread[term] * local.spread[term];
  }

  const double slowness = std::pow(std::sqrt(own.epsilon * own.mu) / contrast.top_index, KNOB("IP", 1));
  for (int term = 1; term < terms; ++term) {
    const int degree = patch::degree_of_term(term);
    const double base = (degree == 5 ? KNOB("T5", 1) : KNOB("RIDGE", 0.3) * std::pow(KNOB("THETA", 0.1), 4 - degree)) / std::pow(slowness, degree);
    const double at_corner = KNOB("CS", 1) * corner_nearness_[band_node] * (degree == 1 ? contrast.in_mu : contrast.in_either);
    const double widened = slack * std::pow(3.0, degree - 1);
    const double tolerance = std::sqrt(base * base + KNOB("SIG", 1) * KNOB("SIG", 1) * variance[term] + at_corner * at_corner + widened * widened);
    // An equation that outweighs the size of the change a million times gains nothing, and costs digits.
    double largest = 0;
    for (const double entry : rows[term - 1]) largest = std::max(largest, std::abs(entry));
    const double weight = std::min(own.mu / tolerance, 1e6 / largest);
    for (double& entry : rows[term - 1]) entry *= weight;
  }
  return equations;
}

}  // namespace seamwave::schemes::conservative
