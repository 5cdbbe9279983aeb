#include "schemes/conservative/design/exactness.hpp"

#include <algorithm>

#include "geometry/plane.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr int terms = patch::terms_up_to(5);

/// By degree: the residual, in units of 1 / mu, that is worth one change of size 1. One of low degree costs
/// whole orders, but some residual cannot be avoided, and to press harder would take changes that grow with
/// the length of the curve. None depends on the frequency.
constexpr std::array tolerances{0.0, 2e-6, 4e-5, 2e-4, 3e-3, 0.03};
/// The changes that are needed grow with the ratio of eps mu, and the room for them does not. So above this
/// ratio the tolerances from degree 3 up grow with it.
constexpr double mild_ratio = 2.25;

constexpr double corner_radius = 3.5;
constexpr double corner_tolerance = 0.1;
/// A typical designed change in a coupling, as a share of its scale.
constexpr double typical_change = 0.02;
/// The error of a blend of two patches, as a share of their difference.
constexpr double blend_gain = 0.1;
/// An equation that outweighs the size of the change by more than this gains nothing, and costs digits.
constexpr double heaviest_entry = 1e6;

/// How strongly the media about a node differ from its own, from 0 for not at all.
struct Contrast {
  Medium own;
  double in_mu = 0;
  double in_either = 0;
  double index_ratio = 1;  ///< its own refractive index over the greatest

  double largest_ratio = 1;  ///< of eps mu, either way

  void include(Medium other) {
    const auto differ = [](double a, double b) { return std::abs(a - b) / std::max(a, b); };
    in_mu = std::max(in_mu, differ(own.mu, other.mu));
    in_either = std::max({in_either, in_mu, differ(own.epsilon, other.epsilon)});
    const double ratio = own.epsilon * own.mu / (other.epsilon * other.mu);
    index_ratio = std::min(index_ratio, std::sqrt(ratio));
    largest_ratio = std::max({largest_ratio, ratio, 1 / ratio});
  }

  /// How large a local solution is expected to be, beside those of its degree in the slowest medium. A field
  /// may vary as fast along the interface on every side, but each Laplacian brings its own side's index
  /// squared.
  [[nodiscard]] double expected_size(int term) const {
    double size = patch::degree_of_term(term) == 5 ? index_ratio : 1;
    for (int k = 0; k < patch::laplacians_in(term); ++k) size *= index_ratio * index_ratio;
    return size;
  }
};

bool has_thin_layer(std::span<const geometry::Crossing> crossings) {
  return std::ranges::adjacent_find(crossings, [](const auto& first, const auto& second) {
           const geometry::InterfacePoint& a = first.point;
           const geometry::InterfacePoint& b = second.point;
           const bool only_grazes = a.interface == b.interface && geometry::dot(a.normal, b.normal) >= 0;
           return !only_grazes && geometry::distance(a.at, b.at) < 1 - 1e-6;
         }) != crossings.end();
}

/// The form u -> (L + dt^2 L^2 / 12) u at the origin.
patch::TaylorForm corrected_wave_operator(Medium medium, double dt) {
  const patch::TaylorForm laplacian = patch::of_laplacian(patch::value_at({}));
  const double speed_squared = 1 / (medium.epsilon * medium.mu);
  return patch::combine(speed_squared, laplacian, speed_squared * time_correction(medium, dt),
                        patch::of_laplacian(laplacian));
}

}  // namespace

Exactness::Exactness(const Model& model, const Band& band, const SubpixelAveraging& averaged,
                     const Unknowns& unknowns, const LocalSolutions& solutions)
    : model_(model),
      band_(band),
      averaged_(averaged),
      unknowns_(unknowns),
      solutions_(solutions),
      corner_nearness_(band.nodes.size()) {
  constexpr int cells = static_cast<int>(corner_radius) + 1;
  const grid::NodeRange domain = model.lattice.updated(Component::z);
  for (const geometry::Corner& corner : model.geometry.corners()) {
    if (corner.turn <= geometry::Corner::sharp_turn) continue;
    const grid::Node nearest{static_cast<int>(std::floor(corner.at.x)),
                             static_cast<int>(std::floor(corner.at.y))};
    for (int j = nearest.j - cells; j <= nearest.j + cells; ++j) {
      for (int i = nearest.i - cells; i <= nearest.i + cells; ++i) {
        const int node = domain.contains({i, j}) ? band.nodes.find({i, j}) : NodeSet::absent;
        const double nearness = 1 - geometry::distance(position_of({i, j}), corner.at) / corner_radius;
        if (node == NodeSet::absent || nearness <= 0) continue;
        corner_nearness_[node] =
            std::max(corner_nearness_[node], std::min(1.0, corner.turn) * nearness * nearness);
      }
    }
  }
}

std::vector<geometry::Crossing> Exactness::crossings_to(int band_node, int point,
                                                        const geometry::Vicinity& vicinity) const {
  const Point origin = position_of(band_.nodes[band_node]);
  const Point target = position_of(neighbour_of(band_.nodes[band_node], point));
  // No interface comes nearer to a node than its distance. The discs about the two ends may cover the
  // segment, or else that about a node by its middle may cover what they leave.
  const auto clearance_of = [&](int place) {
    const int node = band_.neighbours[band_node][place];
    return node == NodeSet::absent ? 0 : band_.distances[node] - 1e-6;
  };
  const double length = geometry::distance(origin, target);
  const double from = clearance_of(center_point) / length;
  const double to = 1 - clearance_of(point) / length;
  if (from > to) return {};
  const Point way = target - origin;
  const auto nearest = [&](double Point::*axis) {
    return static_cast<int>(std::floor((from + to) / 2 * way.*axis + 0.5));
  };
  const Point middle{1.0 * nearest(&Point::x), 1.0 * nearest(&Point::y)};
  if (std::max(geometry::distance(middle, from * way), geometry::distance(middle, to * way)) <
      clearance_of(point_of(nearest(&Point::x), nearest(&Point::y))))
    return {};
  return model_.geometry.crossings(origin, target, vicinity);
}

