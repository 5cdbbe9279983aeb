#include "io/scene/toml_screen.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

constexpr int most_dots_in_key = 16;

class Screen {
 public:
  Screen(std::string_view text, std::string_view file) : rest_(text), file_(file) {}

  std::string read() && {
    while (!rest_.empty()) {
      if (rest_.front() == '#') {
        take(rest_.find('\n'));
      } else if (rest_.front() == '"' || rest_.front() == '\'') {
        read_string();
      } else {
        read_bare();
      }
    }
    return std::move(kept_);
  }

 private:
  [[noreturn]] void refuse(std::string_view why) const {
    throw InputError(at_line(file_, 1 + static_cast<int>(std::ranges::count(kept_, '\n')), why));
  }

  std::string_view take(std::size_t most) {
    const std::string_view taken = rest_.substr(0, most);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  /// Up to the next string or comment, or through the end of the line.
  void read_bare() {
    const std::size_t end = rest_.front() == '\n' ? 1 : rest_.find_first_of("#\"'\n");
    const std::string bare = with_plain_signs(std::string(take(end)));
    if (!is_ascii(bare)) {
      const auto has = [&](const char* part) { return bare.find(part) != std::string::npos; };
      refuse(fmt::format("{} has a character that is not ASCII; {}", excerpt(trimmed(bare)),
                         has("\u201C") || has("\u201D") || has("\u2018") || has("\u2019")
                             ? "use straight quotation marks"
                             : "write numbers without units, and put text in quotes"));
    }
    for (const char c : bare) {
      if (c == '=' || c == ',' || c == '\n') dots_ = 0;
      if (c == '.' && ++dots_ > most_dots_in_key)
        refuse("the line has too many dots for any key of a scene; shorten it");
    }
    kept_ += bare;
  }

  /// Every string is written in double quotes, since only those take escapes.
  void read_string() {
    const char quote = rest_.front();
    const bool is_long = rest_.starts_with(std::string(3, quote));
    const std::string_view mark = take(is_long ? 3 : 1);
    kept_.append(mark.size(), '"');
    // A long string may end in quotation marks of its own.
    const auto is_at_end = [&] {
      return rest_.starts_with(mark) && !(is_long && rest_.substr(3).starts_with(quote));
    };
    while (!is_at_end()) {
      if (rest_.empty() || (!is_long && rest_.front() == '\n')) return;
      if (quote == '"' && rest_.front() == '\\') {
        read_escape();
      } else {
        read_character();
      }
    }
    kept_.append(take(mark.size()).size(), '"') += ' ';
  }

  void read_escape() {
    if (!is_ascii(rest_.substr(0, 2)))
      refuse("a backslash starts no escape; write paths with /, or put them in single quotes");
    kept_ += take(2);
  }

  void read_character() {
    const auto first = static_cast<unsigned char>(take(1).front());
    const int length = std::countl_one(first);
    if (length == 0) {
      if (first == '"' || first == '\\') kept_ += '\\';
      kept_ += static_cast<char>(first);
      return;
    }
    unsigned code = first & (0x7FU >> length);
    for (const char next : take(length - 1)) code = code << 6 | (next & 0x3F);
    kept_ += fmt::format("\\U{:08X}", code);
  }

  std::string_view rest_;
  std::string_view file_;
  std::string kept_;
  int dots_ = 0;
};

}  // namespace

std::string screened_toml(std::string_view text, std::string_view file) { return Screen(text, file).read(); }

}  // namespace seamwave::io
