// Guided waves in periodic cells, whose tails reach the absorbing layers.
#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <array>
#include <cmath>
#include <memory>

#include "benchmark.hpp"
#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"
#include "verify/guided_cells.hpp"
#include "verify/open_cases.hpp"

namespace seamwave::bench {

namespace {

using verify::Guide;

constexpr std::array<std::pair<Guide, const char*>, 4> guides{{{Guide::slab, "slab"},
                                                               {Guide::holey, "holey"},
                                                               {Guide::on_glass, "on-glass"},
                                                               {Guide::weak_slab, "weak-slab"}}};
constexpr std::array<std::pair<Polarization, const char*>, 2> polarizations{
    {{Polarization::ez, "Ez"}, {Polarization::hz, "Hz"}}};

struct Request {
  int steps = 1000000;
  std::string guide = "all";
  std::string polarization = "all";
  std::vector<double> blochs;  ///< empty unless given
};

std::vector<std::string> choices_among(const auto& named) {
  std::vector<std::string> choices{"all"};
  for (const auto& [value, name] : named) choices.emplace_back(name);
  return choices;
}

/// The greatest energy in the last quarter of a run over that in the second; infinite if the run is stopped.
double late_ratio(const Problem& problem, Scheme scheme, int steps) {
  try {
    const verify::LateEnergy energy = verify::late_energy(problem, {.scheme = scheme, .threads = 1}, steps);
    return energy.end / energy.middle;
  } catch (const RunError&) {
    return HUGE_VAL;
  }
}

Table measure(const Request& request, const Context& context) {
  const Scheme scheme = context.scheme.value_or(Scheme::conservative);
  std::vector<double> blochs = request.blochs;
  // Only the conservative scheme has a Bloch phase.
  if (blochs.empty())
    blochs = scheme == Scheme::conservative ? std::vector{0.0, 0.03, 0.1, 0.2, 0.35, 0.5} : std::vector{0.0};
  Table table{"last quarter's energy over the second's", {"guide", "polarization", "resolution"}};
  for (const double bloch : blochs) table.columns.push_back(fmt::format("k = {}", bloch));
  context.announce(fmt::format("{}", fmt::join(table.columns, " | ")));
  const auto add_row = [&](Guide guide, const char* name, Polarization polarization, const char* field,
                           int resolution) {
    std::vector<double> ratios(blochs.size());
    tbb::parallel_for(std::size_t{0}, blochs.size(), [&](std::size_t k) {
      ratios[k] =
          late_ratio(verify::guided_cell(guide, polarization, blochs[k], resolution), scheme, request.steps);
    });
    context.announce(fmt::format("{} | {} | {} | {:.6g}", name, field, resolution, fmt::join(ratios, " | ")));
    std::vector<Cell>& row =
        table.rows.emplace_back(std::vector<Cell>{std::string(name), std::string(field), resolution});
    row.insert(row.end(), ratios.begin(), ratios.end());
  };
  for (const auto& [guide, name] : guides) {
    if (request.guide != "all" && request.guide != name) continue;
    for (const auto& [polarization, field] : polarizations) {
      if (request.polarization != "all" && request.polarization != field) continue;
      for (const int resolution : context.resolutions_or({10}))
        add_row(guide, name, polarization, field, resolution);
    }
  }
  return table;
}

}  // namespace

Measurement guided(apps::CommandLine& line) {
  using Text = const std::string&;
  const auto request = std::make_shared<Request>();
  line.option("--steps", "N", "After the source has ended [1000000]",
              [request](Text text) { request->steps = apps::read_integer("--steps", text, 200, 100000000); });
  line.choice("--guide", choices_among(guides), request->guide, "Only this guide");
  line.choice("--polarization", choices_among(polarizations), request->polarization,
              "Only this polarization");
  line.option("--bloch", "K,K,...", "Only these Bloch vectors [six from 0 to 0.5]", [request](Text text) {
    for (const std::string_view item : io::split(text, ','))
      request->blochs.push_back(apps::read_number("--bloch", item, -0.5, 0.5));
  });
  return [request](const Context& context) { return std::vector{measure(*request, context)}; };
}

}  // namespace seamwave::bench
