#include "schemes/cfm/method.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "seamwave/errors.hpp"

namespace seamwave::schemes::cfm {

namespace {

double within(std::string_view key, double value, double least, double most) {
  if (value >= least && value <= most) return value;
  throw InputError(
      fmt::format("{} = {} is out of range: give a value from {} to {}, or leave it at its default", key,
                  value, least, most));
}

/// A patch's time interval, in units of the time that the fastest wave takes to cross a cell. The jump
/// conditions of higher order are time derivatives of the imposed ones, so an interval much shorter than the
/// patch's side leaves them loose, and modes of the interface grow many times faster. A longer one costs
/// accuracy, the more so at a low degree.
std::pair<double, double> interval_for(int degree) {
  return degree < 4 ? std::pair{-1.5, 2.5} : std::pair{-3.0, 3.0};
}

/// `cp` and `cf` follow the paper's Remark 5, cp > cf > 0, but do not shrink with the grid, which would raise
/// rounding errors. `seamwave-bench convergence` sets them and the degree, one above the paper's.
struct Defaults {
  int degree;
  double cp;
  double cf;
};
constexpr Defaults second_order_defaults{.degree = 3, .cp = 10, .cf = 0.1};
constexpr Defaults fourth_order_defaults{.degree = 4, .cp = 20, .cf = 0.06};

/// A smaller patch feeds the long waves less and the short ones more, and only the short ones are easy to
/// damp. It also pays for the windows. Otherwise it has the paper's side, from section 4.1: with a
/// smaller one, the multistep method's parasitic waves grow at a high contrast.
double default_beta(bool fourth_order, int degree, bool is_damped) {
  return is_damped && !fourth_order && degree < 4 ? 5 : 7;
}

/// The weights only rank the polynomials by how well they solve the problem, so their values matter little.
patch::Parameters window_fit(int degree, double side, double top_speed) {
  const auto [earliest, latest] = interval_for(degree);
  const double half = (latest - earliest) / 2 / top_speed;
  return {degree, side, -half, half, 1, 0.01};
}

/// `seamwave-bench growth` sets these numbers: smaller or weaker windows leave modes that grow, and larger or
/// stronger ones lower a resonator's Q.
std::vector<Windows> windows_for(int degree, double strength, double top_speed) {
  if (strength == 0) return {};
  // A square has the patches' degree, so it keeps their order, and needs about that many nodes on either
  // side.
  const Windows squares{.fit = window_fit(degree, std::max(7, 2 * degree + 1), top_speed),
                        .rate = 0.2 * strength * top_speed,
                        .spacing = degree < 4 ? 5.5 : 6};
  // Those polynomials also fit a wave that bounces across a thin layer, which then hardly has a misfit. A low
  // degree finds it, and a narrow window spares the waves that run along the layer. A fine grid has no
  // strips.
  const Windows strips{.fit = window_fit(2, 9, top_speed),
                       .rate = 0.03 * strength * top_speed,
                       .spacing = 3,
                       .breadth = 3.2,
                       .thickest = 8.8};
  return {squares, strips};
}

}  // namespace

double courant_limit(Scheme scheme) {
  // The highest frequency is 2 sqrt(2) c / h at second order, and 7/6 of that at fourth. Leapfrog is stable
  // to omega dt = 2, and the multistep method to 1.88.
  return scheme == Scheme::cfm4 ? 1.88 / (2 * std::sqrt(2.0) * 7 / 6) : 1 / std::sqrt(2.0);
}

Method choose_method(const Settings& settings, double top_speed) {
  const bool fourth_order = settings.scheme == Scheme::cfm4;
  const Defaults& defaults = fourth_order ? fourth_order_defaults : second_order_defaults;
  const PatchSettings& chosen = settings.patch;
  const int degree = static_cast<int>(
      within("degree", chosen.degree.value_or(defaults.degree), 2, patch::FieldBasis::max_degree));
  // Twice the default is all that cfm4's default step has room for.
  const double damping = within("damping", chosen.damping.value_or(1), 0, 2);
  const double beta = chosen.beta.value_or(default_beta(fourth_order, degree, damping > 0));
  const auto [earliest, latest] = interval_for(degree);
  // A polynomial needs one line of nodes more than its degree.
  const double least_side = chosen.beta || damping == 0 ? beta : std::max(5, degree + 1);
  return {.fourth_order = fourth_order,
          .staircase = settings.staircase,
          .patch = {.degree = degree,
                    .side = within("beta", beta, 3, 12),
                    .earliest = earliest / top_speed,
                    .latest = latest / top_speed,
                    .interface_weight = within("cp", chosen.cp.value_or(defaults.cp), 1e-6, 1e6),
                    .fictitious_weight = within("cf", chosen.cf.value_or(defaults.cf), 1e-8, 1e6)},
          .least_side = least_side,
          .damping = windows_for(degree, settings.staircase ? 0 : damping, top_speed)};
}

}  // namespace seamwave::schemes::cfm
