#include "io/scene/outline_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <span>

#include "io/scene/limits.hpp"
#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

constexpr std::size_t none = std::string_view::npos;
constexpr std::size_t most_heading_rows = 1000;

struct Row {
  int line = 0;
  std::string_view text;
  bool is_comment = false;
};

using Cells = std::vector<std::string_view>;

/// A space stands for any run of blanks, with or without a comma beside it.
char separator_in(std::string_view row) {
  for (const char separator : {';', '|'}) {
    if (row.find(separator) != none) return separator;
  }
  row = trimmed(row);
  if (row.find('\t') != none && row.find("\t\t") == none) return '\t';
  const bool has_quotes = row.find('"') != none;
  const bool has_points_and_commas = row.find('.') != none && row.find(',') != none;
  if (has_points_and_commas && !has_quotes) return ',';
  return row.find_first_of(" \t") != none ? ' ' : ',';
}

/// Without quotes, padding, or the empty cells that end the row.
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

/// Without the marks between thousands, where they can be nothing else: 1,250.5 or 1.250,5 or 1 250.
std::string ungrouped(std::string_view cell) {
  const std::size_t first = cell.find_first_of(",. '");
  if (first == none) return std::string(cell);
  const char mark = cell[first];
  if ((mark == ',' || mark == '.') && cell.find_first_of(",.", first + 1) == none) return std::string(cell);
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
  if (cell.starts_with('+')) cell.remove_prefix(1);
  const std::string text = replaced(ungrouped(cell), ",", ".");
  double value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure == std::errc::invalid_argument || end != text.data() + text.size()) return {};
  return failure == std::errc() ? value : HUGE_VAL;
}

bool is_number(std::string_view cell) { return number_in(cell).has_value(); }

/// Whether the one comma of a number could part thousands, as in 1,250.
bool could_be_grouped(std::string_view number) {
  number = trimmed(number, "+-");
  const std::size_t at = number.find(',');
  return at >= 1 && at <= 3 && number.size() == at + 4 && number.front() != '0' &&
         std::ranges::all_of(number.substr(at + 1), is_digit);
}

/// The column headed "x", "X (um)" or "x_nm", for `axis` x.
std::optional<std::size_t> column_named(const Cells& header, char axis) {
  for (std::size_t k = 0; k < header.size(); ++k) {
    const std::string name = lower_case(header[k]);
    if (name.starts_with(axis) && (name.size() == 1 || name[1] < 'a' || name[1] > 'z')) return k;
  }
  return {};
}

class OutlineReader {
 public:
  OutlineReader(std::string_view text, std::string_view file) : file_(file) {
    collect_rows(text);
    std::vector<std::string_view> data;
    for (const Row& row : rows_) {
      if (!row.is_comment) data.push_back(row.text);
    }
    if (data.empty()) refuse(0, "the file has no points; give x and y on each row");
    // The end of a file has neither title nor header.
    separator_ = separator_in(data.back());
  }

  std::vector<Point> read() {
    const auto first = std::ranges::find_if(rows_, [&](const Row& row) { return holds_point(row); });
    if (first == rows_.end()) refuse_row(rows_.back());
    columns_ = cells_of(first->text, separator_).size();
    read_heading({rows_.begin(), first});

    std::vector<Point> points;
    for (const Row& row : std::span(first, rows_.end())) {
      if (!row.is_comment) points.push_back(point_in(row));
    }
    if (points.size() > limits::outline_points) refuse_count();
    require_one_decimal_mark();
    return points;
  }

 private:
  struct Sighting {
    int line = 0;
    std::string_view number;
  };

  [[noreturn]] void refuse(int line, std::string_view why) const {
    throw InputError(at_line(file_, line, why));
  }

  [[noreturn]] void refuse_row(const Row& row) const {
    refuse(row.line, fmt::format("{} is not a point; give two numbers, x and y, parted as on the other rows",
                                 excerpt(row.text)));
  }

  [[noreturn]] void refuse_count() const {
    refuse(0, fmt::format("there are more points than the limit of {}; keep fewer, with kind = \"spline\"",
                          limits::outline_points));
  }

