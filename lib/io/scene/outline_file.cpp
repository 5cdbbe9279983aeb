#include "io/scene/outline_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/scene/airfoil.hpp"
#include "io/scene/limits.hpp"
#include "io/scene/table_cells.hpp"
#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

constexpr std::size_t none = std::string_view::npos;
constexpr std::size_t most_other_rows = 1000;  // titles and comments

struct Row {
  int line = 0;
  std::string_view text;
  bool is_comment = false;
};

bool starts_like_number(std::string_view cell) {
  cell = trimmed(cell, " \"([+-.");
  return !cell.empty() && is_digit(cell.front());
}

/// A spreadsheet's #N/A, #DIV/0! or ####, in any language, stands where a number should be.
bool starts_with_failed_cell(std::string_view row) {
  const std::size_t end = row.find_first_of(",;\t");
  const std::string_view cell = row.substr(0, end);
  if (cell.starts_with("#N/A")) return true;
  if (end == none || cell.size() < 3 || cell.find_first_of(" abcdefghijklmnopqrstuvwxyz") != none ||
      starts_like_number(cell.substr(1)))
    return false;
  const std::string_view rest = trimmed(row.substr(end), " \t,;\"");
  return rest.starts_with('#') || starts_like_number(rest);
}

bool is_comment(std::string_view row) {
  return (row.starts_with('#') && !starts_with_failed_cell(row)) || row.starts_with('%') ||
         row.starts_with("//") || row.starts_with("```");
}

/// Less a comment after its cells, and the brackets of a row such as [1, 2].
std::string_view content_of(std::string_view row) {
  const std::size_t hash = row.find('#');
  if (hash != none && hash > 0) {
    const std::string_view before = row.substr(0, hash);
    const bool stands_apart = is_digit(before.back()) || before.back() == ' ' || before.back() == '\t';
    const bool in_quotes = std::ranges::count(before, '"') % 2 == 1;
    if (stands_apart && !in_quotes && trimmed(before).find_first_of(" \t,;|") != none) row = before;
  }
  const std::string_view inner = trimmed(row, " \t,");
  const bool in_brackets = inner.find_first_of("([") == 0 && inner.find_last_of(")]") == inner.size() - 1;
  return in_brackets ? trimmed(inner, "()[]") : row;
}

class OutlineReader {
 public:
  OutlineReader(std::string_view text, std::string_view file) : file_(file) {
    collect_rows(text);
    // The end of a file has neither title nor header.
    std::vector<std::string_view> sample;
    for (auto row = rows_.rbegin(); row != rows_.rend() && sample.size() < 20; ++row) {
      if (!row->is_comment) sample.push_back(row->text);
    }
    if (sample.empty()) refuse(0, "the file has no points; give x and y on each row");
    separator_ = separator_of(sample);
  }

  std::vector<Point> read() {
    const std::span<const Row> data = read_heading();
    std::vector<Point> points;
    for (const Row& row : data) {
      if (!row.is_comment) points.push_back(point_in(row));
    }
    if (points.size() > limits::outline_points) refuse_count();
    require_one_decimal_mark();
    // pandas numbers the columns that have no names, and gives every real number a point.
    if (!has_header_ && data.front().text == "0,1" && point_.count > 0 &&
        point_.count == 2 * points.size() - 2) {
      refuse(data.front().line, "\"0,1\" could be a point or the columns' numbers; write 0.0,1.0 or x,y");
    }
    try {
      return without_counts(std::move(points));
    } catch (const InputError& error) {
      refuse(data.front().line, fmt::format("{} {}", excerpt(trimmed(data.front().text)), error.what()));
    }
  }

 private:
  /// The numbers that have one of the two decimal marks.
  struct Sightings {
    std::size_t count = 0;
    int first_line = 0;
    std::string_view first;
    bool could_be_grouped = true;
  };

  [[noreturn]] void refuse(int line, std::string_view why) const {
    throw InputError(at_line(file_, line, why));
  }

