// The cells and numbers of a row of text, in the dialects that spreadsheets and scripts write.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace seamwave::io {

using Cells = std::vector<std::string_view>;

/// The separator by which most of the rows hold two numbers. A space stands for any run of blanks, with or
/// without a comma beside it.
char separator_of(std::span<const std::string_view> rows);

/// Without quotes, padding, or the empty cells that end the row.
Cells cells_of(std::string_view row, char separator);

/// Without the marks between thousands, where they can be nothing else: 1,250.5 or 1.250,5 or 1 250.
std::string ungrouped(std::string_view cell);

/// Takes a comma for a decimal mark. Infinite if out of range.
std::optional<double> number_in(std::string_view cell);
bool is_number(std::string_view cell);

/// Whether `mark`, the only one in a number, could part thousands, as in 1,250.
bool could_be_grouped(std::string_view number, char mark);

/// For `axis` x, the column headed "x", or else the only one with a heading such as "X (um)" or "pos_x".
std::optional<std::size_t> column_named(const Cells& header, char axis);

}  // namespace seamwave::io
