#include "seamwave/settings.hpp"

#include <fmt/core.h>

#include <string>

#include "keys/words.hpp"
#include "seamwave/errors.hpp"

namespace seamwave {

std::string_view name_of(Scheme scheme) {
  if (const std::string_view name = keys::word_for(scheme); !name.empty()) return name;
  throw InputError(fmt::format("scheme = {} is no value of Scheme", static_cast<int>(scheme)));
}

Scheme scheme_named(std::string_view name) {
  std::string choices;
  for (const Scheme scheme : keys::values_of<Scheme>()) {
    const std::string_view known = keys::word_for(scheme);
    if (known == name) return scheme;
    choices += fmt::format("{}{}", choices.empty() ? "" : ", ", known);
  }
  throw InputError(fmt::format("scheme = \"{}\" is unknown: use one of {}", name, choices));
}

}  // namespace seamwave
