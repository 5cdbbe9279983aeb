#include "seamwave/settings.hpp"

#include <fmt/core.h>

#include <array>
#include <string>

#include "seamwave/errors.hpp"

namespace seamwave {

namespace {

constexpr std::array<std::pair<Scheme, std::string_view>, 3> scheme_names{
    {{Scheme::cfm_yee, "cfm-yee"}, {Scheme::cfm4, "cfm4"}, {Scheme::conservative, "conservative"}}};

}  // namespace

std::string_view name_of(Scheme scheme) {
  for (const auto& [known, name] : scheme_names) {
    if (known == scheme) return name;
  }
  throw InputError(fmt::format("scheme = {} is no value of Scheme", static_cast<int>(scheme)));
}

Scheme scheme_named(std::string_view name) {
  std::string choices;
  for (const auto& [scheme, known] : scheme_names) {
    if (known == name) return scheme;
    choices += fmt::format("{}{}", choices.empty() ? "" : ", ", known);
  }
  throw InputError(fmt::format("scheme = \"{}\" is unknown: use one of {}", name, choices));
}

}  // namespace seamwave
