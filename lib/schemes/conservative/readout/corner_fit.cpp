#include "schemes/conservative/readout/corner_fit.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/damped_fit.hpp"

namespace seamwave::schemes::conservative {

namespace {

constexpr int terms = patch::terms_up_to(patch::CornerPatch::degree);

/// By degree: the error of a node, over the size that a solution is expected to have.
constexpr std::array dampings{0.0, 1e-4, 1e-3, 1e-2, 0.1, 1.0};

/// Writes a form on the polynomial about a point as one on the patch's p. Near the point, each Laplacian of
/// u[p] is c u[Laplacian p], so the form is a sum over m of the value and the gradient of c^m u[Laplacian^m
/// p].
std::optional<patch::TaylorForm> on_solutions(const patch::TaylorForm& form,
                                              patch::CornerPatch::Values values, double c) {
  patch::TaylorForm result{};
  patch::TaylorForm rest = form;
  patch::TaylorForm laplacians = patch::value_at({});
  for (int m = 0; 2 * m <= patch::taylor_degree; ++m) {
    const auto take = [&](int dx, int dy, patch::TaylorForm& of_solutions) {
      const double factor =
          2 * m + dx + dy > patch::taylor_degree ? 0 : form[patch::taylor_index(2 * m + dx, dy)];
      rest = patch::combine(1, rest, -factor, patch::of_derivative(laplacians, dx, dy));
      result = patch::combine(1, result, factor * std::pow(c, m), of_solutions);
      of_solutions = patch::of_laplacian(of_solutions);
    };
    take(0, 0, values.value);
    take(1, 0, values.dx);
    take(0, 1, values.dy);
    laplacians = patch::of_laplacian(laplacians);
  }
  const auto size_of = [](const patch::TaylorForm& entries) {
    const auto [least, most] = std::ranges::minmax(entries);
    return std::max(-least, most);
  };
  return size_of(rest) <= 1e-12 * size_of(form) ? std::optional(result) : std::nullopt;
}

}  // namespace

std::optional<algebra::Rows> fit_at_corner(const Model& model, const CornerZones& corners, int zone,
                                           const patch::CornerPatch::Place& place,
                                           std::span<const TrustedNode> nodes,
                                           std::span<const patch::TaylorForm> forms) {
  const patch::CornerPatch& patch = corners.patch(zone);
  // The damping is on circular waves about the place, so that it prefers no direction.
  const auto append = [&](algebra::Rows& rows, double factor, const patch::TaylorForm& form) {
    const patch::TaylorForm waves =
        patch::on_circular_waves(patch::recentred(form, patch.center(), place.at));
    std::ranges::transform(std::span(waves).first(terms), rows.add().begin(),
                           [&](double value) { return factor * value; });
  };

  const Medium medium = medium_in(model, place.medium);
  const patch::CornerPatch::Values values = patch.with_gradient(place);
  algebra::Rows functionals{terms, {}};
  for (const patch::TaylorForm& form : forms) {
    const auto functional = on_solutions(form, values, medium.epsilon * medium.mu / patch.slowness());
    if (!functional) return std::nullopt;
    append(functionals, 1, *functional);
  }

  algebra::Rows matrix{terms, {}};
  for (const auto& [node, trust] : nodes) append(matrix, trust, corners.values(zone, node));
  std::array<double, terms> damping{};
  for (int term = 1; term < terms; ++term) damping[term] = dampings[patch::degree_of_term(term)];

  algebra::Rows weights = algebra::damped_fit_weights(matrix, damping, functionals);
  for (int form = 0; form < weights.count(); ++form) {
    std::ranges::transform(nodes, weights[form], weights[form].begin(),
                           [](const TrustedNode& node, double weight) { return node.trust * weight; });
  }
  return weights;
}

}  // namespace seamwave::schemes::conservative
