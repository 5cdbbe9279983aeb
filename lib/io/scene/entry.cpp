#include "io/scene/entry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/scene/limits.hpp"
#include "io/scene/text.hpp"
#include "io/scene/unknown_key.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

using Type = Value::Type;

std::string shown(const Value& value) {
  if (value.type == Type::number) return fmt::format("{}", value.number);
  if (value.type == Type::text) return excerpt(value.text);
  if (value.type == Type::table) return "a table";
  if (value.type == Type::other) return value.text;
  std::string items;
  for (const Value& item : value.items) {
    items += (items.empty() ? "" : ", ") + shown(item);
    if (items.size() > 60) return fmt::format("a list of {}", value.items.size());
  }
  return fmt::format("[{}]", items);
}

}  // namespace

Entry::Entry(const Value& value, std::string path, std::string_view file)
    : value_(&value), path_(std::move(path)), file_(file) {}

std::string Entry::located(std::string_view message) const { return at_line(file_, value_->line, message); }

void Entry::refuse(std::string_view rest) const {
  throw InputError(
      located(fmt::format("{} {} {}{}", path_, value_->key.empty() ? "holds" : "is", shown(*value_), rest)));
}

double Entry::number() const {
  if (!is(Type::number)) refuse(is(Type::text) ? "; give a number, without quotes" : "; give a number");
  if (!(std::abs(value_->number) <= limits::magnitude)) {
    refuse(fmt::format("; give a finite number, no larger than {:g}", limits::magnitude));
  }
  return value_->number;
}

double Entry::positive() const {
  if (number() <= 0) refuse("; give a positive number");
  if (number() < 1 / limits::magnitude) refuse(fmt::format("; give at least {:g}", 1 / limits::magnitude));
  return number();
}

std::size_t Entry::count(std::size_t most) const {
  if (number() < 1 || number() > static_cast<double>(most) || number() != std::floor(number())) {
    refuse(fmt::format("; give a whole number from 1 to the limit of {}", most));
  }
  return static_cast<std::size_t>(number());
}

Point Entry::point() const {
  const std::vector<Entry> pair = list(2, 2, "two numbers, [x, y]");
  return {pair[0].number(), pair[1].number()};
}

Point Entry::positive_pair() const {
  const std::vector<Entry> pair = list(2, 2, "two positive numbers, [along x, along y]");
  return {pair[0].positive(), pair[1].positive()};
}

const std::string& Entry::text() const {
  if (!is(Type::text)) refuse("; give text in quotes");
  if (value_->text.find('\0') != std::string::npos) refuse("; remove its null character");
  return value_->text;
}

std::string_view Entry::choice(const Words& choices) const {
  const std::string word = replaced(lower_case(trimmed(value_->text)), "_", "-");
  for (const std::string_view choice : choices) {
    if (is(Type::text) && word == lower_case(choice)) return choice;
  }
  refuse(fmt::format("; choose from \"{}\"", fmt::join(choices, "\", \"")));
}

Expression Entry::expression(const std::vector<std::string>& variables) const {
  const std::string formula = is(Type::number) ? fmt::format("{}", number()) : text();
  try {
    return {formula, variables};
  } catch (const InputError& error) {
    refuse(fmt::format(", which {}", error.what()));
  }
}

std::vector<Entry> Entry::list(std::size_t least, std::size_t most, std::string_view form) const {
  const std::size_t length = value_->items.size();
  if (is(Type::list) && length > most && least < most)
    refuse(fmt::format("; the limit is {}, so give fewer", most));
  if (!is(Type::list) || length < least || length > most) refuse(fmt::format("; give {}", form));
  std::vector<Entry> items;
  items.reserve(value_->items.size());
  for (const Value& item : value_->items) items.emplace_back(item, path_, file_);
  return items;
}

std::vector<Entry> Entry::tables(std::string_view key, std::size_t most) const {
  const std::optional<Entry> found = find(key);
  if (!found) return {};
  if (found->is(Type::table)) return {*found};
  return found->list(0, most, fmt::format("each one under a line [[{}]]", key));
}

void Entry::allow(const Words& keys) const {
  if (!is(Type::table)) refuse(fmt::format("; give one table, under a line [{}]", path_));
  for (const Value& member : value_->items) {
    if (std::ranges::find(keys, member.key) != keys.end()) continue;
    throw InputError(at_line(file_, member.line, explain_unknown_key(member.key, path_, keys)));
  }
}

std::string_view Entry::kind(const std::vector<std::pair<std::string_view, Words>>& kinds,
                             const Words& common) const {
  const auto with_common = [&](Words keys) {
    keys.insert(keys.begin(), "kind");
    keys.insert(keys.end(), common.begin(), common.end());
    return keys;
  };
  Words names;
  Words every_key;
  for (const auto& [name, keys] : kinds) {
    names.push_back(name);
    for (const std::string_view key : keys) {
      if (std::ranges::find(every_key, key) == every_key.end()) every_key.push_back(key);
    }
  }
  // A misspelt `kind` is better reported as that than as missing.
  if (!find("kind")) allow(with_common(every_key));
  const std::string_view name =
      need("kind", fmt::format("one of \"{}\"", fmt::join(names, "\", \""))).choice(names);
  allow(with_common(kinds[std::ranges::find(names, name) - names.begin()].second));
  return name;
}

std::optional<Entry> Entry::find(std::string_view key) const {
  const auto found = std::ranges::find(value_->items, key, &Value::key);
  if (found == value_->items.end()) return {};
  return Entry(*found, path_.empty() ? found->key : fmt::format("{}.{}", path_, key), file_);
}

Entry Entry::need(std::string_view key, std::string_view what) const {
  if (const std::optional<Entry> found = find(key)) return *found;
  throw InputError(
      located(fmt::format("{}{}{} is missing; give {}", path_, path_.empty() ? "" : ".", key, what)));
}

double Entry::number_or(std::string_view key, double otherwise) const {
  const std::optional<Entry> found = find(key);
  return found ? found->number() : otherwise;
}

void Entry::exclude(std::string_view key, std::string_view other) const {
  const std::optional<Entry> found = find(key);
  if (found && find(other)) found->refuse(fmt::format(", and {} is given too; keep one of them", other));
}

}  // namespace seamwave::io
