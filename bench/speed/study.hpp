// One run of `seamwave-bench speed`: what its parts share, and the parts.
#pragma once

#include <cmath>
#include <map>
#include <optional>

#include "benchmark.hpp"
#include "io/picture/line_plot.hpp"
#include "speed/limits.hpp"
#include "speed/meep.hpp"

namespace seamwave::bench {

enum class Bound { at_least, at_most };

struct Target {
  int number = 0;  ///< targets of one kind share it, and stand together in the table
  std::string quantity;
  Bound bound = Bound::at_least;
  double limit = 0;
};

struct SpeedStudy {
  const Context& context;
  bool quick = false;
  Effort effort;
  int threads = 1;  ///< the most that any part uses
  ScratchFolder scratch;
  std::optional<Meep> meep;

  /// On one thread, from the part "machine".
  std::map<Traffic, Figure> gigabytes_a_second;
  Figure gigaflops;

  std::vector<Table> tables;
  Table verdicts{"targets", {"target", "quantity", "limit", "measured", "spread_percent", "verdict"}};

  [[nodiscard]] std::vector<Scheme> schemes() const;
  /// `full`, or `tiny` in a quick run.
  template <class Value>
  [[nodiscard]] Value sized(const Value& full, const Value& tiny) const {
    return quick ? tiny : full;
  }
  void judge(const Target& target, std::optional<Figure> measured);
  void plot(const std::string& name, const io::LinePlot& picture) const;
};

inline std::string text_of(Scheme scheme) { return std::string(name_of(scheme)); }
/// A program keeps its colour from plot to plot.
inline unsigned colour_of(Scheme scheme) { return 2 - static_cast<unsigned>(scheme); }
inline constexpr unsigned meep_colour = 3;

inline Cell value_cell(std::optional<Figure> figure) {
  return figure ? std::optional(figure->value) : std::nullopt;
}
/// In percent, and blank for what was measured once.
inline Cell spread_cell(std::optional<Figure> figure) {
  return figure && figure->spread > 0 ? std::optional(std::round(1000 * figure->spread) / 10) : std::nullopt;
}

void measure_machine(SpeedStudy& study);
/// Needs measure_machine.
void measure_updates(SpeedStudy& study);
void measure_ring(SpeedStudy& study);
void measure_mie(SpeedStudy& study);
void measure_cavity(SpeedStudy& study);
void measure_crystals(SpeedStudy& study);
void measure_gratings(SpeedStudy& study);
void measure_scaling(SpeedStudy& study);
void measure_examples(SpeedStudy& study);
void measure_threads(SpeedStudy& study);
void measure_memory(SpeedStudy& study);
void measure_scenes(SpeedStudy& study);
void measure_interface(SpeedStudy& study);

}  // namespace seamwave::bench