  [[noreturn]] void refuse_row(const Row& row) const {
    refuse(row.line, fmt::format("{} is not a point; give two numbers, x and y, parted as on the other rows, "
                                 "or start the row with # to skip it",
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
      const std::string_view content = trimmed(row, " \t,;|\"[]");
      if (content.empty()) continue;
      if (is_comment(content)) {
        rows_.push_back({line, first_bytes(trimmed(row, " #%/"), limits::outline_row_bytes), true});
      } else if (row.size() <= limits::outline_row_bytes) {
        rows_.push_back({line, content_of(row)});
      } else {
        refuse(line, fmt::format("the row is longer than the limit of {} bytes; give one point on each row",
                                 limits::outline_row_bytes));
      }
      if (rows_.size() > limits::outline_points + most_other_rows) refuse_count();
    }
  }

  /// Between blanks, a unit in brackets belongs to the name before it.
  [[nodiscard]] Cells names_in(const Row& row) const {
    Cells names = cells_of(row.text, separator_);
    if (separator_ == ' ')
      std::erase_if(names, [](std::string_view name) { return name.find_first_of("([") == 0; });
    return names;
  }

  [[nodiscard]] bool names_both_axes(const Row& row) const {
    const Cells names = names_in(row);
    const auto x = column_named(names, 'x');
    const auto y = column_named(names, 'y');
    return x && y && x != y;
  }

  /// A title such as "Outline 2 of 3" has numbers too, so words may stand beside a point only under a header.
  [[nodiscard]] bool holds_point(const Row& row, bool may_have_words) const {
    const Cells cells = cells_of(row.text, separator_);
    const auto numbers = std::ranges::count_if(cells, is_number);
    return !row.is_comment && numbers >= 2 &&
           (may_have_words || numbers + std::ranges::count(cells, "") == std::ssize(cells));
  }

  [[nodiscard]] std::size_t first_point() const {
    bool under_header = false;
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      if (holds_point(rows_[k], under_header)) return k;
      under_header = under_header || names_both_axes(rows_[k]);
    }
    const auto worded = std::ranges::find_if(rows_, [&](const Row& row) { return holds_point(row, true); });
    if (worded == rows_.end())
      refuse_row(*std::find_if(rows_.rbegin(), rows_.rend(), [](const Row& row) { return !row.is_comment; }));
    return worded - rows_.begin();
  }

  /// Takes the columns from the row, if it is their header.
  bool read_header(const Row& row) {
    if (!names_both_axes(row)) return false;
    const Cells names = names_in(row);
    // A last column, of notes perhaps, may be empty in the first row.
    const bool may_be_wider = separator_ != ' ' && !row.is_comment;
    if (names.size() < columns_ || (names.size() > columns_ && !may_be_wider)) return false;
    x_ = *column_named(names, 'x');
    y_ = *column_named(names, 'y');
    return true;
  }

  [[nodiscard]] bool is_like_point(const Row& row, bool adjoins_points) const {
    const Cells cells = cells_of(row.text, separator_);
    if (cells.empty()) return false;
    const bool has_digit = std::ranges::any_of(row.text, is_digit);
    if (has_header_) return has_digit || std::ranges::any_of(cells, is_number) || row.text.find('#') != none;
    if (cells.size() == columns_ &&
        (is_number(cells.front()) || (separator_ != ' ' && is_number(cells.back()))))
      return true;
    const bool is_bare_numbers = has_digit && row.text.find_first_not_of("0123456789+-.,;| \t\"") == none;
    const bool starts_with_two =
        cells.size() >= 2 && starts_like_number(cells[0]) && starts_like_number(cells[1]);
    return adjoins_points && (is_bare_numbers || starts_with_two || cells.front().starts_with('#'));
  }

