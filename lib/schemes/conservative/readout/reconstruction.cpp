#include "schemes/conservative/readout/reconstruction.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/damped_fit.hpp"
#include "geometry/plane.hpp"
#include "schemes/conservative/readout/corner_fit.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr int points = 6;
constexpr double fit_radius = 3.45;
constexpr int fit_terms = patch::terms_up_to(5);
/// The size of a neglected term of degree 6, and the damping of degree 5, against the error of a node.
constexpr double neglected_size = 0.3;
constexpr double top_damping = 0.1;

/// A point that is nearer than this to an interface is not clearly in either medium.
constexpr double clear = 1e-5;

struct AxisWeights {
  int first = 0;
  int count = points;
  std::array<std::array<double, points + 1>, points> by_order{};  ///< [order of derivative][node]
};

/// Adds `share` of the derivatives at `at` of the Lagrange polynomials of six nodes, from `first` on.
void add_lagrange(AxisWeights& axis, double at, int first, double share) {
  for (int node = 0; node < points; ++node) {
    std::array<double, points> derivatives{1};
    for (int other = 0; other < points; ++other) {
      if (other == node) continue;
      const double value = at - (first + other + 0.5);
      for (int order = points - 1; order >= 0; --order) {
        derivatives[order] =
            (value * derivatives[order] + (order > 0 ? order * derivatives[order - 1] : 0)) / (node - other);
      }
    }
    for (int order = 0; order < points; ++order)
      axis.by_order[order][first - axis.first + node] += share * derivatives[order];
  }
}

/// From the six nearest nodes. On a node two sets are equally near, and their odd derivatives differ. Their
/// mean favours neither side; release 1 took the upper set.
AxisWeights axis_weights(double at, Revision revision) {
  const auto first_for = [](double place) { return static_cast<int>(std::floor(place)) - points / 2 + 1; };
  const int upper = first_for(at - 0.5 + 1e-9);
  const int lower = revision == Revision::release_1 ? upper : first_for(at - 0.5 - 1e-9);
  AxisWeights axis{lower, points + upper - lower};
  for (int first = lower; first <= upper; ++first) add_lagrange(axis, at, first, lower == upper ? 1 : 0.5);
  return axis;
}

/// Falls to zero at the edge of a fit, so that the fields do not jump as a point moves.
double closeness(Point at, grid::Node node) {
  const Point way = position_of(node) - at;
  return 1 - geometry::dot(way, way) / (fit_radius * fit_radius);
}

std::vector<grid::Node> nodes_about(Point at) {
  std::vector<grid::Node> nodes;
  nodes.reserve(band_points);
  for (int j = static_cast<int>(std::floor(at.y - fit_radius)); j < at.y + fit_radius; ++j) {
    for (int i = static_cast<int>(std::floor(at.x - fit_radius)); i < at.x + fit_radius; ++i) {
      if (closeness(at, {i, j}) > 1e-6) nodes.push_back({i, j});
    }
  }
  return nodes;
}

/// A least-squares fit, for the point `at`, of the local solutions about `origin` with their local errors.
class Fit {
 public:
  Fit(Point at, Point origin, const LocalError::Solution& local_error)
      : at_(at), origin_(origin), local_error_(local_error) {
    constexpr std::size_t most_nodes = 40;
    nodes_.reserve(most_nodes);
    trusts_.reserve(most_nodes);
    matrix_.values.reserve(most_nodes * fit_terms);
  }

  /// `spread` is null where the values are exact.
  void add(grid::Node node, const patch::TaylorForm& values, const patch::TaylorForm* spread) {
    // A node counts for less where the neglected terms of its local solutions, or their errors, are large.
    const auto squared = [](const double* first, int count) {
      return std::transform_reduce(first, first + count, first, 0.0);
    };
    const double doubt =
        1 + (spread != nullptr ? squared(spread->data(), fit_terms) : 0) +
        neglected_size * neglected_size * squared(&values[fit_terms], patch::taylor_terms - fit_terms);
    const double trust = trusts_.emplace_back(std::sqrt(closeness(at_, node) / doubt));
    nodes_.push_back(node);
    std::array<double, fit_terms> row{};
#pragma GCC unroll 21
    for (int term = 0; term < fit_terms; ++term) row[term] = trust * values[term];
    if (!local_error_.values.empty()) {
      const ErrorForm error = local_error_.at(node, origin_);
      for (std::size_t k = 0; k < error.size(); ++k) row[patch::terms_up_to(1) + k] += trust * error[k];
    }
    matrix_.values.insert(matrix_.values.end(), row.begin(), row.end());
  }

  NodeWeights weights_of(std::span<const patch::TaylorForm> forms) {
    // Degree 5 is only damped, so the fit is exact to degree 4. The lower degrees need a trace of damping
    // where no node lies in a thin shape.
    std::array<double, fit_terms> damping{};
    for (int term = 1; term < fit_terms; ++term)
      damping[term] = term < patch::terms_up_to(4) ? 1e-6 : top_damping;

    algebra::Rows functionals{fit_terms, std::vector<double>(forms.size() * fit_terms)};
    for (int k = 0; k < std::ssize(forms); ++k) {
      const patch::TaylorForm form = at_ == origin_ ? forms[k] : patch::recentred(forms[k], at_, origin_);
      std::copy_n(form.begin(), fit_terms, functionals[k].begin());
    }
    algebra::Rows weights = algebra::damped_fit_weights(matrix_, damping, functionals);
    for (int k = 0; k < std::ssize(forms); ++k)
      std::ranges::transform(trusts_, weights[k], weights[k].begin(), std::multiplies<>());
    return {std::move(nodes_), std::move(weights)};
  }

