// Let c be eps mu over the slowness, and a = 1 / mu. A circular wave p with m Laplacians in it is the last of
// a chain p_0, ..., p_m, with Laplacian p_j = p_(j-1) and p_0 harmonic. Its solution is
//
//   u_m = c^m p_m + sum over j of c^j (S_j[sigma_(m-j)] + D_j[tau_(m-j)]),
//
// with S_j and D_j the single and double layers of G_j = r^(2 j) (log r - 1 - ... - 1 / j) / (2 pi 4^j j!^2).
// Since Laplacian G_j = G_(j-1), any densities give Laplacian u_m = c u_(m-1) in every medium. Only D_0 jumps
// in value, so [u] = 0 gives tau_m outright. Only S_0 jumps in slope, so [a dn u] = 0 is an integral equation
// of the second kind for sigma_m, whose one matrix serves every wave.
#include "patch/corner/corner_patch.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

namespace seamwave::patch {

namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using std::numbers::inv_pi;

/// How many chains reach a level. Chain 0 starts from 1, and chains 2 n - 1 and 2 n from the two parts of
/// z^n.
constexpr int chains_at(int level) { return 2 * (CornerPatch::degree - 2 * level) + 1; }

/// The circular wave at a level of a chain.
constexpr int wave_of(int chain, int level) {
  const int order = (chain + 1) / 2;
  return terms_up_to(order + 2 * level - 1) + 2 * level + (chain > 0 && chain % 2 == 0 ? 1 : 0);
}

/// A number for each chain of a level, and a zero that fills the last vector register.
template <int level>
using Chains = Eigen::Array<double, chains_at(level) + 1, 1>;

template <int level>
struct Jet {
  Chains<level> value = Chains<level>::Zero();
  Chains<level> dx = value;
  Chains<level> dy = value;

  void add_gradient(Complex gradient, const Chains<level>& densities) {
    dx += gradient.real() * densities;
    dy += gradient.imag() * densities;
  }
  [[nodiscard]] Chains<level> along(Complex direction) const {
    return direction.real() * dx + direction.imag() * dy;
  }
};

/// A node of a panel, and the densities there by level. One that is not yet known is zero.
struct Source : Panel::Node {
  int inner_medium = 0;
  int outer_medium = 0;
  std::array<Chains<0>, 3> sigma;
  std::array<Chains<1>, 3> tau;
  std::array<Chains<1>, 3> tau_slope;  ///< along the interface
};

double dot(Complex a, Complex b) { return a.real() * b.real() + a.imag() * b.imag(); }

/// What a unit density at a node adds at a target, by the layers of G_j.
template <int j>
struct Kernel {
  static constexpr double factor = std::array{inv_pi / 2, inv_pi / 8, inv_pi / 128}[j];
  static constexpr double harmonic_sum = std::array{0.0, 1.0, 1.5}[j];

  Complex apart;
  const Panel::Node& node;
  const Panel::Weights& weights;

  /// Any unit of r serves. That of e cells keeps the layers small where they are used.
  [[nodiscard]] double logarithm() const { return weights.of_log - (1 + harmonic_sum) * node.weight; }
  [[nodiscard]] double power(int n) const {
    return n == 0 ? 1 : n == 1 ? std::norm(apart) : std::norm(apart) * std::norm(apart);
  }
  /// The gradient of G_j over `apart`, for j > 0.
  [[nodiscard]] double slope() const { return factor * power(j - 1) * (2 * j * logarithm() + node.weight); }

  [[nodiscard]] double single() const { return factor * power(j) * logarithm(); }
  [[nodiscard]] Complex single_gradient() const {
    return j == 0 ? factor * std::conj(weights.of_pole) : slope() * apart;
  }
  [[nodiscard]] double dipole() const { return -dot(node.normal, single_gradient()); }
  /// For j = 1.
  [[nodiscard]] Complex dipole_gradient() const {
    return -(slope() + factor * node.weight) * node.normal -
           factor * apart * std::conj(node.normal * weights.of_pole);
  }
};

/// A target, with its weights on every node.
struct View : Panel::Target {
  std::span<const Panel::Weights> weights;
};

}  // namespace

