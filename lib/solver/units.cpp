#include "solver/units.hpp"

#include <fmt/core.h>

#include <cmath>

#include "keys/problem_keys.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::solver {

namespace {

void require_finite(double sum, std::string_view key, Point at) {
  if (std::isfinite(sum)) return;
  throw InputError(
      fmt::format("{} is {} at ({:.5g}, {:.5g}): it must be finite, there and a few cells past its region",
                  key, sum, at.x, at.y));
}

bool is_positive(double value) { return value > 0 && std::isfinite(value); }

Coefficient checked(const Coefficient& coefficient, const geometry::Frame& frame, const std::string& key) {
  if (coefficient.is_constant()) {
    if (is_positive(coefficient({}))) return coefficient;
    throw InputError(
        fmt::format("{} = {} is not positive and finite: metals and other dispersive or lossy materials "
                    "are not supported, so give a positive number",
                    key, coefficient({})));
  }
  return [coefficient, frame, key](Point cells) {
    const Point at = frame.to_user(cells);
    const double value = coefficient(at);
    if (is_positive(value)) return value;
    throw InputError(
        fmt::format("{} is {:.5g} at ({:.5g}, {:.5g}): make it positive and finite in its region, and "
                    "for a few cells around it",
                    key, value, at.x, at.y));
  };
}

}  // namespace

Units::Units(const geometry::Frame& frame, Polarization polarization)
    : frame_(frame), is_dual_(polarization == Polarization::hz) {}

Fields Units::dual(const Fields& fields) const {
  return is_dual_ ? Fields{-fields.x, -fields.y, fields.z} : fields;
}

Material Units::material(const Material& material, const std::string& key) const {
  Material result = material;
  keys::for_each_key(result, [&](const keys::Key& own, Coefficient& coefficient) {
    coefficient = checked(coefficient, frame_, fmt::format("{}.{}", key, own.name));
  });
  // Unpacked, since a new field needs its dual.
  auto& [epsilon, mu] = result;
  if (is_dual_) std::swap(epsilon, mu);
  return result;
}

Fields Units::convert(const Fields& fields, double factor, std::string_view key, Point at) const {
  require_finite(fields.x + fields.y + fields.z, key, at);
  return dual({factor * fields.x, factor * fields.y, factor * fields.z});
}

Jumps Units::convert(const Jumps& jumps, double factor, std::string_view key, Point at) const {
  require_finite(jumps.a + jumps.b + jumps.c + jumps.d, key, at);
  if (const double impossible = is_dual_ ? jumps.d : jumps.c; impossible != 0) {
    throw InputError(
        fmt::format("{}.{} is {:.5g} at ({:.5g}, {:.5g}), but the {} field of this polarization has no "
                    "normal part: make it 0, or change the polarization",
                    key, is_dual_ ? 'd' : 'c', impossible, at.x, at.y, is_dual_ ? "magnetic" : "electric"));
  }
  return is_dual_ ? Jumps{factor * jumps.b, -factor * jumps.a, 0, -factor * jumps.c}
                  : Jumps{factor * jumps.a, factor * jumps.b, 0, factor * jumps.d};
}

template <class Where, class Value>
SpaceTimeFunction<Where, Value> Units::translate(const SpaceTimeFunction<Where, Value>& function,
                                                 std::string_view key, double factor) const {
  const auto wrap = [&](const auto& user) {
    return [units = *this, user, key, factor](Where where, auto... time) {
      where.at = units.frame_.to_user(where.at);
      return units.convert(user(where, (time * units.frame_.spacing)...), factor, key, where.at);
    };
  };
  SpaceTimeFunction<Where, Value> result;
  for (const auto& term : function.terms) {
    if (!term.profile || !term.signal) {
      throw InputError(
          fmt::format("{}.terms[{}] lacks its profile or its signal: give both", key, result.terms.size()));
    }
    const auto signal = [user = term.signal, key, index = result.terms.size(),
                         h = frame_.spacing](double time) {
      const double value = user(time * h);
      if (std::isfinite(value)) return value;
      throw InputError(
          fmt::format("{}.terms[{}].signal is {} at time {:.5g}: make it finite, from a few steps before 0",
                      key, index, value, time * h));
    };
    result.terms.push_back({wrap(term.profile), signal});
  }
  if (function.general) result.general = wrap(function.general);
  return result;
}

std::function<Fields(const Site&)> Units::profile(const std::function<Fields(const Site&)>& profile,
                                                  std::string_view key) const {
  if (!profile) return {};
  return translate(FieldFunction{{{profile, [](double) { return 1.0; }}}, {}}, key, 1).terms[0].profile;
}

FieldFunction Units::fields(const FieldFunction& function, std::string_view key, double factor) const {
  return translate(function, key, factor);
}

JumpFunction Units::jumps(const JumpFunction& function) const { return translate(function, "jumps", 1); }

}  // namespace seamwave::solver
