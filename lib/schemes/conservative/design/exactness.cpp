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

/// The same on a corner's solutions, which each hold singular parts of every degree. `bench corners` sets
/// them.
constexpr std::array zone_tolerances{0.0, 3e-5, 3e-4, 3e-3, 0.04, 0.3};
/// About a corner that has no zone, the rows stay near the averaged ones.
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

/// The form u -> value((L + dt^2 L^2 / 12) u), where L acts on the polynomials as Laplacian / slowness.
patch::TaylorForm corrected_wave_operator(const patch::TaylorForm& value, double slowness, double dt) {
  const patch::TaylorForm laplacian = patch::of_laplacian(value);
  return patch::combine(1 / slowness, laplacian, 1 / slowness * time_correction({slowness, 1}, dt),
                        patch::of_laplacian(laplacian));
}

}  // namespace

Exactness::Exactness(const Model& model, const Band& band, const PairCrossings& crossings,
                     const SubpixelAveraging& averaged, const Unknowns& unknowns,
                     const LocalSolutions& solutions)
    : model_(model),
      band_(band),
      crossings_(crossings),
      averaged_(averaged),
      unknowns_(unknowns),
      solutions_(solutions),
      corner_nearness_(band.nodes.size()) {
  for (int point = 0; point < band_points; ++point)
    waves_[point] = patch::on_circular_waves(polynomials_at(point));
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

double Exactness::share_of_neighbour(int band_node, int point,
                                     std::span<const geometry::Crossing> crossings) const {
  if (crossings.empty()) return 0.5;
  const Point first = crossings.front().point.at;
  const bool is_own_curve =
      geometry::distance(first, band_.closest_points[band_node].at) <
      geometry::distance(first, band_.closest_point_of(model_.lattice, band_node, point).at);
  return is_own_curve ? 0 : 1;
}

struct Exactness::Columns {
  /// Lists the node's unknowns in the block.
  Columns(const Model& model, const Unknowns& unknowns, int band_node, grid::Node node, Block& block) {
    const auto& numbers = unknowns.numbers[band_node];
    // Across a mirror wall, two points of a row may be one unknown.
    const grid::NodeRange domain = model.lattice.updated(Component::z);
    const bool is_near_wall = !domain.contains({node.i - kernels::reach, node.j - kernels::reach}) ||
                              !domain.contains({node.i + kernels::reach, node.j + kernels::reach});
    block.unknowns.reserve(band_points);
    for (int point = 0; point < band_points; ++point) {
      if (numbers[point] == Unknowns::fixed) continue;
      scales[point] = unknowns.scales[numbers[point]];
      of_point[point] = is_near_wall
                            ? std::ranges::find(block.unknowns, numbers[point]) - block.unknowns.begin()
                            : block.unknowns.size();
      if (of_point[point] == block.unknowns.size()) block.unknowns.push_back(numbers[point]);
    }
    right_side = block.unknowns.size();
    block.rows.columns = static_cast<int>(right_side) + 1;
    clear();
  }

  void clear() { std::fill_n(values.begin(), right_side + 1, patch::TaylorForm{}); }

  /// `form` is what the entry of a point multiplies.
  void add(int point, double averaged_entry, const patch::TaylorForm& form) {
    add_waves(point, averaged_entry, patch::on_circular_waves(form));
  }

  void add_waves(int point, double averaged_entry, const patch::TaylorForm& waves) {
    const auto add_to = [&](patch::TaylorForm& column, double factor) {
      for (int term = 1; term < terms; ++term) column[term] += factor * waves[term];
    };
    if (averaged_entry != 0) add_to(values[right_side], -averaged_entry);
    add_to(values[of_point[point]], scales[point]);
  }

  void add_to_right_side(double factor, const patch::TaylorForm& form) {
    values[right_side] = patch::combine(1, values[right_side], factor, patch::on_circular_waves(form));
  }

  /// Adds a row for each local solution but the constant, on which any row that sums to zero is exact.
  /// `weights` are lowered to what is safe.
  void append_to(Block& block, double mu, patch::TaylorForm& weights) const {
    patch::TaylorForm largest{};
    largest.fill(mu / heaviest_entry);
    for (std::size_t k = 0; k <= right_side; ++k) {
      for (int term = 1; term < terms; ++term)
        largest[term] = std::max(largest[term], std::abs(values[k][term]));
    }
    const int first = block.rows.count();
    block.rows.values.resize((right_side + 1) * (first + terms - 1));
    for (int term = 1; term < terms; ++term) {
      weights[term] = std::min(weights[term], heaviest_entry / largest[term]);
      const auto row = block.rows[first + term - 1];
      for (std::size_t k = 0; k <= right_side; ++k) row[k] = weights[term] * values[k][term];
    }
  }

  std::array<std::size_t, band_points> of_point{};
  std::array<double, band_points> scales{};
  std::size_t right_side = 0;  ///< the column after those of the unknowns
  std::array<patch::TaylorForm, band_points + 1> values;
};

Block Exactness::equations(int band_node, double slack, Share share, Notes& notes) const {
  const grid::Node node = band_.nodes[band_node];
  Block block{position_of(node)};
  Columns columns(model_, unknowns_, band_node, node, block);
  const std::vector<int> zones = solutions_.corners().nearest(block.position).zones;
  notes.is_at_corner = !zones.empty();
  if (zones.empty()) add_smooth_equations(band_node, slack, share, columns, block, notes);
  for (const int zone : zones)
    add_corner_equations(band_node, zone, slack * std::sqrt(zones.size()), columns, block);
  return block;
}

void Exactness::add_corner_equations(int band_node, int zone, double slack, Columns& columns,
                                     Block& block) const {
  const grid::Node node = band_.nodes[band_node];
  const CornerZones& corners = solutions_.corners();
  const patch::CornerPatch& patch = corners.patch(zone);
  const auto about_node = [&](const patch::TaylorForm& form) {
    return patch::recentred(form, patch.center(), block.position);
  };

  columns.clear();
  const patch::TaylorForm own = corners.values(zone, node);
  columns.add(center_point, averaged_.mass(band_node),
              about_node(corrected_wave_operator(own, patch.slowness(), model_.dt)));
  for (int point = 0; point < band_points; ++point) {
    const double entry = averaged_.row(band_node)[point];
    if (point == center_point || (columns.scales[point] == 0 && entry == 0)) continue;
    columns.add(point, entry,
                about_node(patch::combine(1, corners.values(zone, neighbour_of(node, point)), -1, own)));
  }

  const double mu = band_.media[band_node].mu;
  patch::TaylorForm weights{};
  for (int term = 1; term < terms; ++term)
    weights[term] = mu / (slack * zone_tolerances[patch::degree_of_term(term)]);
  columns.append_to(block, mu, weights);
}

void Exactness::add_smooth_equations(int band_node, double slack, Share share, Columns& columns, Block& block,
                                     Notes& notes) const {
  const StiffnessRow& averaged_row = averaged_.row(band_node);
  const grid::Node node = band_.nodes[band_node];
  const Medium own = band_.media[band_node];
  const auto& numbers = unknowns_.numbers[band_node];
  const bool is_guest = share.pieces != nullptr && share.pieces->owners[band_node] != share.piece;
  const auto shared_points =
      share.pieces != nullptr ? share.pieces->shared_points[band_node] : std::bitset<band_points>();
  const StiffnessRow bulk = shared_points.any() ? bulk_row(own, model_.dt) : StiffnessRow{};
  columns.add(center_point, is_guest ? 0 : averaged_.mass(band_node),
              corrected_wave_operator(patch::value_at({}), own.epsilon * own.mu, model_.dt));

  Contrast contrast{own};
  contrast.include(medium_in(model_, band_.closest_points[band_node].inner_region));
  contrast.include(medium_in(model_, band_.closest_points[band_node].outer_region));
  patch::TaylorForm variance{};
  const RowCrossings row_crossings = crossings_.of_row(model_, band_, band_node);
  for (int point = 0; point < band_points; ++point) {
    const bool counts = numbers[point] != Unknowns::fixed || averaged_row[point] != 0 || shared_points[point];
    if (point == center_point || !counts) continue;
    const auto crossings = row_crossings.to(point);
    if (crossings.empty() && !shared_points[point]) {
      columns.add_waves(point, is_guest ? 0 : averaged_row[point], waves_[point]);
      continue;
    }
    const LocalValues local =
        solutions_.at(block.position, position_of(neighbour_of(node, point)), crossings);
    columns.add(point, is_guest ? 0 : averaged_row[point], local.values);
    if (shared_points[point] &&
        (!is_guest || share.pieces->owners[band_.neighbours[band_node][point]] == share.piece)) {
      // The bulk's row is exact on polynomials, so a point causes the residual by which it differs from that.
      columns.add_to_right_side(
          (is_guest ? -1 : 1) * share_of_neighbour(band_node, point, crossings),
          patch::combine(averaged_row[point], local.values, -bulk[point], polynomials_at(point)));
    }
    if (crossings.empty()) continue;

    for (const auto& [fraction, outward, passed] : crossings) {
      contrast.include(medium_in(model_, outward ? passed.outer_region : passed.inner_region));
    }
    notes.sees_thin_layer = notes.sees_thin_layer || (has_thin_layer(crossings) &&
                                                      !solutions_.corners().covers(crossings[0].point.at));
    const double coupling =
        blend_gain * own.mu * (std::abs(averaged_row[point]) + typical_change * columns.scales[point]);
    const patch::TaylorForm spread = patch::on_circular_waves(local.spread);
    for (int term = 1; term < terms; ++term)
      variance[term] += coupling * coupling * spread[term] * spread[term];
  }

  for (int term = 1; term < terms; ++term) {
    const int degree = patch::degree_of_term(term);
    const double for_contrast = degree < 3 ? 1 : std::max(1.0, contrast.largest_ratio / mild_ratio);
    const double wanted = slack * for_contrast * tolerances[degree] / contrast.expected_size(term);
    // Where mu is continuous, the linear functions solve the problem round a corner too.
    const double at_corner =
        corner_tolerance * corner_nearness_[band_node] * (degree == 1 ? contrast.in_mu : contrast.in_either);

    notes.weights[term] = own.mu / std::sqrt(wanted * wanted + variance[term] + at_corner * at_corner);
  }
  columns.append_to(block, own.mu, notes.weights);
}

patch::TaylorForm Exactness::residual(const Block& block, const Notes& notes,
                                      std::span<const double> values) {
  patch::TaylorForm on_waves{};
  if (notes.is_at_corner) return on_waves;
  for (int term = 1; term < terms; ++term) {
    const auto row = block.rows[term - 1];
    double sum = -row.back();
    for (std::size_t k = 0; k < block.unknowns.size(); ++k) sum += row[k] * values[block.unknowns[k]];
    on_waves[term] = sum / notes.weights[term];
  }
  return patch::from_circular_waves(on_waves);
}

}  // namespace seamwave::schemes::conservative