class CornerPatch::Densities {
 public:
  Densities(const geometry::Arrangement& geometry, std::span<const Medium> media, const CornerSite& site)
      : center(site.center), media_(media), layout_(lay_out_panels(geometry, media, site)) {
    slowness = slowness_of(geometry.region_at(center));
    Source blank;
    blank.sigma.fill(Chains<0>::Zero());
    blank.tau.fill(Chains<1>::Zero());
    blank.tau_slope = blank.tau;
    for (const Panel& panel : layout_.panels) {
      slowness = std::max({slowness, slowness_of(panel.inner_medium()), slowness_of(panel.outer_medium())});
      first_sources_.push_back(sources_.size());
      for (const Panel::Node& node : panel.nodes())
        sources_.push_back(
            {node, panel.inner_medium(), panel.outer_medium(), blank.sigma, blank.tau, blank.tau_slope});
    }

    const std::size_t count = sources_.size();
    std::vector<Panel::Weights> weights(count * count);
    std::vector<View> views;
    views.reserve(count);
    for (std::size_t k = 0; k < count; ++k)
      views.push_back(view_from({sources_[k].at, sources_[k].inner_medium},
                                std::span(weights).subspan(k * count, count)));
    std::vector<View> flux_views = views;
    std::vector<std::vector<Panel::Weights>> moments;
    Factors factors;
    // With one mu, the flux equation gives sigma outright.
    if (std::ranges::any_of(sources_, [&](const Source& source) { return flux_jump_at(source, 0) != 0; })) {
      for (const int panel : layout_.at_vertices) {
        const std::span<const Panel::Weights> rows =
            moments.emplace_back(moments_over(layout_.panels[panel]));
        for (std::size_t k = 0; k < rows.size() / count; ++k)
          flux_views[first_sources_[panel] + k].weights = rows.subspan(k * count, count);
      }
      factors = factor_flux_equation(flux_views);
    }
    solve<0>(views, flux_views, factors);
    solve<1>(views, flux_views, factors);
    solve<2>(views, flux_views, factors);
  }

  template <bool has_gradient>
  [[nodiscard]] Values evaluate(const Place& place) const {
    std::vector<Panel::Weights> weights(sources_.size());
    const View view = view_from({complex_of(place.at - center), place.medium}, weights);
    Values waves;
    const auto add = [&]<int level>(const Jet<level>& term, int power) {
      const double factor = power_of_c(place.medium, power);
      for (int chain = 0; chain < chains_at(level); ++chain) {
        waves.value[wave_of(chain, level)] += factor * term.value[chain];
        waves.dx[wave_of(chain, level)] += factor * term.dx[chain];
        waves.dy[wave_of(chain, level)] += factor * term.dy[chain];
      }
    };
    add(term_of<0, 0, has_gradient>(view), 0);
    add(term_of<1, 0, has_gradient>(view), 0);
    add(term_of<1, 1, has_gradient>(view), 1);
    add(term_of<2, 0, has_gradient>(view), 0);
    add(term_of<2, 1, has_gradient>(view), 1);
    add(term_of<2, 2, has_gradient>(view), 2);
    if (!has_gradient) return {from_circular_waves(waves.value)};
    return {from_circular_waves(waves.value), from_circular_waves(waves.dx), from_circular_waves(waves.dy)};
  }

  Point center;
  double slowness = 0;

 private:
  using Factors = std::optional<Eigen::PartialPivLU<MatrixXd>>;

  [[nodiscard]] double slowness_of(int medium) const { return media_[medium].epsilon * media_[medium].mu; }

  [[nodiscard]] double power_of_c(int medium, int power) const {
    const double c = slowness_of(medium) / slowness;
    return power == 0 ? 1 : power == 1 ? c : c * c;
  }

