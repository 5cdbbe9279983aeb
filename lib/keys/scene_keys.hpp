// The keys of all that a Scene adds to its Problem.
#pragma once

#include "keys/problem_keys.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::keys {

constexpr std::string_view list_help = "a list, or a range such as {from = 0.3, to = 1.2, count = 10}";
/// Of the frequencies of a spectrum.
constexpr Rules spectrum_rules{.dimension = Dimension::frequency, .positive = true, .required = true};

template <>
struct Declaration<ProbeMonitor> {
  static constexpr std::string_view kind = "probe";
  static constexpr std::tuple rows{
      in_file(&ProbeMonitor::position, "position", "the point to record, [x, y]", position_rules),
  };
};
static_assert(Declared<ProbeMonitor>);

template <>
struct Declaration<EnergyMonitor> {
  static constexpr std::string_view kind = "energy";
  static constexpr std::tuple<> rows{};
};
static_assert(Declared<EnergyMonitor>);

template <>
struct Declaration<FieldMonitor> {
  static constexpr std::string_view kind = "field";
  static constexpr std::tuple rows{
      in_file(&FieldMonitor::frequencies, "frequencies", list_help,
              {.dimension = Dimension::frequency, .positive = true, .stored = Stored::always}),
      in_file(&FieldMonitor::times, "times", list_help,
              {.dimension = Dimension::length, .stored = Stored::always}),
  };
};
static_assert(Declared<FieldMonitor>);

template <>
struct Declaration<FluxMonitor> {
  static constexpr std::string_view kind = "flux";
  static constexpr Rules end{
      .dimension = Dimension::length, .required = true, .alternative = "box", .stored_as = "ends"};
  static constexpr std::tuple rows{
      in_file(&FluxMonitor::from, "from", "the start of the segment, [x, y], or a box", end),
      in_file(&FluxMonitor::to, "to", "the end of the segment, [x, y]", end),
      in_file(&FluxMonitor::frequencies, "frequencies", list_help, spectrum_rules),
      // A file sets it by giving `box`, and a checkpoint records it in the kind.
      in_code(&FluxMonitor::is_box, "is_box", "whether the ends are opposite corners",
              {.stored = Stored::never}),
  };
};
static_assert(Declared<FluxMonitor>);

template <>
struct Declaration<ScatteringMonitor> {
  static constexpr std::string_view kind = "scattering";
  static constexpr std::tuple rows{
      in_file(&ScatteringMonitor::frequencies, "frequencies", list_help, spectrum_rules),
  };
};
static_assert(Declared<ScatteringMonitor>);

template <>
struct Declaration<ResonanceMonitor> {
  static constexpr std::string_view kind = "resonances";
  static constexpr std::string_view band = "[lowest frequency, highest frequency]";
  static constexpr std::tuple rows{
      in_file(&ResonanceMonitor::position, "position", "the point to record, [x, y]", position_rules),
      in_file(&ResonanceMonitor::low_frequency, "band", band,
              {.dimension = Dimension::frequency, .required = true, .part = Part::first}),
      in_file(&ResonanceMonitor::high_frequency, "band", band,
              {.dimension = Dimension::frequency, .positive = true, .required = true, .part = Part::second}),
  };
};
static_assert(Declared<ResonanceMonitor>);

template <>
struct Declaration<Stop> {
  static constexpr std::tuple rows{
      in_file(&Stop::time, "time", "when to stop, or a decay such as 1e-8",
              {.dimension = Dimension::length, .positive = true, .required = true, .alternative = "decay"}),
      in_file(&Stop::decay, "decay", "the share of the peak energy at which to stop", {.positive = true}),
  };
};
static_assert(Declared<Stop>);

template <>
struct Declaration<PatchSettings> {
  static constexpr std::tuple rows{
      in_code(&PatchSettings::degree, "degree", "the degree of the space-time polynomials"),
      in_code(&PatchSettings::beta, "beta", "the side of a patch, in cells"),
      in_code(&PatchSettings::cf, "cf", "the weight of the fictitious interfaces"),
      in_code(&PatchSettings::cp, "cp", "the weight of the interface conditions"),
      in_code(&PatchSettings::damping, "damping", "the scale of the damping at the interfaces"),
  };
};
static_assert(Declared<PatchSettings>);

template <>
struct Declaration<Settings> {
  static constexpr std::tuple rows{
      in_file(&Settings::scheme, "scheme", "the scheme that steps the fields", {.stored = Stored::always}),
      in_file(&Settings::courant, "courant", "the time step over the side of a cell", {.positive = true}),
      in_code(&Settings::threads, "threads", "the number of threads, or 0 for every core",
              {.stored = Stored::never}),
      in_code(&Settings::staircase, "staircase", "whether to leave out the high-order interfaces"),
      group(&Settings::patch),
  };
};
static_assert(Declared<Settings>);

}  // namespace seamwave::keys
