#include "schemes/cfm/method.hpp"

#include <fmt/core.h>

#include <cmath>

#include "seamwave/errors.hpp"

namespace seamwave::schemes::cfm {

namespace {

double within(std::string_view key, double value, double least, double most) {
  if (value >= least && value <= most) return value;
  throw InputError(
      fmt::format("{} = {} is out of range: give a value from {} to {}, or leave it at its default", key,
                  value, least, most));
}

/// The time interval is in units of the time that the fastest wave takes to cross a cell. The jump conditions
/// of higher order are time derivatives of the imposed ones, so an interval much shorter than the patch's
/// side leaves them loose, and modes of the interface grow many times faster. A longer one costs accuracy.
constexpr patch::Parameters second_order_defaults{.degree = 3,
                                                  .side = 7,
                                                  .earliest = -1.5,
                                                  .latest = 2.5,
                                                  .interface_weight = 10,
                                                  .fictitious_weight = 0.1};
constexpr patch::Parameters fourth_order_defaults{
    .degree = 4, .side = 7, .earliest = -3, .latest = 3, .interface_weight = 20, .fictitious_weight = 0.06};

}  // namespace

double courant_limit(Scheme scheme) {
  // The highest frequency is 2 sqrt(2) c / h at second order, and 7/6 of that at fourth. Leapfrog is stable
  // to omega dt = 2, and the multistep method to 1.88.
  return scheme == Scheme::cfm4 ? 1.88 / (2 * std::sqrt(2.0) * 7 / 6) : 1 / std::sqrt(2.0);
}

Method choose_method(const Settings& settings, double top_speed) {
  const bool fourth_order = settings.scheme == Scheme::cfm4;
  const patch::Parameters& defaults = fourth_order ? fourth_order_defaults : second_order_defaults;
  const PatchSettings& chosen = settings.patch;
  const int degree = static_cast<int>(
      within("degree", chosen.degree.value_or(defaults.degree), 2, patch::FieldBasis::max_degree));
  return {.fourth_order = fourth_order,
          .staircase = settings.staircase,
          .patch = {
              .degree = degree,
              .side = within("beta", chosen.beta.value_or(defaults.side), 3, 12),
              .earliest = defaults.earliest / top_speed,
              .latest = defaults.latest / top_speed,
              .interface_weight = within("cp", chosen.cp.value_or(defaults.interface_weight), 1e-6, 1e6),
              .fictitious_weight = within("cf", chosen.cf.value_or(defaults.fictitious_weight), 1e-8, 1e6)}};
}

}  // namespace seamwave::schemes::cfm
