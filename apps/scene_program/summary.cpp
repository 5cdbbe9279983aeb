#include "scene_program/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/report/report.hpp"
#include "io/results/names.hpp"
#include "io/scene/text.hpp"

namespace seamwave::apps {
namespace {

std::string lines_of(const std::vector<io::Fact>& facts) {
  std::string text;
  for (const io::Fact& fact : facts) text += fmt::format("{:<18}{}\n", fact.name, fact.value);
  return text;
}

std::string lines_of(const io::Table& table) {
  std::vector<std::string> lines(table.rows() + 1);
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    std::vector<std::string> cells{table.columns[k].name};
    for (std::size_t row = 0; row < table.rows(); ++row) cells.push_back(table.cell(row, k));
    const std::size_t width = std::ranges::max(cells, {}, &std::string::size).size();
    for (std::size_t row = 0; row < lines.size(); ++row)
      lines[row] += fmt::format("  {:>{}}", cells[row], width);
  }
  return fmt::format("{}\n", fmt::join(lines, "\n"));
}

}  // namespace

std::string summary_of(const io::Outcome& outcome) {
  constexpr std::size_t most_rows = 25;
  std::string text = lines_of(io::facts_of(outcome));
  if (outcome.convergence != nullptr) {
    text += lines_of({{"grids", fmt::format("{:.6g}", fmt::join(outcome.convergence->resolutions, ", "))}});
  }
  const std::vector<MonitorResult>& monitors = outcome.results.monitors;
  const std::vector<std::string> names = io::safe_names(monitors);
  for (std::size_t k = 0; k < monitors.size(); ++k) {
    const std::vector<io::Table> tables = io::tables_of(monitors[k], outcome.estimates_of(k));
    text += fmt::format("\n{}: ", io::excerpt(monitors[k].name));
    if (tables.empty()) {
      text += "in fields.h5\n";
      continue;
    }
    const io::Table& table = tables.front();
    text += fmt::format("{} row{} in {}\n", table.rows(), table.rows() == 1 ? "" : "s",
                        io::csv_name(names[k], table));
    if (table.rows() > 0 && table.rows() <= most_rows) text += lines_of(table);
  }
  return text;
}

std::string summary_of(const Scene& scene, const Forecast& forecast) {
  std::vector<io::Fact> facts = io::facts_of(scene, forecast);
  std::map<std::string, int> counts;
  for (const Mark& mark : forecast.marks) ++counts[mark.reason];
  for (const auto& [reason, count] : counts)
    facts.push_back({"unresolved", fmt::format("{} ({})", reason, count)});
  facts.push_back({"warnings", std::to_string(forecast.warnings.size())});
  return lines_of(facts);
}

}  // namespace seamwave::apps
