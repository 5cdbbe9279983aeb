#include "io/scene/read_keys.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "io/scene/limits.hpp"

namespace seamwave::io {
namespace {

double number_of(const Entry& entry, const keys::Key& key) {
  return key.positive ? entry.positive() : entry.number();
}

std::vector<double> read_range(const Entry& entry, const keys::Key& key) {
  entry.allow({"from", "to", "count"});
  const double from = number_of(entry.need("from", "the first value"), key);
  const double to = number_of(entry.need("to", "the last value"), key);
  const Entry count = entry.need("count", "the number of values");
  const std::size_t steps = count.count(limits::list_length) - 1;
  if (steps == 0 && from != to) count.refuse("; give 2 or more, since a range includes both its ends");
  std::vector<double> numbers{from};
  for (std::size_t k = 1; k <= steps; ++k) {
    // Fifteen digits make 0.4 of 0.39999999999999997.
    const double value = std::lerp(from, to, static_cast<double>(k) / static_cast<double>(steps));
    const std::string digits = fmt::format("{:.15g}", value);
    std::from_chars(digits.data(), digits.data() + digits.size(), numbers.emplace_back());
  }
  return numbers;
}

}  // namespace

void read_value(const Entry& entry, const keys::Key& key, double& number) { number = number_of(entry, key); }

void read_value(const Entry& entry, const keys::Key& key, Point& point) {
  point = key.positive ? entry.positive_pair() : entry.point();
}

void read_value(const Entry& entry, const keys::Key& key, std::vector<double>& numbers) {
  if (entry.is(Value::Type::number)) {
    numbers = {number_of(entry, key)};
  } else if (entry.is(Value::Type::table)) {
    numbers = read_range(entry, key);
  } else {
    numbers.clear();
    for (const Entry& item : entry.list(1, limits::list_length, keys::list_help))
      numbers.push_back(number_of(item, key));
  }
}

void read_value(const Entry& entry, const keys::Key& /*key*/, std::function<double(Point)>& function) {
  function = [formula = entry.expression({"x", "y"})](Point at) { return formula(at.x, at.y); };
}

std::optional<Entry> find_value(const Entry& table, const keys::Key& key) {
  using keys::Part;
  const bool is_needed = key.required && (key.alternative.empty() || !table.find(key.alternative));
  std::optional<Entry> entry = is_needed ? table.need(key.name, key.help) : table.find(key.name);
  if (!entry || key.part == Part::whole) return entry;
  if ((key.part == Part::along_x || key.part == Part::along_y) && !entry->is(Value::Type::list)) return entry;
  return entry->list(2, 2, key.help)[key.part == Part::first || key.part == Part::along_x ? 0 : 1];
}

Words names_of(const std::vector<keys::Key>& declared) {
  Words names;
  const auto add = [&](std::string_view name) {
    if (!name.empty() && std::ranges::find(names, name) == names.end()) names.push_back(name);
  };
  for (const keys::Key& key : declared) add(key.name);
  for (const keys::Key& key : declared) add(key.alternative);
  return names;
}

}  // namespace seamwave::io
