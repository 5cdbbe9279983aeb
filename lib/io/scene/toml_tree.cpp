#include "io/scene/toml_tree.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <map>

#include "io/scene/text.hpp"
#include "io/scene/toml_screen.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

constexpr int most_depth = 8;

/// The usual slips, for which the parser's own words are no help.
std::string_view remedy_for(std::string_view line) {
  line = line.substr(0, line.find('#'));
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  const std::string_view value = trimmed(line, " \t)]");
  if (value.size() > 1 && (value.ends_with('i') || value.ends_with('j')) && is_digit(value.end()[-2]))
    return "complex numbers, as of lossy materials, are not supported";
  if (has("\\")) return "write paths with /, or put them in single quotes";
  if (!has("="))
    return "write key = value, [domain] and [run] once each, and [[shape]], [[source]] or [[monitor]]";
  if (has(",") && !has("[") && !has("{")) return "write decimal points, and put lists in square brackets";
  return "give each key once, put words and formulas in quotes, and write numbers as 0.5, 5 or 5e-3";
}

Value convert(const toml::node& node, std::string_view file, int depth);

/// Keys that differ only in letter case are one key, so [[Shape]] and [[shape]] make one list.
std::vector<Value> members_of(const toml::table& table, std::string_view file, int depth) {
  std::vector<Value> members;
  std::map<std::string, std::size_t> index_of;
  for (const auto& [key, node] : table) {
    Value member = convert(node, file, depth + 1);
    member.key = lower_case(key.str());
    const auto [entry, is_new] = index_of.try_emplace(member.key, members.size());
    if (is_new) {
      members.push_back(std::move(member));
      continue;
    }
    Value& twin = members[entry->second];
    if (depth > 0 || twin.type != Value::Type::list || member.type != Value::Type::list) {
      throw InputError(at_line(file, std::max(member.line, twin.line),
                               fmt::format("{} is also given on line {}; keep one", excerpt(member.key),
                                           std::min(member.line, twin.line))));
    }
    std::ranges::move(member.items, std::back_inserter(twin.items));
    std::ranges::stable_sort(twin.items, {}, &Value::line);
  }
  std::ranges::stable_sort(members, {}, &Value::line);
  return members;
}

Value convert(const toml::node& node, std::string_view file, int depth) {
  Value value{.line = depth == 0 ? 0 : static_cast<int>(node.source().begin.line)};
  if (depth > most_depth) {
    throw InputError(
        at_line(file, value.line, "lists or tables nest deeper than any in a scene; flatten them"));
  }
  if (const toml::table* table = node.as_table()) {
    value.type = Value::Type::table;
    value.items = members_of(*table, file, depth);
  } else if (const toml::array* list = node.as_array()) {
    value.type = Value::Type::list;
    for (const toml::node& item : *list) value.items.push_back(convert(item, file, depth + 1));
  } else if (node.is_number()) {
    value.type = Value::Type::number;
    value.number =
        node.is_integer() ? static_cast<double>(node.as_integer()->get()) : node.as_floating_point()->get();
  } else if (node.is_string()) {
    value.type = Value::Type::text;
    value.text = node.as_string()->get();
  } else if (node.is_boolean()) {
    value.text = node.as_boolean()->get() ? "true" : "false";
  } else {
    value.text = "a date or a time of day";
  }
  return value;
}

}  // namespace

Value parse_toml(std::string_view text, std::string_view file) {
  const std::string screened = screened_toml(text, file);
  try {
    return convert(toml::parse(screened), file, 0);
  } catch (const toml::parse_error& error) {
    const std::vector<std::string_view> lines = split(text, '\n');
    const std::size_t line = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
    throw InputError(at_line(file, static_cast<int>(line),
                             fmt::format("{} is not valid TOML ({}); {}", excerpt(trimmed(lines[line - 1])),
                                         error.description(), remedy_for(lines[line - 1]))));
  }
}

}  // namespace seamwave::io
