#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <map>

#include "io/scene/limits.hpp"
#include "io/scene/sections.hpp"
#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

constexpr std::string_view list_forms = "a list, or a range such as {from = 0.3, to = 1.2, count = 10}";

/// One number, a list, or an evenly spaced range with both of its ends.
std::vector<double> read_numbers(const Entry& entry, double (Entry::*read)() const) {
  if (entry.is(Value::Type::number)) return {(entry.*read)()};
  std::vector<double> numbers;
  if (!entry.is(Value::Type::table)) {
    for (const Entry& item : entry.list(1, limits::list_length, list_forms))
      numbers.push_back((item.*read)());
    return numbers;
  }
  entry.allow({"from", "to", "count"});
  const double from = (entry.need("from", "the first value").*read)();
  const double to = (entry.need("to", "the last value").*read)();
  const Entry count = entry.need("count", "the number of values");
  const std::size_t steps = count.count(limits::list_length) - 1;
  if (steps == 0 && from != to) count.refuse("; give 2 or more, since a range includes both its ends");
  numbers.push_back(from);
  for (std::size_t k = 1; k <= steps; ++k) {
    // Fifteen digits make 0.4 of 0.39999999999999997.
    const double value = std::lerp(from, to, static_cast<double>(k) / static_cast<double>(steps));
    const std::string digits = fmt::format("{:.15g}", value);
    std::from_chars(digits.data(), digits.data() + digits.size(), numbers.emplace_back());
  }
  return numbers;
}

std::vector<double> read_frequencies(const Entry& table) {
  return read_numbers(table.need("frequencies", list_forms), &Entry::positive);
}

FieldMonitor read_field(const Entry& table) {
  FieldMonitor field;
  const std::optional<Entry> times = table.find("times");
  if (times) field.times = read_numbers(*times, &Entry::number);
  if (table.find("frequencies")) field.frequencies = read_frequencies(table);
  if (!times && field.frequencies.empty()) {
    throw InputError(table.located("the field monitor records nothing; give frequencies, times or both"));
  }
  return field;
}

FluxMonitor read_flux(const Entry& table) {
  table.exclude("box", "from");
  table.exclude("box", "to");
  if (const auto box = table.find("box")) {
    const std::vector<Entry> corners = box->list(2, 2, "two opposite corners, [[x, y], [x, y]]");
    return {corners[0].point(), corners[1].point(), read_frequencies(table), true};
  }
  return {table.need("from", "[x, y], or a box").point(), table.need("to", "[x, y]").point(),
          read_frequencies(table)};
}

ResonanceMonitor read_resonances(const Entry& table) {
  constexpr std::string_view form = "[lowest frequency, highest frequency]";
  const Entry band = table.need("band", form);
  const std::vector<Entry> ends = band.list(2, 2, form);
  const double low = ends[0].number();
  const double high = ends[1].positive();
  if (low < 0 || low >= high) band.refuse(fmt::format("; give {}, neither of them negative", form));
  return {table.need("position", "[x, y]").point(), low, high};
}

/// Before a range is spread out, since a line of a few bytes can ask for a long one.
void require_few_entries(const std::vector<Entry>& tables) {
  std::size_t entries = 0;
  for (const Entry& table : tables) {
    for (const std::string_view key : {"frequencies", "times"}) {
      const std::optional<Entry> list = table.find(key);
      if (!list) continue;
      const std::optional<Entry> count = list->find("count");
      entries += count ? count->count(limits::list_length) : list->value().items.size();
      if (entries <= limits::scene_list_entries) continue;
      throw InputError(list->located(fmt::format(
          "this monitor brings the scene to {} frequencies and times, and the limit is {}; give fewer",
          entries, limits::scene_list_entries)));
    }
  }
}

/// Named after its kind.
Monitor read_monitor(const Entry& table) {
  const std::string kind(table.kind({{"resonances", {"position", "band"}},
                                     {"probe", {"position"}},
                                     {"flux", {"from", "to", "box", "frequencies"}},
                                     {"scattering", {"frequencies"}},
                                     {"field", {"frequencies", "times"}},
                                     {"energy", {}}},
                                    {"name"}));
  if (kind == "resonances") return {kind, read_resonances(table)};
  if (kind == "probe") return {kind, ProbeMonitor{table.need("position", "[x, y]").point()}};
  if (kind == "flux") return {kind, read_flux(table)};
  if (kind == "scattering") return {kind, ScatteringMonitor{read_frequencies(table)}};
  if (kind == "field") return {kind, read_field(table)};
  return {kind, EnergyMonitor{}};
}

}  // namespace

std::vector<Monitor> read_monitors(const std::vector<Entry>& tables) {
  require_few_entries(tables);
  std::vector<Monitor> monitors;
  std::map<std::string, int> line_of_name;
  for (const Entry& table : tables) {
    Monitor& monitor = monitors.emplace_back(read_monitor(table));
    const std::optional<Entry> name = table.find("name");
    if (!name) continue;
    monitor.name = name->text();
    if (trimmed(monitor.name).empty() || monitor.name.size() > limits::name_bytes) {
      name->refuse(fmt::format("; give a name of 1 to {} bytes", limits::name_bytes));
    }
    const auto [first, is_new] = line_of_name.try_emplace(monitor.name, name->value().line);
    if (!is_new) name->refuse(fmt::format(", as on line {}; give each monitor its own name", first->second));
  }
  for (std::size_t k = 0; k < tables.size(); ++k) {
    if (tables[k].find("name")) continue;
    const std::string kind = monitors[k].name;
    for (int number = 2; !line_of_name.try_emplace(monitors[k].name).second; ++number) {
      monitors[k].name = fmt::format("{}-{}", kind, number);
    }
  }
  return monitors;
}

}  // namespace seamwave::io
