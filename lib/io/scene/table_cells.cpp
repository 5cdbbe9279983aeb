#include "io/scene/table_cells.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "io/scene/text.hpp"

namespace seamwave::io {
namespace {

constexpr std::size_t none = std::string_view::npos;

/// Less is better: the rows without two numbers, then the cells that are not numbers, then all cells.
std::array<std::ptrdiff_t, 3> misfit_of(std::span<const std::string_view> rows, char separator) {
  // Where commas part the columns, spaces do not part thousands: 1,5 250 is not 1 and 5250.
  const auto is_odd = [&](std::string_view cell) {
    return !is_number(cell) || (separator == ',' && cell.find(' ') != none);
  };
  std::array<std::ptrdiff_t, 3> misfit{};
  for (const std::string_view row : rows) {
    const Cells cells = cells_of(row, separator);
    const auto numbers = std::ranges::count_if(cells, is_number);
    if (numbers < 2) {
      ++misfit[0];
    } else {
      misfit[1] += std::ranges::count_if(cells, is_odd);
      misfit[2] += std::ssize(cells);
    }
  }
  return misfit;
}

std::optional<double> plain_number_in(std::string_view text) {
  double value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure == std::errc::invalid_argument || end != text.data() + text.size()) return {};
  return failure == std::errc() ? value : HUGE_VAL;
}

bool mentions(std::string_view heading, char axis) {
  const std::string name = lower_case(trimmed(heading.substr(0, heading.find_first_of("(["))));
  const auto is_letter = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto is_place = [](std::string_view rest) {
    return rest.starts_with("pos") || rest.starts_with("coord");
  };
  if (name.size() < 2) return name.starts_with(axis);
  return (name.front() == axis && (!is_letter(name[1]) || is_place(name.substr(1)))) ||
         (name.back() == axis && (!is_letter(name.end()[-2]) || is_place(name)));
}

}  // namespace

char separator_of(std::span<const std::string_view> rows) {
  constexpr std::array separators{',', ';', '|', '\t', ' '};
  std::array<std::array<std::ptrdiff_t, 3>, separators.size()> misfits;
  std::ranges::transform(separators, misfits.begin(), [&](char mark) { return misfit_of(rows, mark); });
  return separators[std::ranges::min_element(misfits) - misfits.begin()];
}

Cells cells_of(std::string_view row, char separator) {
  // Where blanks are optional padding, a row may do without them.
  if (separator == ' ' && trimmed(row).find_first_of(" \t") == none) separator = ',';
  Cells cells;
  bool in_quotes = false;
  std::size_t start = 0;
  for (std::size_t k = 0; k <= row.size(); ++k) {
    if (k < row.size() && row[k] == '"') in_quotes = !in_quotes;
    if (k < row.size() && (in_quotes || (row[k] != separator && (separator != ' ' || row[k] != '\t'))))
      continue;
    const std::string_view cell = trimmed(row.substr(start, k - start), " \t,\"'");
    if (!cell.empty() || separator != ' ') cells.push_back(cell);
    start = k + 1;
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::string ungrouped(std::string_view cell) {
  const std::size_t first = cell.find_first_of(",. '");
  if (first == none) return std::string(cell);
  const char mark = cell[first];
  const bool has_more = cell.find(',', first + 1) != none || cell.find('.', first + 1) != none;
  if ((mark == ',' || mark == '.') && !has_more) return std::string(cell);
  std::string digits(cell.substr(0, first));
  std::string_view rest = cell.substr(first);
  for (; rest.size() >= 4 && rest[0] == mark && std::ranges::all_of(rest.substr(1, 3), is_digit);
       rest.remove_prefix(4)) {
    digits += rest.substr(1, 3);
  }
  const bool ends_well = rest.empty() || (rest[0] != mark && (rest[0] == '.' || rest[0] == ','));
  return ends_well && trimmed(cell.substr(0, first), "+-").size() <= 3 ? digits.append(rest)
                                                                       : std::string(cell);
}

std::optional<double> number_in(std::string_view cell) {
  if (cell.starts_with('+') && !cell.starts_with("+-")) cell.remove_prefix(1);
  const std::optional<double> plain = plain_number_in(cell);
  return plain ? plain : plain_number_in(replaced(ungrouped(cell), ",", "."));
}

bool is_number(std::string_view cell) { return number_in(cell).has_value(); }

bool could_be_grouped(std::string_view number, char mark) {
  number = trimmed(number, "+-");
  const std::size_t at = number.find(mark);
  return at >= 1 && at <= 3 && number.size() == at + 4 && number.front() != '0' &&
         std::ranges::all_of(number.substr(at + 1), is_digit);
}

std::optional<std::size_t> column_named(const Cells& header, char axis) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> loose;
  for (std::size_t k = 0; k < header.size(); ++k) {
    if (mentions(header[k], axis)) (header[k].size() == 1 ? exact : loose).push_back(k);
  }
  const std::vector<std::size_t>& found = exact.empty() ? loose : exact;
  if (found.size() != 1) return {};
  return found.front();
}

}  // namespace seamwave::io
