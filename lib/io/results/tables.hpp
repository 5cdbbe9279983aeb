// A monitor's results as columns of numbers, for CSV files, the report and the terminal.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "seamwave/results.hpp"

namespace seamwave::io {

struct Column {
  std::string name;
  std::vector<std::optional<double>> values;
  int digits = 10;  ///< that are worth showing to a reader
  bool is_text =
      false;  ///< then it has `words` for `values`, and is left out of CSV files, which hold numbers
  std::vector<std::string_view> words;
};

/// "grid", "layers", "margin" or "duration".
std::string_view word_for(ErrorCause cause);

inline constexpr std::array table_names{"probe", "energy", "flux", "width", "pattern", "modes", "rms"};

/// No text that a user typed is in a table, so a spreadsheet finds no formula in it.
struct Table {
  std::string name;  ///< one of table_names
  std::vector<Column> columns;

  [[nodiscard]] std::size_t rows() const { return columns.front().values.size(); }
  /// Rounded for reading, with a dash for an absent value.
  [[nodiscard]] std::string cell(std::size_t row, std::size_t column) const;
};

/// The main table comes first. `estimates` may be null; a field monitor then has no table.
std::vector<Table> tables_of(const MonitorResult& monitor, const MonitorEstimates* estimates);

/// Every digit, and an empty cell for an absent value.
std::string to_csv(const Table& table);

/// `safe_name` is from safe_names.
std::string csv_name(const std::string& safe_name, const Table& table);

}  // namespace seamwave::io
