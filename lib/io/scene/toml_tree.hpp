// A TOML document as plain values, so that one source file alone depends on the parser.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace seamwave::io {

struct Value {
  enum class Type { number, text, list, table, other };

  Type type = Type::other;
  int line = 0;
  double number = 0;         ///< integers too
  std::string text;          ///< for Type::other, what it is, such as "a date"
  std::string key;           ///< in lower case, if the value is in a table
  std::vector<Value> items;  ///< of a list or a table, in the file's order
};

/// `text` is UTF-8. Throws InputError, naming `file` and the line.
Value parse_toml(std::string_view text, std::string_view file);

}  // namespace seamwave::io