  /// The jump outward in c^power.
  [[nodiscard]] double jump_at(const Source& source, int power) const {
    return power_of_c(source.outer_medium, power) - power_of_c(source.inner_medium, power);
  }

  /// The jump outward in a c^power.
  [[nodiscard]] double flux_jump_at(const Source& source, int power) const {
    return power_of_c(source.outer_medium, power) / media_[source.outer_medium].mu -
           power_of_c(source.inner_medium, power) / media_[source.inner_medium].mu;
  }

  [[nodiscard]] View view_from(const Panel::Target& target, std::span<Panel::Weights> weights) const {
    for (std::size_t k = 0; k < layout_.panels.size(); ++k)
      layout_.panels[k].fill_weights(target, weights.subspan(first_sources_[k]));
    return {target, weights};
  }

  /// What multiplies c^power in the solutions of a level.
  template <int level, int power, bool has_gradient>
  [[nodiscard]] Jet<level> term_of(const View& view) const {
    constexpr int below = level - power;
    constexpr int size = Chains<level>::RowsAtCompileTime;
    Jet<level> term;
    for (std::size_t k = 0; k < sources_.size(); ++k) {
      const Source& source = sources_[k];
      const Kernel<power> kernel{view.at - source.at, source, view.weights[k]};
      const Chains<level> sigma = source.sigma[below].template head<size>();
      term.value += kernel.single() * sigma;
      if constexpr (has_gradient) term.add_gradient(kernel.single_gradient(), sigma);
      if constexpr (below > 0) {
        const Chains<level> tau = source.tau[below].template head<size>();
        term.value += kernel.dipole() * tau;
        if constexpr (has_gradient && power > 0) term.add_gradient(kernel.dipole_gradient(), tau);
        // By parts, the gradient of D_0[tau] is that of S_0[d tau / ds], turned by a right angle.
        const Complex pole = kernel.single_gradient();
        if constexpr (has_gradient && power == 0)
          term.add_gradient({pole.imag(), -pole.real()}, source.tau_slope[below].template head<size>());
      }
    }
    if constexpr (below == 0) add_waves(view.at, has_gradient, term);
    if constexpr (below > 0 && power == 0 && has_gradient) add_vortices(view.at, term);
    return term;
  }

  template <int level>
  static void add_waves(Complex at, bool has_gradient, Jet<level>& term) {
    const TaylorForm value = value_at(point_of(at));
    const auto add = [](const TaylorForm& form, Chains<level>& part) {
      const TaylorForm waves = on_circular_waves(form);
      for (int chain = 0; chain < chains_at(level); ++chain) part[chain] += waves[wave_of(chain, level)];
    };
    add(value, term.value);
    if (!has_gradient) return;
    add(of_derivative(value, 1, 0), term.dx);
    add(of_derivative(value, 0, 1), term.dy);
  }

  /// What the integration by parts leaves at the ends where an interface is cut off.
  template <int level>
  void add_vortices(Complex at, Jet<level>& term) const {
    for (const auto& [number, t] : layout_.ends) {
      const Panel& panel = layout_.panels[number];
      const Complex apart = at - panel.arc().at(t);
      const Complex vortex = t * Kernel<0>::factor / std::norm(apart) * Complex{-apart.imag(), apart.real()};
      const auto weights = panel.interpolation(t);
      for (std::size_t k = 0; k < panel.nodes().size(); ++k) {
        term.add_gradient(weights[k] * vortex, sources_[first_sources_[number] + k]
                                                   .tau[level]
                                                   .template head<Chains<level>::RowsAtCompileTime>());
      }
    }
  }

