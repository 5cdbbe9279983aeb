#include "schemes/cfm/method.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstdlib>

#include "seamwave/errors.hpp"

namespace seamwave::schemes::cfm {

namespace {

double within(std::string_view key, double value, double least, double most) {
  if (value >= least && value <= most) return value;
  throw InputError(fmt::format("{} = {} is out of range: give a value from {} to {}, or leave it at its default", key,
                               value, least, most));
}
double env(const char* name, double fallback) { const char* v = std::getenv(name); return v ? std::atof(v) : fallback; }

}  // namespace

double courant_limit(Scheme scheme) {
  // The highest frequency is 2 sqrt(2) c / h at second order, and 7/6 of that at fourth. Leapfrog is stable to
  // omega dt = 2, and the multistep method to 1.88.
  return scheme == Scheme::cfm4 ? 1.88 / (2 * std::sqrt(2.0) * 7 / 6) : 1 / std::sqrt(2.0);
}

Method choose_method(const Settings& settings, double dt) {
  const bool fourth_order = settings.scheme == Scheme::cfm4;
  const PatchSettings& chosen = settings.patch;
  const int degree = static_cast<int>(
      within("degree", chosen.degree.value_or(fourth_order ? 4 : 3), 2, patch::FieldBasis::max_degree));
  return {.fourth_order = fourth_order,
          .staircase = settings.staircase,
          .patch = {.degree = degree,
                    .side = within("beta", chosen.beta.value_or(7), 3, 12),
                    .earliest = env("T0", -1) * dt,
                    .latest = env("T1", 0.5) * dt,
                    .interface_weight = within("cp", chosen.cp.value_or(1), 1e-6, 1e6),
                    .fictitious_weight = within("cf", chosen.cf.value_or(0.01), 1e-8, 1e6)}};
}

}  // namespace seamwave::schemes::cfm
