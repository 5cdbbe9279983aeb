#include <fmt/core.h>

#include <map>
#include <set>

#include "io/scene/limits.hpp"
#include "io/scene/read_keys.hpp"
#include "io/scene/sections.hpp"
#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

void require_output(const Entry& table, const FieldMonitor& field) {
  if (!field.times.empty() || !field.frequencies.empty()) return;
  throw InputError(table.located("the field monitor records nothing; give frequencies, times or both"));
}

void read_box(const Entry& table, FluxMonitor& flux) {
  table.exclude("box", "from");
  table.exclude("box", "to");
  const std::optional<Entry> box = table.find("box");
  if (!box) return;
  const std::vector<Entry> corners = box->list(2, 2, "two opposite corners, [[x, y], [x, y]]");
  flux.from = corners[0].point();
  flux.to = corners[1].point();
  flux.is_box = true;
}

void require_rising_band(const Entry& table, const ResonanceMonitor& resonances) {
  if (resonances.low_frequency >= 0 && resonances.low_frequency < resonances.high_frequency) return;
  constexpr std::string_view form = keys::Declaration<ResonanceMonitor>::band;
  table.need("band", form).refuse(fmt::format("; give {}, neither of them negative", form));
}

/// The keys that hold a list of numbers in any kind of monitor.
template <class... Kinds>
std::set<std::string_view> list_keys(const std::variant<Kinds...>& /*kinds*/) {
  std::set<std::string_view> names;
  const auto add = [&](const auto& monitor) {
    keys::for_each_key(monitor, [&]<class Field>(const keys::Key& key, const Field& /*field*/) {
      if (std::is_same_v<Field, std::vector<double>>) names.insert(key.name);
    });
  };
  (add(Kinds{}), ...);
  return names;
}

/// Before a range is spread out, since a line of a few bytes can ask for a long one.
void require_few_entries(const std::vector<Entry>& tables) {
  const std::set<std::string_view> lists = list_keys(Monitor{}.kind);
  std::size_t entries = 0;
  for (const Entry& table : tables) {
    for (const std::string_view key : lists) {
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
  Monitor monitor;
  auto& [name, kind] = monitor;
  name = read_kind(table, {"name"}, kind);
  if (const auto* field = std::get_if<FieldMonitor>(&kind)) require_output(table, *field);
  if (auto* flux = std::get_if<FluxMonitor>(&kind)) read_box(table, *flux);
  if (const auto* resonances = std::get_if<ResonanceMonitor>(&kind)) require_rising_band(table, *resonances);
  return monitor;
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
