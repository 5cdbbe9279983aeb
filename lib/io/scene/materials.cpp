#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/scene/limits.hpp"
#include "io/scene/read_keys.hpp"
#include "io/scene/sections.hpp"

namespace seamwave::io {
namespace {

[[noreturn]] void refuse_physics(const Entry& entry, std::string_view physics) {
  entry.refuse(fmt::format(", and {} are not supported; give a real, positive number or a formula in x and y",
                           physics));
}

void refuse_complex_or_dispersive(const Entry& entry) {
  if (entry.is(Value::Type::list)) refuse_physics(entry, "complex or anisotropic materials");
  if (entry.is(Value::Type::table)) refuse_physics(entry, "complex or dispersive materials");
  constexpr std::array dispersive{"f",     "w",     "freq",    "frequency", "omega", "lambda", "wavelength",
                                  "drude", "debye", "lorentz", "metal",     "gold",  "silver"};
  for (const std::string& name : names_in(entry.value().text)) {
    if (name == "i" || name == "j" || name == "im") refuse_physics(entry, "complex (lossy) materials");
    if (std::ranges::find(dispersive, name) != dispersive.end())
      refuse_physics(entry, "dispersive materials");
  }
}

Coefficient read_coefficient(const Entry& entry) {
  refuse_complex_or_dispersive(entry);
  double value = 0;
  if (entry.is(Value::Type::text)) {
    const Expression formula = entry.expression({"x", "y"});
    if (!formula.is_constant()) return [formula](Point at) { return formula(at.x, at.y); };
    value = formula(0);
  } else {
    value = entry.number();
  }
  if (value <= 0) refuse_physics(entry, "zero or negative values, as of metals,");
  if (!(value >= 1 / limits::magnitude && value <= limits::magnitude)) {
    entry.refuse(
        fmt::format("; give a finite value from {:g} to {:g}", 1 / limits::magnitude, limits::magnitude));
  }
  return value;
}

/// An index that is not positive keeps its sign, so that the solver refuses it.
Coefficient epsilon_of(const Coefficient& index) {
  const auto square = [index](Point at) {
    const double n = index(at);
    return n * std::abs(n);
  };
  return index.is_constant() ? Coefficient(square({})) : Coefficient(square);
}

}  // namespace

void read_value(const Entry& entry, const keys::Key& /*key*/, Coefficient& coefficient) {
  coefficient = read_coefficient(entry);
}

void finish_material(const Entry& table, Scheme scheme, Material& material) {
  table.exclude("index", "epsilon");
  table.exclude("index", "mu");
  const std::optional<Entry> index = table.find("index");
  if (index) material.epsilon = epsilon_of(read_coefficient(*index));
  if (scheme != Scheme::conservative) return;
  keys::for_each_key(material, [&](const keys::Key& key, const Coefficient& coefficient) {
    if (coefficient.is_constant()) return;
    const Entry formula = index ? *index : table.need(key.name, key.help);
    formula.refuse(
        ", a graded material, which the conservative scheme (the default) does not take; put "
        "scheme = \"cfm4\" under [run], or pass --scheme cfm4");
  });
}

}  // namespace seamwave::io
