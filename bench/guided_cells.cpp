// Guided waves in periodic cells, whose tails reach the absorbing layers.
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <memory>

#include "benchmark.hpp"
#include "seamwave/errors.hpp"
#include "verify/guided_cells.hpp"
#include "verify/open_cases.hpp"

namespace seamwave::bench {

namespace {

using verify::Guide;

constexpr std::array<std::pair<Guide, const char*>, 4> guides{{{Guide::slab, "slab"},
                                                               {Guide::holey, "holey"},
                                                               {Guide::on_glass, "on glass"},
                                                               {Guide::weak_slab, "weak slab"}}};
constexpr std::array across_the_zone{0.0, 0.03, 0.1, 0.2, 0.35, 0.5};

/// The greatest energy in the last quarter of a run over that in the second; infinite if the run is stopped.
double late_ratio(const Problem& problem, int steps) {
  try {
    const verify::LateEnergy energy = verify::late_energy(problem, {.threads = 1}, steps);
    return energy.end / energy.middle;
  } catch (const RunError&) {
    return HUGE_VAL;
  }
}

}  // namespace

Measurement guided(apps::CommandLine& line) {
  const auto steps = std::make_shared<int>(1000000);
  line.option("--steps", "N", "After the source has ended [1000000]", [steps](const std::string& text) {
    *steps = apps::read_integer("--steps", text, 200, 100000000);
  });
  return [steps](const Context& context) {
    Table table{"last quarter's energy over the second's", {"guide", "polarization", "resolution"}};
    for (const double bloch : across_the_zone) table.columns.push_back(fmt::format("k = {}", bloch));
    for (const auto& [guide, name] : guides) {
      for (const Polarization polarization : {Polarization::ez, Polarization::hz}) {
        for (const int resolution : context.resolutions_or({10})) {
          const std::string field = polarization == Polarization::ez ? "Ez" : "Hz";
          context.announce(fmt::format("{}, {} at resolution {}", name, field, resolution));
          std::vector<Cell> row{std::string(name), field, resolution};
          for (const double bloch : across_the_zone)
            row.emplace_back(late_ratio(verify::guided_cell(guide, polarization, bloch, resolution), *steps));
          table.rows.push_back(std::move(row));
        }
      }
    }
    return std::vector{table};
  };
}

}  // namespace seamwave::bench
