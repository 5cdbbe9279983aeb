// Typed access to the values of a scene file. Every refusal is an InputError that names the file, the line,
// the key, the value and the remedy.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/scene/expression.hpp"
#include "io/scene/toml_tree.hpp"
#include "seamwave/point.hpp"

namespace seamwave::io {

using Words = std::vector<std::string_view>;

/// A view of one value, which must outlive it, as must the file's name.
class Entry {
 public:
  /// `path` is as in "shape.radius", and empty for the whole file.
  Entry(const Value& value, std::string path, std::string_view file);

  [[nodiscard]] const Value& value() const { return *value_; }
  [[nodiscard]] bool is(Value::Type type) const { return value_->type == type; }
  /// The message, after the file's name and this line.
  [[nodiscard]] std::string located(std::string_view message) const;
  /// Says what the value is, and then `rest`, which starts with its own punctuation.
  [[noreturn]] void refuse(std::string_view rest) const;

  [[nodiscard]] double number() const;
  [[nodiscard]] double positive() const;
  /// A whole number from 1 to `most`.
  [[nodiscard]] std::size_t count(std::size_t most) const;
  [[nodiscard]] Point point() const;
  [[nodiscard]] Point positive_pair() const;
  [[nodiscard]] const std::string& text() const;
  /// The one of `choices` that the text names, in any letter case.
  [[nodiscard]] std::string_view choice(const Words& choices) const;
  /// A formula in quotes, or a number.
  [[nodiscard]] Expression expression(const std::vector<std::string>& variables) const;

  /// The items of a list of `least` to `most`. `form` shows what is wanted, as in "[x, y]".
  [[nodiscard]] std::vector<Entry> list(std::size_t least, std::size_t most, std::string_view form) const;
  /// The tables of [[key]] in this table: none if the key is absent, and one if it was written [key].
  [[nodiscard]] std::vector<Entry> tables(std::string_view key, std::size_t most) const;

  /// Refuses anything but a table with only these keys.
  void allow(const Words& keys) const;
  /// Reads `kind`, and allows the keys of that kind and the common ones.
  [[nodiscard]] std::string_view kind(const std::vector<std::pair<std::string_view, Words>>& kinds,
                                      const Words& common) const;
  [[nodiscard]] std::optional<Entry> find(std::string_view key) const;
  /// `what` describes the value, for the message if it is missing.
  [[nodiscard]] Entry need(std::string_view key, std::string_view what) const;
  [[nodiscard]] double number_or(std::string_view key, double otherwise) const;
  /// Refuses a table that has both keys.
  void exclude(std::string_view key, std::string_view other) const;

 private:
  const Value* value_;
  std::string path_;
  std::string_view file_;
};

}  // namespace seamwave::io
