// The absorbing layers and the sources.
#include <fmt/core.h>

#include <memory>

#include "benchmark.hpp"
#include "verify/open_cases.hpp"

namespace seamwave::bench {

namespace {

using verify::Arrival;
using verify::OpenRun;

/// One row for each scheme, polarization and resolution.
Table tabulate(const Context& context, const std::string& name, const std::vector<std::string>& columns,
               const std::vector<Scheme>& schemes, const std::vector<int>& resolutions,
               const std::function<std::vector<double>(const OpenRun&)>& measure) {
  Table table{name, {"scheme", "polarization", "resolution"}};
  table.columns.insert(table.columns.end(), columns.begin(), columns.end());
  for (const Scheme scheme : context.scheme ? std::vector{*context.scheme} : schemes) {
    for (const Polarization polarization : {Polarization::ez, Polarization::hz}) {
      for (const int resolution : context.resolutions_or(resolutions)) {
        const std::string field = polarization == Polarization::ez ? "Ez" : "Hz";
        context.announce(
            fmt::format("{}: {}, {} at resolution {}", name, name_of(scheme), field, resolution));
        std::vector<Cell> row{std::string(name_of(scheme)), field, resolution};
        for (const double value :
             measure({{.scheme = scheme, .threads = context.threads}, polarization, 1.0 * resolution})) {
          row.emplace_back(value);
        }
        table.rows.push_back(std::move(row));
      }
    }
  }
  return table;
}

std::vector<double> source_errors(const OpenRun& run) {
  return {verify::point_source_error(run, {0.13, 0.06}, 1), verify::point_source_error(run, {0.9, 0.1}, 2.25),
          verify::point_source_error(run, {0.48, 0.1}, 2.25)};
}

std::vector<double> reflections(const OpenRun& run) {
  return {verify::reflection(run, Arrival::head_on, 1), verify::reflection(run, Arrival::from_point, 1),
          verify::reflection(run, Arrival::half_space, 1), verify::reflection(run, Arrival::guided, 1)};
}

std::vector<double> leaks(const OpenRun& run) {
  return {verify::plane_wave_errors(run, 0, 1, 4).leak, verify::plane_wave_errors(run, 30, 1, 4).leak,
          verify::plane_wave_errors(run, 30, std::nullopt, 4).leak};
}

}  // namespace

Measurement open(apps::CommandLine& /*line*/) {
  return [](const Context& context) {
    const std::vector all{Scheme::conservative, Scheme::cfm4, Scheme::cfm_yee};
    return std::vector{tabulate(context, "point source", {"vacuum", "beside_cylinder", "at_interface"}, all,
                                {10, 20, 40}, source_errors),
                       tabulate(context, "reflection", {"head_on", "from_point", "half_space", "guided"}, all,
                                {20}, reflections),
                       tabulate(context, "leak", {"pulse_0", "pulse_30", "continuous_30"}, all, {40}, leaks)};
  };
}

Measurement late(apps::CommandLine& line) {
  const auto steps = std::make_shared<int>(1000000);
  line.option("--steps", "N", "After the source has ended [1000000]", [steps](const std::string& text) {
    *steps = apps::read_integer("--steps", text, 200, 100000000);
  });
  return [steps](const Context& context) {
    const auto study = [&](const std::string& name, const std::function<Problem(const OpenRun&)>& problem) {
      return tabulate(context, name, {"second_quarter", "last_quarter"}, {Scheme::conservative}, {10},
                      [&](const OpenRun& run) {
                        const auto energy = verify::late_energy(problem(run), run.settings, *steps);
                        return std::vector{energy.middle, energy.end};
                      });
    };
    return std::vector{
        study("straight guide", [](const OpenRun& run) { return verify::guide_problem(run, 12, 0); }),
        study("slanted guide", [](const OpenRun& run) { return verify::guide_problem(run, 80, 25); }),
        study("ring", verify::ring_problem)};
  };
}

}  // namespace seamwave::bench
