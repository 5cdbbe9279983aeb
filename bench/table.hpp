#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace seamwave::bench {

/// Text, or a number that may be missing.
using Cell = std::variant<std::string, std::optional<double>>;

struct Table {
  std::string name;
  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows;
};

std::string markdown_of(const std::vector<Table>& tables);
/// {"table's name": [{"column": value, ...}, ...], ...}
std::string json_of(const std::vector<Table>& tables);

}  // namespace seamwave::bench