Block Exactness::equations(int band_node, double slack, Notes& notes) const {
  const StiffnessRow& averaged_row = averaged_.row(band_node);
  const grid::Node node = band_.nodes[band_node];
  const Medium own = band_.media[band_node];
  const auto& numbers = unknowns_.numbers[band_node];

  // Across a mirror wall, two points of a row may be one unknown.
  const grid::NodeRange domain = model_.lattice.updated(Component::z);
  const bool is_near_wall = !domain.contains({node.i - kernels::reach, node.j - kernels::reach}) ||
                            !domain.contains({node.i + kernels::reach, node.j + kernels::reach});
  Block block{position_of(node)};
  block.unknowns.reserve(band_points);
  std::array<std::size_t, band_points> columns{};
  for (int point = 0; point < band_points; ++point) {
    if (numbers[point] == Unknowns::fixed) continue;
    columns[point] = is_near_wall ? std::ranges::find(block.unknowns, numbers[point]) - block.unknowns.begin()
                                  : block.unknowns.size();
    if (columns[point] == block.unknowns.size()) block.unknowns.push_back(numbers[point]);
  }
  // The columns of the unknowns, and then the right side.
  std::array<patch::TaylorForm, band_points + 1> by_column;
  const std::size_t right_side = block.unknowns.size();
  std::fill_n(by_column.begin(), right_side + 1, patch::TaylorForm{});
  const auto add = [&](int point, double averaged_value, const patch::TaylorForm& form) {
    const patch::TaylorForm values = patch::on_circular_waves(form);
    const double scale = numbers[point] == Unknowns::fixed ? 0 : unknowns_.scales[numbers[point]];
    for (int term = 1; term < terms; ++term) by_column[right_side][term] -= averaged_value * values[term];
    for (int term = 1; term < terms; ++term) by_column[columns[point]][term] += scale * values[term];
    return scale;
  };
  add(center_point, averaged_.mass(band_node), corrected_wave_operator(own, model_.dt));

  Contrast contrast{own};
  contrast.include(medium_in(model_, band_.closest_points[band_node].inner_region));
  contrast.include(medium_in(model_, band_.closest_points[band_node].outer_region));
  patch::TaylorForm variance{};
  const geometry::Vicinity vicinity =
      model_.geometry.vicinity_of(geometry::square_about(block.position, kernels::reach));
  for (int point = 0; point < band_points; ++point) {
    if (point == center_point || (numbers[point] == Unknowns::fixed && averaged_row[point] == 0)) continue;
    const auto crossings = crossings_to(band_node, point, vicinity);
    const LocalValues local =
        solutions_.at(block.position, position_of(neighbour_of(node, point)), crossings);
    const double scale = add(point, averaged_row[point], local.values);
    if (crossings.empty()) continue;

    for (const auto& [fraction, outward, passed] : crossings) {
      contrast.include(medium_in(model_, outward ? passed.outer_region : passed.inner_region));
    }
    notes.sees_thin_layer = notes.sees_thin_layer || has_thin_layer(crossings);
    const double coupling = blend_gain * own.mu * (std::abs(averaged_row[point]) + typical_change * scale);
    const patch::TaylorForm spread = patch::on_circular_waves(local.spread);
    for (int term = 1; term < terms; ++term)
      variance[term] += coupling * coupling * spread[term] * spread[term];
  }

  patch::TaylorForm largest{};
  largest.fill(own.mu / heaviest_entry);
  for (std::size_t k = 0; k <= right_side; ++k) {
    for (int term = 1; term < terms; ++term)
      largest[term] = std::max(largest[term], std::abs(by_column[k][term]));
  }
  // One row for each local solution but the constant, on which any row that sums to zero is exact.
  block.rows = {static_cast<int>(right_side) + 1, std::vector<double>((right_side + 1) * (terms - 1))};
  for (int term = 1; term < terms; ++term) {
    const int degree = patch::degree_of_term(term);
    const double for_contrast = degree < 3 ? 1 : std::max(1.0, contrast.largest_ratio / mild_ratio);
    const double wanted = slack * for_contrast * tolerances[degree] / contrast.expected_size(term);
    // Where mu is continuous, the linear functions solve the problem round a corner too.
    const double at_corner =
        corner_tolerance * corner_nearness_[band_node] * (degree == 1 ? contrast.in_mu : contrast.in_either);

    notes.weights[term] =
        std::min(own.mu / std::sqrt(wanted * wanted + variance[term] + at_corner * at_corner),
                 heaviest_entry / largest[term]);
    const auto row = block.rows[term - 1];
    for (std::size_t k = 0; k <= right_side; ++k) row[k] = notes.weights[term] * by_column[k][term];
  }
  return block;
}

patch::TaylorForm Exactness::residual(const Block& block, const Notes& notes,
                                      std::span<const double> values) {
  patch::TaylorForm on_waves{};
  for (int term = 1; term < terms; ++term) {
    const auto row = block.rows[term - 1];
    double sum = -row.back();
    for (std::size_t k = 0; k < block.unknowns.size(); ++k) sum += row[k] * values[block.unknowns[k]];
    on_waves[term] = sum / notes.weights[term];
  }
  return patch::from_circular_waves(on_waves);
}

}  // namespace seamwave::schemes::conservative