  /// Finds the columns, makes sure that no damaged point passes for a title, and returns the rows that are
  /// left.
  std::span<const Row> read_heading() {
    const std::size_t first = first_point();
    const Cells cells = cells_of(rows_[first].text, separator_);
    columns_ = cells.size();
    // A table may start in any column of a sheet.
    x_ = std::ranges::find_if_not(cells, &std::string_view::empty) - cells.begin();
    y_ = x_ + 1;

    std::size_t below = first;
    while (below > 0 && !read_header(rows_[below - 1])) --below;
    has_header_ = below > 0;
    for (std::size_t k = below; k < first; ++k) {
      if (!rows_[k].is_comment && is_like_point(rows_[k], k + 1 == first)) refuse_row(rows_[k]);
    }
    return std::span(rows_).subspan(first);
  }

  [[nodiscard]] bool has_only_point(const Cells& cells) const {
    const bool has_zero_z = cells.size() == y_ + 2 && number_in(cells.back()) == 0.0;
    return (cells.size() == y_ + 1 || has_zero_z) &&
           std::ranges::all_of(std::span(cells).first(x_), &std::string_view::empty);
  }

  Point point_in(const Row& row) {
    const Cells cells = cells_of(row.text, separator_);
    if (cells.size() <= std::max(x_, y_) ||
        (cells.size() != columns_ && std::ranges::none_of(cells, is_number)))
      refuse_row(row);
    const auto beyond = std::span(cells).subspan(std::min(columns_, cells.size()));
    if (std::ranges::any_of(beyond, is_number) || (!has_header_ && !has_only_point(cells))) {
      refuse(row.line,
             fmt::format("{} has {} columns; keep two, or head the right ones x and y. With decimal "
                         "commas, part the columns by semicolons",
                         excerpt(row.text), cells.size()));
    }
    // Between blanks, nothing shows which cell is the missing one.
    if (cells.size() < columns_ && separator_ == ' ') refuse_row(row);
    constexpr std::array summaries{"total", "sum", "mean", "average"};
    if (std::ranges::find(summaries, lower_case(trimmed(cells.front(), ":"))) != summaries.end())
      refuse_row(row);
    return {coordinate(row, cells[x_]), coordinate(row, cells[y_])};
  }

  double coordinate(const Row& row, std::string_view cell) {
    const std::optional<double> value = number_in(cell);
    if (!value || !(std::abs(*value) <= limits::magnitude)) {
      refuse(row.line, fmt::format("{} in the row {} is not a finite number; write it plainly, as in -1250.5",
                                   excerpt(cell), excerpt(row.text)));
    }
    const std::string plain = ungrouped(cell);
    const std::size_t mark = plain.find_first_of(".,");
    if (mark == none) return *value;
    Sightings& seen = plain[mark] == '.' ? point_ : comma_;
    if (seen.count++ == 0) seen = {1, row.line, cell};
    seen.could_be_grouped = seen.could_be_grouped && could_be_grouped(plain, plain[mark]);
    return *value;
  }

  void require_one_decimal_mark() const {
    if (comma_.count > 0 && point_.count > 0) {
      refuse(comma_.first_line,
             fmt::format("{} has a comma, but {} on line {} has a point; use one decimal mark, and "
                         "no mark between thousands",
                         excerpt(comma_.first), excerpt(point_.first), point_.first_line));
    }
    // Semicolons part the columns in the countries where a comma is the decimal mark and a point parts
    // thousands.
    const Sightings& doubtful = separator_ == ';' ? point_ : comma_;
    if (doubtful.count == 0 || !doubtful.could_be_grouped) return;
    refuse(
        doubtful.first_line,
        fmt::format("the mark in {} could be a decimal mark or part thousands; write decimal points, commas "
                    "between the columns, and no mark between thousands",
                    excerpt(doubtful.first)));
  }

  std::string_view file_;
  std::vector<Row> rows_;
  char separator_ = ',';
  std::size_t columns_ = 2;
  std::size_t x_ = 0;
  std::size_t y_ = 1;
  bool has_header_ = false;
  Sightings point_;
  Sightings comma_;
};

}  // namespace

std::vector<Point> parse_outline(std::string_view bytes, std::string_view file) {
  const std::string text = with_plain_signs(decode_text(bytes, file, limits::outline_bytes).text);
  return OutlineReader(text, file).read();
}

}  // namespace seamwave::io