  /// At a vertex the slopes of S_0 and D_0 are singular, and to balance them at the nodes alone would leave a
  /// net
  /// source there. So a panel at one balances their moments. These are the weights that give them, node by
  /// node.
  [[nodiscard]] std::vector<Panel::Weights> moments_over(const Panel& panel) const {
    const std::size_t count = sources_.size();
    std::vector<Panel::Weights> moments(panel.nodes().size() * count);
    std::vector<Panel::Weights> weights(count);
    for (const auto& [t, weight] : panel.rule_for_singular_ends()) {
      const View view = view_from({panel.arc().at(t), panel.inner_medium()}, weights);
      const Complex scaled_normal = Complex{0, -weight} * panel.arc().velocity(t);
      const auto lagrange = panel.interpolation(t);
      for (std::size_t k = 0; k < panel.nodes().size(); ++k) {
        const Panel::Node& node = panel.nodes()[k];
        const Complex share = lagrange[k] / node.weight * scaled_normal * std::conj(node.normal);
        for (std::size_t source = 0; source < count; ++source)
          moments[k * count + source].of_pole += share * view.weights[source].of_pole;
      }
    }
    return moments;
  }

  /// The jump in a dn S_0[sigma], over the outer a. The views give the inner limit of dn S_0[sigma], and the
  /// outer one is that plus sigma.
  [[nodiscard]] Factors factor_flux_equation(std::span<const View> views) const {
    const Index count = std::ssize(sources_);
    MatrixXd matrix(count, count);
    for (Index row = 0; row < count; ++row) {
      const Source& target = sources_[row];
      const double jump = media_[target.outer_medium].mu * flux_jump_at(target, 0);
      for (Index column = 0; column < count; ++column) {
        const Kernel<0> kernel{target.at - sources_[column].at, sources_[column], views[row].weights[column]};
        matrix(row, column) = jump * dot(target.normal, kernel.single_gradient()) + (row == column ? 1 : 0);
      }
    }
    return Eigen::PartialPivLU<MatrixXd>(matrix);
  }

  template <int level>
  void solve(std::span<const View> views, std::span<const View> flux_views, const Factors& factors) {
    constexpr int size = Chains<level>::RowsAtCompileTime;
    MatrixXd missing = MatrixXd::Zero(std::ssize(sources_), size);
    const auto add = [&](std::size_t k, const Jet<level>& term, int power) {
      Source& source = sources_[k];
      const Chains<level> flux =
          media_[source.outer_medium].mu * flux_jump_at(source, power) * term.along(source.normal);
      for (int chain = 0; chain < size; ++chain) missing(k, chain) -= flux[chain];
      if constexpr (level > 0) {
        source.tau[level].template head<size>() += jump_at(source, power) * term.value;
        source.tau_slope[level].template head<size>() +=
            jump_at(source, power) * term.along(Complex{0, 1} * source.normal);
      }
    };
    for (std::size_t k = 0; k < sources_.size(); ++k) {
      if constexpr (level > 1) add(k, term_of<level, 2, true>(views[k]), 2);
      if constexpr (level > 0) add(k, term_of<level, 1, true>(views[k]), 1);
    }
    // The last term needs the whole of tau.
    for (std::size_t k = 0; k < sources_.size() && factors; ++k)
      add(k, term_of<level, 0, true>(flux_views[k]), 0);
    const MatrixXd sigma = factors ? factors->solve(missing) : missing;
    for (std::size_t k = 0; k < sources_.size(); ++k) {
      for (int chain = 0; chain < size; ++chain) sources_[k].sigma[level][chain] = sigma(k, chain);
    }
  }

  std::span<const Medium> media_;
  PanelLayout layout_;
  std::vector<Source> sources_;
  std::vector<std::size_t> first_sources_;  // by panel
};

CornerPatch::CornerPatch(const geometry::Arrangement& geometry, std::span<const Medium> media,
                         const CornerSite& site)
    : densities_(std::make_unique<Densities>(geometry, media, site)) {}

CornerPatch::~CornerPatch() = default;

Point CornerPatch::center() const { return densities_->center; }

double CornerPatch::slowness() const { return densities_->slowness; }

TaylorForm CornerPatch::value(const Place& place) const { return densities_->evaluate<false>(place).value; }

CornerPatch::Values CornerPatch::with_gradient(const Place& place) const {
  return densities_->evaluate<true>(place);
}

}  // namespace seamwave::patch
