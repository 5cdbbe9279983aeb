// The words for the values of each public enum, in files and in messages.
#pragma once

#include <string_view>
#include <vector>

#include "seamwave/problem.hpp"
#include "seamwave/settings.hpp"

namespace seamwave::keys {

// Each is empty for a number that is no value of the enum.

constexpr std::string_view word_for(Polarization polarization) {
  switch (polarization) {
    case Polarization::ez:
      return "Ez";
    case Polarization::hz:
      return "Hz";
  }
  return {};
}

constexpr std::string_view word_for(Boundary boundary) {
  switch (boundary) {
    case Boundary::periodic:
      return "periodic";
    case Boundary::pec:
      return "pec";
    case Boundary::dirichlet:
      return "dirichlet";
    case Boundary::pml:
      return "pml";
    case Boundary::absorber:
      return "absorber";
  }
  return {};
}

constexpr std::string_view word_for(Scheme scheme) {
  switch (scheme) {
    case Scheme::cfm_yee:
      return "cfm-yee";
    case Scheme::cfm4:
      return "cfm4";
    case Scheme::conservative:
      return "conservative";
  }
  return {};
}

template <class Enum>
concept Worded = requires(Enum value) {
  word_for(value);
};

template <Worded Enum>
std::vector<Enum> values_of() {
  std::vector<Enum> values;
  for (int k = 0; !word_for(static_cast<Enum>(k)).empty(); ++k) values.push_back(static_cast<Enum>(k));
  return values;
}

/// Whether a scene file may name the value.
constexpr bool is_in_files(Worded auto /*value*/) { return true; }
/// A Dirichlet wall needs Problem::boundary_values.
constexpr bool is_in_files(Boundary boundary) { return boundary != Boundary::dirichlet; }

}  // namespace seamwave::keys