 private:
  Point at_;
  Point origin_;
  const LocalError::Solution& local_error_;
  std::vector<grid::Node> nodes_;
  std::vector<double> trusts_;
  algebra::Rows matrix_{fit_terms, {}};
};

}  // namespace

Reconstruction::Reconstruction(const Model& model, const WaveOperator& wave_operator, const Design& design,
                               const LocalSolutions& solutions)
    : model_(model),
      design_(design),
      solutions_(solutions),
      local_error_(model, wave_operator, design, solutions) {}

NodeWeights Reconstruction::weights(Point at, int region, std::span<const patch::TaylorForm> forms) const {
  const auto closest = model_.geometry.nearest(at, interpolation_radius);
  if (!closest) return interpolate(at, forms);
  // The local solutions start from a point that is clearly in the medium that is asked for.
  const int medium = model_.media[region];
  const bool is_inner = model_.media[closest->inner_region] == medium;
  const bool borders = is_inner || model_.media[closest->outer_region] == medium;
  const bool is_astray =
      geometry::distance(at, closest->at) < clear || model_.media[model_.geometry.region_at(at)] != medium;
  const Point origin =
      borders && is_astray ? closest->at + (is_inner ? -clear : clear) * closest->normal : at;
  if (auto found = fit_in_zone(at, origin, forms)) return std::move(*found);
  return fit(at, origin, forms);
}

NodeWeights Reconstruction::weights(grid::Node node, int region, std::span<const patch::TaylorForm> forms,
                                    const LocalError::Solution& local_error) const {
  const Point at = position_of(node);
  const int band_node = design_.band.nodes.find(node);
  const bool is_in_band = band_node != NodeSet::absent;
  if ((is_in_band && design_.band.distances[band_node] < clear) || solutions_.corners().covers(at))
    return weights(at, region, forms);

  // The nodes of this fit are just the points of a row.
  static_assert(kernels::reach_squared < fit_radius * fit_radius && fit_radius * fit_radius < 13);
  const RowCrossings crossings =
      is_in_band ? design_.crossings.of_row(model_, design_.band, band_node) : RowCrossings{};
  Fit fit(at, at, local_error);
  for (int point = 0; point < band_points; ++point) {
    const grid::Node other = neighbour_of(node, point);
    if (crossings.to(point).empty()) {
      fit.add(other, polynomials_at(point), nullptr);
    } else {
      const LocalValues local = solutions_.at(at, position_of(other), crossings.to(point));
      fit.add(other, local.values, &local.spread);
    }
  }
  return fit.weights_of(forms);
}

std::optional<NodeWeights> Reconstruction::fit_in_zone(Point at, Point origin,
                                                       std::span<const patch::TaylorForm> forms) const {
  const CornerZones& corners = solutions_.corners();
  const std::vector<int> zones = corners.nearest(at).zones;
  // A corner's solutions are not continued past an interface.
  if (zones.empty() || geometry::distance(at, origin) > 1e-3) return std::nullopt;
  const patch::CornerPatch::Place place = place_beside(model_, origin);

  NodeWeights result{nodes_about(at), {}};
  std::vector<TrustedNode> nodes;
  nodes.reserve(result.nodes.size());
  for (const grid::Node& node : result.nodes) nodes.push_back({node, std::sqrt(closeness(at, node))});
  result.weights = {static_cast<int>(nodes.size()), std::vector<double>(nodes.size() * forms.size())};
  for (const int zone : zones) {
    const auto weights = fit_at_corner(model_, corners, zone, place, nodes, forms);
    if (!weights) return std::nullopt;
    for (std::size_t k = 0; k < weights->values.size(); ++k)
      result.weights.values[k] += weights->values[k] / static_cast<double>(zones.size());
  }
  return result;
}

NodeWeights Reconstruction::interpolate(Point at, std::span<const patch::TaylorForm> forms) const {
  const AxisWeights x = axis_weights(at.x, model_.revision);
  const AxisWeights y = axis_weights(at.y, model_.revision);
  const int count = x.count * y.count;
  NodeWeights result{{}, {count, {}}};
  for (int k = 0; k < count; ++k) result.nodes.push_back({x.first + k % x.count, y.first + k / x.count});
  for (const patch::TaylorForm& form : forms) {
    const auto row = result.weights.add();
    for (int a = 0; a < points; ++a) {
      for (int b = 0; b < points && a + b <= patch::taylor_degree; ++b) {
        const double factor = form[patch::taylor_index(a, b)];
        for (int k = 0; k < count && factor != 0; ++k) {
          row[k] += factor * x.by_order[a][k % x.count] * y.by_order[b][k / x.count];
        }
      }
    }
  }
  return result;
}

NodeWeights Reconstruction::fit(Point at, Point origin, std::span<const patch::TaylorForm> forms) const {
  const LocalError::System system = local_error_.system_on({model_.lattice, origin, LocalError::radius});
  const LocalError::Solution local_error = local_error_.solve(system, origin);
  const geometry::Vicinity vicinity =
      model_.geometry.vicinity_of(geometry::merged(geometry::square_about(at, fit_radius), {origin, origin}));
  Fit fit(at, origin, local_error);
  for (const grid::Node& node : nodes_about(at)) {
    const Point target = position_of(node);
    const LocalValues local =
        solutions_.at(origin, target, model_.geometry.crossings(origin, target, vicinity));
    fit.add(node, local.values, &local.spread);
  }
  return fit.weights_of(forms);
}

}  // namespace seamwave::schemes::conservative
