// Reads a declared struct from a table of a scene file. Rules that join several keys are left to the caller.
#pragma once

#include <algorithm>
#include <variant>

#include "io/scene/entry.hpp"
#include "keys/scene_keys.hpp"
#include "keys/words.hpp"

namespace seamwave::io {

// One for each type that a key of a file may have.
void read_value(const Entry& entry, const keys::Key& key, double& number);
void read_value(const Entry& entry, const keys::Key& key, Point& point);
/// One number, a list, or an evenly spaced range with both of its ends.
void read_value(const Entry& entry, const keys::Key& key, std::vector<double>& numbers);
void read_value(const Entry& entry, const keys::Key& key, std::function<double(Point)>& function);
void read_value(const Entry& entry, const keys::Key& key, Coefficient& coefficient);

template <keys::Worded Enum>
void read_value(const Entry& entry, const keys::Key& /*key*/, Enum& value) {
  std::vector<Enum> values;
  Words words;
  for (const Enum known : keys::values_of<Enum>()) {
    if (!keys::is_in_files(known)) continue;
    values.push_back(known);
    words.push_back(keys::word_for(known));
  }
  value = values[std::ranges::find(words, entry.choice(words)) - words.begin()];
}

template <class Value>
void read_value(const Entry& entry, const keys::Key& key, std::optional<Value>& value) {
  read_value(entry, key, value.emplace());
}

/// The key's value, or its own part of a pair. Refuses a table that lacks a key which it needs.
std::optional<Entry> find_value(const Entry& table, const keys::Key& key);

/// A field whose key is not given keeps its value.
template <keys::Declared Struct>
void read_keys(const Entry& table, Struct& object) {
  keys::for_each_key<keys::Scope::file>(object, [&](const keys::Key& key, auto& field) {
    if (const std::optional<Entry> entry = find_value(table, key)) read_value(*entry, key, field);
  });
}

/// The names of the keys, and then their alternatives, each once.
Words names_of(const std::vector<keys::Key>& declared);

/// All that a table which holds these structs may have.
template <keys::Declared... Structs>
Words file_keys() {
  std::vector<keys::Key> declared;
  const auto add = [&](const auto& object) {
    keys::for_each_key<keys::Scope::file>(
        object, [&](const keys::Key& key, const auto& /*field*/) { declared.push_back(key); });
  };
  (add(Structs{}), ...);
  return names_of(declared);
}

/// Reads the struct that `kind` names, and returns that name. The table may also have the keys in `others`.
template <keys::Declared... Kinds>
std::string_view read_kind(const Entry& table, const Words& others, std::variant<Kinds...>& object) {
  const std::string_view kind = table.kind({{keys::Declaration<Kinds>::kind, file_keys<Kinds>()}...}, others);
  ((kind == keys::Declaration<Kinds>::kind ? read_keys(table, object.template emplace<Kinds>()) : void()),
   ...);
  return kind;
}

}  // namespace seamwave::io
