#include "verify/case.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "seamwave/errors.hpp"

namespace seamwave::verify {
namespace {

Fields plus_multiple(Fields sum, double factor, Fields term) {
  return {sum.x + factor * term.x, sum.y + factor * term.y, sum.z + factor * term.z};
}

Jumps plus_multiple(Jumps sum, double factor, Jumps term) {
  return {sum.a + factor * term.a, sum.b + factor * term.b, sum.c + factor * term.c, sum.d + factor * term.d};
}

template <class Where, class Value>
Value sum_of_terms(const SpaceTimeFunction<Where, Value>& function, const Where& where, double time) {
  Value sum = function.general ? function.general(where, time) : Value{};
  for (const auto& term : function.terms) sum = plus_multiple(sum, term.signal(time), term.profile(where));
  return sum;
}

/// linear_map(function(x / factor, t / factor)), with separable terms kept separable.
template <class Where, class Value, class Map>
SpaceTimeFunction<Where, Value> transformed(const SpaceTimeFunction<Where, Value>& function, double factor,
                                            Map linear_map) {
  const auto original = [factor](Where where) {
    where.at = {where.at.x / factor, where.at.y / factor};
    return where;
  };
  SpaceTimeFunction<Where, Value> result;
  for (const auto& term : function.terms) {
    result.terms.push_back(
        {[=, profile = term.profile](const Where& where) { return linear_map(profile(original(where))); },
         [factor, signal = term.signal](double time) { return signal(time / factor); }});
  }
  if (function.general) {
    result.general = [=, general = function.general](const Where& where, double time) {
      return linear_map(general(original(where), time / factor));
    };
  }
  return result;
}

/// Applies a linear map to every field of the case, and stretches their arguments by `factor`.
template <class Map>
void transform_fields(Case& target, double factor, Map linear_map) {
  Problem& problem = target.problem;
  for (FieldFunction* function : {&target.exact, &problem.history, &problem.boundary_values}) {
    *function = transformed(*function, factor, linear_map);
  }
  // A source stands beside first derivatives.
  problem.volume_source = transformed(problem.volume_source, factor, [=](Fields source) {
    return plus_multiple({}, 1 / factor, linear_map(source));
  });
  if (problem.initial_fields) {
    problem.initial_fields = [=, initial = problem.initial_fields](const Site& site) {
      return linear_map(initial({{site.at.x / factor, site.at.y / factor}, site.region}));
    };
  }
}

void stretch(Material& material, double factor) {
  for (Coefficient* coefficient : {&material.epsilon, &material.mu}) {
    if (coefficient->is_constant()) continue;
    *coefficient = [factor, original = *coefficient](Point at) {
      return original({at.x / factor, at.y / factor});
    };
  }
}

}  // namespace

Curve Star::curve() const {
  if (amplitude == 0) return Curve::circle(center, radius);
  return Curve::parametric([this](double angle) {
    return center + (radius + amplitude * std::sin(lobes * angle)) * Point{std::cos(angle), std::sin(angle)};
  });
}

Fields evaluate(const FieldFunction& function, const Site& site, double time) {
  return sum_of_terms(function, site, time);
}

Jumps evaluate(const JumpFunction& function, const SurfaceSite& site, double time) {
  return sum_of_terms(function, site, time);
}

Case scaled(const Case& original, double factor) {
  if (!(factor > 0) || !std::isfinite(factor)) {
    throw InputError(fmt::format("the scale factor is {}; give a positive, finite number", factor));
  }
  Case result = original;
  result.paper_name.clear();
  result.period *= factor;
  const Star& star = original.interface;
  result.interface = {factor * star.center, factor * star.radius, factor * star.amplitude, star.lobes};

  Problem& problem = result.problem;
  problem.domain.size = factor * problem.domain.size;
  problem.domain.center = factor * problem.domain.center;
  problem.domain.resolution /= factor;
  if (auto& box = problem.embedded_boundary) box = Box{factor * box->low, factor * box->high};
  problem.shapes.front().outline = result.interface.curve();
  stretch(problem.domain.background, factor);
  stretch(problem.shapes.front().material, factor);

  transform_fields(result, factor, [](Fields fields) { return fields; });
  problem.jumps = transformed(problem.jumps, factor, [](Jumps jumps) { return jumps; });
  return result;
}

Case dual(const Case& original) {
  Case result = original;
  Problem& problem = result.problem;
  const bool was_ez = problem.domain.polarization == Polarization::ez;
  problem.domain.polarization = was_ez ? Polarization::hz : Polarization::ez;
  for (Material* material : {&problem.domain.background, &problem.shapes.front().material}) {
    std::swap(material->epsilon, material->mu);
  }
  transform_fields(result, 1, [](Fields fields) { return Fields{-fields.x, -fields.y, fields.z}; });
  problem.jumps = transformed(problem.jumps, 1, [was_ez](Jumps jumps) {
    return was_ez ? Jumps{.a = -jumps.b, .b = jumps.a, .c = -jumps.d}
                  : Jumps{.a = jumps.b, .b = -jumps.a, .d = -jumps.c};
  });
  return result;
}

}  // namespace seamwave::verify
