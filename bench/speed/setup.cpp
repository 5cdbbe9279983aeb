// Memory, and the cost of set-up.
#include <fmt/core.h>

#include "speed/study.hpp"

namespace seamwave::bench {

namespace {

Table setup_table(const std::string& name) {
  return {name,
          {"case", "cells", "setup_seconds", "setup_spread_percent", "setups", "step_ms", "spread_percent",
           "setup_in_steps", "added_megabytes"}};
}

double added_bytes(const Timing& timing) { return timing.peak_bytes - timing.start_bytes; }

/// With the conservative scheme, on one thread.
Timing add_row(const SpeedStudy& study, const std::string& label, const Case& timed, Table& table) {
  study.context.announce("  " + label);
  Timing timing = time_in_child(timed, study.effort);
  const Figure setup = median_of(timing.setup);
  const Figure step = median_of(timing.step);
  table.rows.push_back({label, timing.cells, setup.value, spread_cell(setup), timing.setup.size(),
                        1e3 * step.value, spread_cell(step), timing.setup_in_steps().value,
                        1e-6 * added_bytes(timing)});
  return timing;
}

}  // namespace

void measure_memory(SpeedStudy& study) {
  const int side = study.sized(4096, 512);
  constexpr Effort one_setup{.repeats = 1, .turn_seconds = 0};
  Table table{"memory", {"scheme", "side", "peak_megabytes", "at_half_the_side", "bulk_bytes_a_cell"}};
  for (const Scheme scheme : study.schemes()) {
    const Settings settings{.scheme = scheme, .threads = 1};
    const Timing large = time_in_child({"empty", side, 1, settings}, one_setup);
    const Timing small = time_in_child({"empty", side / 2, 1, settings}, one_setup);
    const double bytes = (large.peak_bytes - small.peak_bytes) / (large.cells - small.cells);
    table.rows.push_back({text_of(scheme), side, 1e-6 * large.peak_bytes, 1e-6 * small.peak_bytes, bytes});
    if (scheme == Scheme::cfm4) continue;
    study.judge({4, fmt::format("{}: bytes a cell of the bulk at {}^2", name_of(scheme), side),
                 Bound::at_most, scheme == Scheme::conservative ? 24.0 : 32.0},
                Figure{bytes});
  }
  study.tables.push_back(table);
}

void measure_scenes(SpeedStudy& study) {
  Table table = setup_table("scenes");
  const int discs = study.sized(400, 4);
  const int points = study.sized(5000, 200);
  const auto measure = [&](const std::string& scene, const Case& timed) {
    const std::string label = fmt::format("{} at resolution {}", scene, timed.size);
    study.judge({5, label + ": set-up in steps", Bound::at_most, 5000},
                add_row(study, label, timed, table).setup_in_steps());
  };
  using Resolutions = std::vector<int>;
  for (const int resolution : study.sized<Resolutions>({10, 20}, {10})) {
    measure(fmt::format("{} discs", discs), {"discs", resolution, discs});
  }
  for (const char* kind : {"spline", "polygon"}) {
    for (const int resolution : study.sized<Resolutions>({10, 20}, {2})) {
      measure(fmt::format("{} of {} points", kind, points), {kind, resolution, points});
    }
  }
  study.tables.push_back(table);
}

void measure_interface(SpeedStudy& study) {
  Table table = setup_table("interface");
  const int resolution = study.sized(336, 20);
  const std::string label = fmt::format("magnetic cylinder at h = 1/{}", resolution);
  study.judge({6, label + ": set-up in steps", Bound::at_most, 2000},
              add_row(study, label, {"magnetic", 2 * resolution}, table).setup_in_steps());

  const auto strip = [&](int length) {
    return add_row(study, fmt::format("outline of {} cells", length), {"strip", length}, table);
  };
  const int length = study.sized(1280, 100);
  const Timing shorter = strip(length);
  const Timing longer = strip(10 * length);
  study.judge({6, "ten times the interface: set-up time", Bound::at_most, 12},
              median_of(longer.setup) / median_of(shorter.setup));
  study.judge({6, "ten times the interface: memory", Bound::at_most, 12},
              Figure{added_bytes(longer) / added_bytes(shorter)});
  study.tables.push_back(table);
}

}  // namespace seamwave::bench