  void collect_rows(std::string_view text) {
    for (int line = 1; !text.empty(); ++line) {
      const std::string_view row = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(row.size() + 1, text.size()));
      const std::string_view content = trimmed(row, " \t,;|\"");
      if (content.empty()) continue;
      // A spreadsheet's #N/A or #DIV/0! stands where a point should be.
      const bool is_failed_cell =
          content.starts_with("#N/A") || content.substr(0, content.find_first_of(",;\t")).ends_with('!');
      const bool is_comment = (content.starts_with('#') && !is_failed_cell) || content.starts_with('%') ||
                              content.starts_with("//") || content.starts_with("```");
      rows_.push_back({line, is_comment ? trimmed(row, " #%/") : row.substr(0, row.find(" #")), is_comment});
      if (rows_.size() > limits::outline_points + most_heading_rows) refuse_count();
    }
  }

  [[nodiscard]] bool holds_point(const Row& row) const {
    const Cells cells = cells_of(row.text, separator_);
    const auto numbers = std::ranges::count_if(cells, is_number);
    // Between blanks, a title such as "Outline 2 of 3" has numbers too.
    return !row.is_comment && numbers >= 2 && (separator_ != ' ' || numbers == std::ssize(cells));
  }

  /// Finds the columns, and makes sure that no damaged point passes for a title.
  void read_heading(std::span<const Row> heading) {
    for (const Row& row : heading) {
      const Cells cells = cells_of(row.text, separator_);
      const auto x = column_named(cells, 'x');
      const auto y = column_named(cells, 'y');
      if (x && y && cells.size() == columns_) {
        x_ = *x;
        y_ = *y;
        has_header_ = true;
      }
      if (row.is_comment || cells.empty()) continue;
      const bool is_like_data = cells.size() == columns_ &&
                                (is_number(cells.front()) || (separator_ != ' ' && is_number(cells.back())));
      const bool is_bare_numbers = row.text.find_first_not_of("0123456789+-.,;| \t\"") == none &&
                                   std::ranges::any_of(row.text, is_digit);
      if (is_like_data || (is_bare_numbers && &row == &heading.back())) refuse_row(row);
    }
  }

  Point point_in(const Row& row) {
    const Cells cells = cells_of(row.text, separator_);
    if (cells.size() <= std::max(x_, y_)) refuse_row(row);
    const bool has_zero_z = cells.size() == 3 && columns_ == 3 && number_in(cells[2]) == 0.0;
    if (has_header_ ? cells.size() > columns_ : cells.size() > 2 && !has_zero_z) {
      refuse(row.line,
             fmt::format("{} has {} columns; keep two, or head the right ones x and y. With decimal "
                         "commas, part the columns by semicolons",
                         excerpt(row.text), cells.size()));
    }
    return {coordinate(row, cells[x_]), coordinate(row, cells[y_])};
  }

  double coordinate(const Row& row, std::string_view cell) {
    const std::optional<double> value = number_in(cell);
    if (!value || !(std::abs(*value) <= limits::magnitude)) {
      refuse(row.line, fmt::format("{} in the row {} is not a finite number; write it plainly, as in -1250.5",
                                   excerpt(cell), excerpt(row.text)));
    }
    const std::string plain = ungrouped(cell);
    if (plain.find('.') != none && point_.line == 0) point_ = {row.line, cell};
    if (plain.find(',') != none) {
      if (comma_.line == 0) comma_ = {row.line, cell};
      commas_are_decimal_ = commas_are_decimal_ || separator_ == ';' || !could_be_grouped(plain);
    }
    return *value;
  }

  void require_one_decimal_mark() const {
    if (comma_.line == 0) return;
    if (point_.line > 0) {
      refuse(comma_.line,
             fmt::format("{} has a comma, but {} on line {} has a point; use one decimal mark, and "
                         "no mark between thousands",
                         excerpt(comma_.number), excerpt(point_.number), point_.line));
    }
    if (!commas_are_decimal_) {
      refuse(comma_.line,
             fmt::format("the comma in {} could be a decimal mark or part thousands; write decimal "
                         "points, and no mark between thousands",
                         excerpt(comma_.number)));
    }
  }

  std::string_view file_;
  std::vector<Row> rows_;
  char separator_ = ',';
  std::size_t columns_ = 2;
  std::size_t x_ = 0;
  std::size_t y_ = 1;
  bool has_header_ = false;
  Sighting point_;
  Sighting comma_;
  bool commas_are_decimal_ = false;
};

}  // namespace

std::vector<Point> parse_outline(std::string_view bytes, std::string_view file) {
  const std::string text = decode_text(bytes, file, limits::outline_bytes).text;
  // Word processors and web pages bring the no-break space and the true minus sign.
  const std::string plain = replaced(replaced(text, "\u00A0", " "), "\u2212", "-");
  return OutlineReader(plain, file).read();
}

}  // namespace seamwave::io
