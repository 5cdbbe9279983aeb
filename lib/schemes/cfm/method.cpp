#include "schemes/cfm/method.hpp"

#include <fmt/core.h>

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

struct Defaults {
  int degree;
  double beta;
  double cp;
  double cf;
};
constexpr Defaults second_order_defaults{.degree = 3, .beta = 7, .cp = 10, .cf = 0.1};
constexpr Defaults fourth_order_defaults{.degree = 4, .beta = 7, .cp = 20, .cf = 0.06};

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
  const auto [earliest, latest] = interval_for(degree);
  return {.fourth_order = fourth_order,
          .staircase = settings.staircase,
          .patch = {.degree = degree,
                    .side = within("beta", chosen.beta.value_or(defaults.beta), 3, 12),
                    .earliest = earliest / top_speed,
                    .latest = latest / top_speed,
                    .interface_weight = within("cp", chosen.cp.value_or(defaults.cp), 1e-6, 1e6),
                    .fictitious_weight = within("cf", chosen.cf.value_or(defaults.cf), 1e-8, 1e6)}};
}

}  // namespace seamwave::schemes::cfm
