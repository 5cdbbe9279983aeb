#include "table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace seamwave::bench {

namespace {

std::string text_of(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  const auto number = std::get<std::optional<double>>(cell);
  if (!number) return "-";
  // Counts keep all their digits.
  const double size = std::abs(*number);
  return size >= 1e3 && size < 1e10 ? fmt::format("{:.0f}", *number) : fmt::format("{:.4g}", *number);
}

std::string markdown_of(const Table& table) {
  std::vector<std::vector<std::string>> lines{table.columns, {table.columns.size(), "---"}};
  for (const auto& row : table.rows)
    std::ranges::transform(row, std::back_inserter(lines.emplace_back()), text_of);
  std::vector<std::size_t> widths(table.columns.size());
  for (const auto& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) widths[k] = std::max(widths[k], line[k].size());
  }
  std::string text = table.name + "\n\n";
  for (const auto& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) text += fmt::format("| {:{}} ", line[k], widths[k]);
    text += "|\n";
  }
  return text;
}

}  // namespace

std::string markdown_of(const std::vector<Table>& tables) {
  std::string text;
  for (const Table& table : tables) text += (text.empty() ? "" : "\n") + markdown_of(table);
  return text;
}

std::string json_of(const std::vector<Table>& tables) {
  nlohmann::ordered_json document;
  for (const Table& table : tables) {
    auto& rows = document[table.name];
    for (const auto& row : table.rows) {
      auto& entry = rows.emplace_back();
      for (std::size_t k = 0; k < row.size(); ++k) {
        auto& value = entry[table.columns[k]];
        if (const auto* text = std::get_if<std::string>(&row[k])) {
          value = *text;
        } else if (const auto number = std::get<std::optional<double>>(row[k])) {
          value = *number;
        }
      }
    }
  }
  return document.dump(2) + '\n';
}

}  // namespace seamwave::bench
